// Writes resources/samples/colours.sfc: a 128 KiB LoROM whose program steps the backdrop through a table of colours.
import { writeFileSync } from 'node:fs';

const rom = Buffer.alloc(128 * 1024);

// The table fills the ROM, so that a burn has something to program everywhere. No byte of it is 0xFF.
for (let at = 0; at < rom.length; at += 2) {
  const [red, green, blue] = [0, 1, 2].map((channel) =>
    Math.round(15 + 15 * Math.sin(at / 170 + channel * 2.094 + (at >> 15))),
  );
  rom.writeUInt16LE(red | (green << 5) | (blue << 10), at);
}

// prettier-ignore
const program = [
  0x78, 0x18, 0xfb,             // sei; clc; xce
  0xc2, 0x10,                   // rep #$10       16-bit X
  0x9c, 0x2c, 0x21,             // stz $212C      no layers
  0x9c, 0x30, 0x21,             // stz $2130      no colour window
  0x9c, 0x31, 0x21,             // stz $2131      no colour arithmetic
  0x9c, 0x33, 0x21,             // stz $2133
  0xa9, 0x0f, 0x8d, 0x00, 0x21, // screen on
  0xa2, 0x00, 0x80,             // restart: ldx #$8000
  0xad, 0x12, 0x42, 0x30, 0xfb, // frame: wait until the vertical blank is over
  0xad, 0x12, 0x42, 0x10, 0xfb, // and until the next begins
  0x9c, 0x21, 0x21,             // stz $2121      colour 0
  0xbf, 0x00, 0x00, 0x01, 0x8d, 0x22, 0x21, 0xe8, // lda $010000,x; sta $2122; inx
  0xbf, 0x00, 0x00, 0x01, 0x8d, 0x22, 0x21, 0xe8,
  0xd0, 0xe1,                   // bne frame
  0x80, 0xdc,                   // bra restart
  0x40,                         // rti
];
rom.set(program, 0);

const HEADER = 0x7fc0;
rom.write('WIREBENCH COLOURS'.padEnd(21), HEADER, 'latin1');
// LoROM, no RAM, 128 KiB, North America; then the checksum pair as it counts in the sum.
rom.set([0x20, 0x00, 0x07, 0x00, 0x01, 0x00, 0x00, 0xff, 0xff, 0x00, 0x00], HEADER + 0x15);
for (let vector = HEADER + 0x20; vector < HEADER + 0x40; vector += 2)
  rom.writeUInt16LE(0x8000 + program.length - 1, vector);
rom.writeUInt16LE(0x8000, HEADER + 0x3c);
const checksum = rom.reduce((sum, byte) => sum + byte, 0) & 0xffff;
rom.writeUInt16LE(checksum ^ 0xffff, HEADER + 0x1c);
rom.writeUInt16LE(checksum, HEADER + 0x1e);

writeFileSync(process.argv[2] ?? new URL('../resources/samples/colours.sfc', import.meta.url), rom);
