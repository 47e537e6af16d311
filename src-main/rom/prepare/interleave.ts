// Some copiers saved a HiROM with the upper halves of all its banks first, which puts its header where a LoROM has it.
import { formatSize } from '../../common/format';
import { InputError } from '../../common/user-error';
import { detectMapping, FIELD, HALF_BANK, HEADER_AT, readSnesHeader, score } from '../image/snes';

const BANK = 2 * HALF_BANK;
const FIRST_PART = 4 << 20;
const MODE = { hirom: [0x21, 0x31], exhirom: [0x25, 0x35] };
/** A LoROM whose title runs on into the map mode, where its "!" reads as HiROM. */
const OVERLONG_TITLE = 'YUYU NO QUIZ DE GO!GO';

function joinHalves(part: Uint8Array): Uint8Array[] {
  const banks = part.length / BANK;
  const block = (index: number): Uint8Array => part.subarray(index * HALF_BANK, (index + 1) * HALF_BANK);
  return Array.from({ length: banks }, (_, bank) => [block(banks + bank), block(bank)]).flat();
}

/** An ExHiROM is interleaved as two parts, and either may come first: the smaller one begins with the header. */
function partsOf(rom: Uint8Array): Uint8Array[] {
  const rest = rom.length - FIRST_PART;
  if (rest <= 0) return [rom];
  if (detectMapping(rom) !== 'lorom') return [rom.subarray(0, FIRST_PART), rom.subarray(FIRST_PART)];
  return MODE.exhirom.includes(rom[HEADER_AT.lorom + FIELD.mode]) ? [rom.subarray(rest), rom.subarray(0, rest)] : [rom];
}

export function deinterleave(rom: Uint8Array): Uint8Array {
  if (!rom.length || rom.length % BANK) {
    throw new InputError(
      'bad-arguments',
      `It cannot be interleaved: its ${formatSize(rom.length)} are not whole banks of 64 KiB.`,
      'Leave de-interleaving off.',
    );
  }
  return Buffer.concat(partsOf(rom).flatMap(joinHalves));
}

/** The ROM in its right order, or null unless it looks interleaved and the header is no worse afterwards. */
export function deinterleaveIfNeeded(rom: Uint8Array): Uint8Array | null {
  const mapping = detectMapping(rom);
  if ((mapping !== 'lorom' && mapping !== 'exlorom') || rom.length % BANK) return null;
  if (![...MODE.hirom, ...MODE.exhirom].includes(rom[HEADER_AT[mapping] + FIELD.mode])) return null;
  const ordered = deinterleave(rom);
  const [before, after] = [readSnesHeader(rom), readSnesHeader(ordered)];
  if (!before || before.title === OVERLONG_TITLE) return null;
  if (after?.mapping !== 'hirom' && after?.mapping !== 'exhirom') return null;
  const worse = score(ordered, after.mapping) < score(rom, mapping) || (before.checksumValid && !after.checksumValid);
  return worse ? null : ordered;
}
