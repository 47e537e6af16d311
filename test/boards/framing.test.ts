import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pagesOf } from '../../src-main/boards/firmware-file';
import { findSignature, findSync } from '../../src-main/boards/stk500v1';
import { encodeMessage, findMessage } from '../../src-main/boards/stk500v2-frames';

const sequence = fc.nat(255);
const body = fc.uint8Array({ minLength: 1, maxLength: 275, size: 'max' });

test('sign-on is framed as AVR068 gives it', () => {
  expect(encodeMessage(1, [1]).toString('hex')).toBe('1b0100010e0114');
});

test('a message is found behind noise and older messages, and only when it is whole', () => {
  fc.assert(
    fc.property(sequence, body, fc.uint8Array(), body, (sequence, body, noise, older) => {
      const bytes = Buffer.concat([noise, encodeMessage(sequence ^ 1, older), encodeMessage(sequence, body)]);
      expect(findMessage(sequence)(bytes)).toEqual({ value: Buffer.from(body), end: bytes.length });
      for (let end = 0; end < bytes.length; end++) expect(findMessage(sequence)(bytes.subarray(0, end))).toBe(null);
    }),
    { numRuns: 50 },
  );
});

test('a message with a changed byte is not taken for the one that was sent', () => {
  fc.assert(
    fc.property(sequence, body, fc.nat(), fc.integer({ min: 1, max: 255 }), (sequence, body, place, flip) => {
      const frame = encodeMessage(sequence, body);
      frame[place % frame.length] ^= flip;
      // A shorter length can meet a byte that fits as its checksum. Callers check the length.
      expect(findMessage(sequence)(frame)?.value.length).not.toBe(body.length);
    }),
  );
});

test('flash contents that look like a message are not taken for one', () => {
  const frame = encodeMessage(7, [0x14, 0, ...encodeMessage(7, [0x14, 0]), 0]);
  expect(findMessage(7)(frame.subarray(0, -1))).toBe(null);
});

test("a signature is found behind a sketch's text and any number of late syncs", () => {
  fc.assert(
    fc.property(fc.string(), fc.nat(20), (text, late) => {
      const reply = Buffer.from([0x14, 0x1e, 0x95, 0x0f, 0x10]);
      const bytes = Buffer.concat([Buffer.from(text + '\x14\x10'.repeat(1 + late)), reply]);
      const rest = bytes.subarray(findSync(bytes).end);
      expect(findSignature(rest)).toEqual({ value: reply, end: rest.length });
      expect(findSignature(rest.subarray(0, -1))).toBe(null);
    }),
  );
});

test('pages run from 0 without a gap, and end with the one that holds the last byte', () => {
  fc.assert(
    fc.property(fc.nat(3000), body, fc.constantFrom(128, 256), (address, data, size) => {
      const pages = pagesOf([{ address, data }], size);
      const expected = Buffer.alloc(size * (Math.floor((address + data.length - 1) / size) + 1), 0xff);
      expected.set(data, address);
      expect(pages.map((page) => page.address)).toEqual(pages.map((_, index) => index * size));
      expect(Buffer.concat(pages.map((page) => page.data)).equals(expected)).toBe(true);
    }),
  );
});
