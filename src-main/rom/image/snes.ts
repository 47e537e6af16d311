// The SNES internal header. Nothing in a ROM says where it is, so each possible place is scored, with bsnes's weights.
export type SnesMapping = 'lorom' | 'hirom' | 'exlorom' | 'exhirom';

export interface SnesHeader {
  title: string;
  mapping: SnesMapping;
  /** As the header states it. */
  checksum: number;
  computedChecksum: number;
  checksumValid: boolean;
  declaredSize: number | null;
}

const PLACES: { mapping: SnesMapping; at: number; mode?: number }[] = [
  { mapping: 'lorom', at: 0x7fc0, mode: 0x20 },
  { mapping: 'hirom', at: 0xffc0, mode: 0x21 },
  { mapping: 'exlorom', at: 0x407fc0 },
  { mapping: 'exhirom', at: 0x40ffc0 },
];
const FIELD = { titleEnd: 0x15, mode: 0x15, size: 0x17, complement: 0x1c, checksum: 0x1e, reset: 0x3c, end: 0x40 };
const FAST_ROM = 0x10;
const HALF_BANK = 0x8000;

/** How likely a program is to begin with each opcode. */
const FIRST_OPCODES: [weight: number, opcodes: number[]][] = [
  [8, [0x78, 0x18, 0x38, 0x9c, 0x4c, 0x5c]],
  [4, [0xc2, 0xe2, 0xad, 0xae, 0xac, 0xaf, 0xa9, 0xa2, 0xa0, 0x20, 0x22]],
  [-4, [0x40, 0x60, 0x6b, 0xcd, 0xec, 0xcc]],
  [-8, [0x00, 0x02, 0xdb, 0x42, 0xff]],
];

function word(rom: Uint8Array, at: number): number {
  return rom[at] | (rom[at + 1] << 8);
}

function hasChecksumPair(rom: Uint8Array, at: number): boolean {
  return word(rom, at + FIELD.checksum) + word(rom, at + FIELD.complement) === 0xffff;
}

function score(rom: Uint8Array, { at, mode }: (typeof PLACES)[number]): number {
  if (rom.length < at + FIELD.end) return 0;
  const reset = word(rom, at + FIELD.reset);
  if (reset < HALF_BANK) return 0;
  const opcode = rom[at - (at % HALF_BANK) + reset - HALF_BANK];
  const points =
    (FIRST_OPCODES.find(([, opcodes]) => opcodes.includes(opcode))?.[0] ?? 0) +
    (hasChecksumPair(rom, at) ? 4 : 0) +
    ((rom[at + FIELD.mode] & ~FAST_ROM) === mode ? 2 : 0);
  return points > 0 && mode === undefined ? points + 4 : Math.max(points, 0);
}

/** Scores only rank the places. Any file can score by chance, so it takes two of these signs to be called a ROM. */
function looksLikeHeader(rom: Uint8Array, at: number): boolean {
  const signs = [
    hasChecksumPair(rom, at),
    (rom[at + FIELD.mode] & 0xe0) === 0x20 && rom[at + FIELD.size] <= 0x0d,
    rom
      .subarray(at, at + FIELD.titleEnd)
      .every((byte) => byte === 0 || (byte >= 0x20 && byte < 0x7f) || (byte > 0xa0 && byte < 0xe0)),
  ];
  return signs.filter(Boolean).length >= 2;
}

function sum(bytes: Uint8Array): number {
  return bytes.reduce((total, byte) => total + byte, 0);
}

/** Sums the ROM as the console sees it: what lies beyond the largest power of two repeats to fill as much again. */
function mirroredSum(rom: Uint8Array): { total: number; length: number } {
  const head = 2 ** Math.floor(Math.log2(rom.length));
  if (head === rom.length) return { total: sum(rom), length: head };
  const tail = mirroredSum(rom.subarray(head));
  return { total: sum(rom.subarray(0, head)) + tail.total * (head / tail.length), length: 2 * head };
}

function computeChecksum(rom: Uint8Array, at: number): number {
  const neutral = new Uint8Array(rom);
  neutral.set([0xff, 0xff, 0x00, 0x00], at + FIELD.complement);
  return (rom.length % HALF_BANK ? sum(neutral) : mirroredSum(neutral).total) % 0x10000;
}

/** Titles are in JIS X 0201: ASCII, and half-width katakana from 0xA1. */
function decodeTitle(bytes: Uint8Array): string {
  const codes = Array.from(bytes, (byte) => {
    if (byte > 0xa0 && byte < 0xe0) return 0xff61 + byte - 0xa1;
    return byte >= 0x20 && byte < 0x7f ? byte : 0x20;
  });
  return String.fromCharCode(...codes).trim();
}

export function readSnesHeader(rom: Uint8Array): SnesHeader | null {
  const best = PLACES.filter((place) => score(rom, place) > 0 && looksLikeHeader(rom, place.at))
    .sort((a, b) => score(rom, b) - score(rom, a))
    .at(0);
  if (!best) return null;
  const { at, mapping } = best;
  const checksum = word(rom, at + FIELD.checksum);
  const computedChecksum = computeChecksum(rom, at);
  const sizeCode = rom[at + FIELD.size];
  return {
    title: decodeTitle(rom.subarray(at, at + FIELD.titleEnd)),
    mapping,
    checksum,
    computedChecksum,
    checksumValid: checksum === computedChecksum && hasChecksumPair(rom, at),
    declaredSize: sizeCode >= 5 && sizeCode <= 0x0d ? 1024 << sizeCode : null,
  };
}
