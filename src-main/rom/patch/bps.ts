import { readFrame, type CheckedPatch } from './checked-patch';
import { damagedPatch, PatchReader } from './reader';

const ACTION = { sourceRead: 0, literal: 1, sourceCopy: 2, targetCopy: 3 };

function readStep(reader: PatchReader): number {
  const number = reader.number();
  return (number % 2 ? -1 : 1) * Math.floor(number / 2);
}

function applyActions(body: Uint8Array, source: Uint8Array, size: number): Uint8Array {
  const reader = new PatchReader(body);
  // Metadata, which means nothing to a patcher.
  reader.take(reader.number());
  const target = new Uint8Array(size);
  let [written, inSource, inTarget] = [0, 0, 0];
  const fromSource = (at: number, length: number): Uint8Array => {
    if (at < 0 || at + length > source.length) throw damagedPatch('it copies from outside the ROM');
    return source.subarray(at, at + length);
  };
  while (reader.left) {
    const command = reader.number();
    const length = Math.floor(command / 4) + 1;
    if (written + length > size) throw damagedPatch('it writes more than its stated size');
    switch (command % 4) {
      case ACTION.sourceRead:
        target.set(fromSource(written, length), written);
        break;
      case ACTION.literal:
        target.set(reader.take(length), written);
        break;
      case ACTION.sourceCopy:
        inSource += readStep(reader);
        target.set(fromSource(inSource, length), written);
        inSource += length;
        break;
      case ACTION.targetCopy:
        inTarget += readStep(reader);
        if (inTarget < 0 || inTarget >= written) throw damagedPatch('it copies bytes that it has not yet written');
        // Byte by byte, since a run is a copy that overlaps itself.
        for (let index = 0; index < length; index++) target[written + index] = target[inTarget++];
    }
    written += length;
  }
  if (written < size) throw damagedPatch('it writes less than its stated size');
  return target;
}

export function parseBps(patch: Uint8Array): CheckedPatch {
  const { source, target, body } = readFrame(patch);
  return { format: 'BPS', source, target, apply: (rom) => applyActions(body, rom, target.size) };
}
