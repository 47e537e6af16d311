import { readFrame, type CheckedPatch } from './checked-patch';
import { PatchReader } from './reader';

function applyRuns(body: Uint8Array, source: Uint8Array, size: number): Uint8Array {
  const reader = new PatchReader(body);
  const target = new Uint8Array(size);
  target.set(source.subarray(0, size));
  for (let at = 0; reader.left; at++) {
    at += reader.number();
    // A patch that shortens the ROM goes on past the end, so that it can be undone.
    for (let change = reader.byte(); change; change = reader.byte(), at++) if (at < size) target[at] ^= change;
  }
  return target;
}

export function parseUps(patch: Uint8Array): CheckedPatch {
  const { source, target, body } = readFrame(patch);
  return { format: 'UPS', source, target, apply: (rom) => applyRuns(body, rom, target.size) };
}
