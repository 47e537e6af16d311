import fc from 'fast-check';
import { createModel } from 'js-crc';
import crcs from 'js-crc/models';
import { expect, test } from 'vitest';
import { CHECKS, checksOf, findCheck, runningCheck } from '../../../src-main/terminal/packets/checks';
import { noise } from '../../support/helpers';
import { bytesOf } from '../../support/packets';

/** Of bytes in the middle of a stream, as the framer meets them. */
function checkOf(algorithm, bytes) {
  return checksOf(runningCheck(algorithm), Buffer.concat([noise(37), bytes]))(37, 37 + bytes.length);
}

test.each(
  Object.entries({
    sum8: 0xdd,
    sum16: 0x1dd,
    'negated-sum8': 0x23,
    'negated-sum16': 0xfe23,
    'inverted-sum8': 0x22,
    'inverted-sum16': 0xfe22,
    xor: 0x31,
    'CRC-8': 0xf4,
    'CRC-8/MAXIM': 0xa1,
    'CRC-8/DVB-S2': 0xbc,
    'CRC-16/MODBUS': 0x4b37,
    'CRC-16/ARC': 0xbb3d,
    crc16_xmodem: 0x31c3,
    'CRC-16/CCITT-FALSE': 0x29b1,
    'CRC-16/KERMIT': 0x2189,
    'CRC-16/X-25': 0x906e,
    crc32: 0xcbf43926,
    'CRC-32C': 0xe3069283,
    'CRC-32/MPEG-2': 0x0376e6e7,
  }),
)('%s gives its check value for "123456789"', (name, value) => {
  expect(checkOf(findCheck(name).algorithm, Buffer.from('123456789'))).toBe(value);
});

test("ubx gives the check of u-blox's poll for MON-VER, B5 62 0A 04 00 00 0E 34", () => {
  expect(checkOf(findCheck('ubx').algorithm, bytesOf('0A 04 00 00'))).toBe(0x340e);
});

test('every name of a CRC means what it does to js-crc', () => {
  const names = CHECKS.filter(({ algorithm }) => algorithm.kind === 'crc').flatMap(({ names }) => names);
  for (const name of names) {
    for (const bytes of [Buffer.from('123456789'), noise(300, 2)])
      expect(checkOf(findCheck(name).algorithm, bytes), name).toBe(parseInt(crcs[name.replace(/\W/g, '_')](bytes), 16));
  }
});

test('a CRC of any parameters agrees with js-crc', () => {
  const models = fc.constantFrom(8, 16, 24, 32).chain((bits) => {
    const word = fc.integer({ min: 1, max: 2 ** bits - 1 });
    return fc.record({
      bits: fc.constant(bits),
      poly: word,
      init: word,
      xorout: word,
      refin: fc.boolean(),
      refout: fc.boolean(),
    });
  });
  fc.assert(
    fc.property(models, fc.uint8Array({ minLength: 1, maxLength: 60 }), (model, bytes) => {
      const theirs = createModel({ ...model, width: model.bits })(bytes);
      expect(checkOf({ kind: 'crc', ...model }, bytes)).toBe(parseInt(theirs, 16));
    }),
    { seed: 7, numRuns: 300 },
  );
});
