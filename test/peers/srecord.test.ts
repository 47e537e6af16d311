import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { flatten, imageEnd } from '../../src-main/rom/image/image';
import { formatRomFile, loadRomFile, parseRomFile } from '../../src-main/rom/image/rom-file';
import { expectSameBytes, failureOf, noise, scratch } from '../support/helpers';
import { anyImage, HEX_END, hexRecord } from '../support/images';
import { describeWith, SHARED_DATA } from '../support/needs';

const srecCat = (...args) => execFileSync('srec_cat', args, { maxBuffer: 64 << 20, stdio: 'pipe' });
const input = (path) => [path, path.endsWith('.hex') ? '-intel' : '-motorola'];

/** As binary from address 0, with 0xFF in the gaps. */
function theirBinary(path) {
  return srecCat(...input(path), '-fill', '0xFF', '0', '-maximum-address', ...input(path), '-o', '-', '-binary');
}

async function expectAgreement(path) {
  expectSameBytes(formatRomFile('out.bin', (await loadRomFile(path)).image), theirBinary(path));
}

describeWith(['srec_cat'], 'srec_cat', () => {
  test('reads what we write, and we read what it writes with each kind of address', () => {
    const at = scratch();
    const flavours = [
      ['-intel', '-address-length=4'],
      ['-intel', '-address-length=3'],
      ['-motorola', '-address-length=2'],
      ['-motorola', '-address-length=4', '-execution-start-address=0x100'],
    ];
    fc.assert(
      fc.property(anyImage, fc.constantFrom('a.hex', 'a.s19'), fc.constantFrom(...flavours), (image, name, flavour) => {
        writeFileSync(at(name), formatRomFile(name, image));
        expectSameBytes(theirBinary(at(name)), flatten(image, { start: 0, end: imageEnd(image) }));
        expect(parseRomFile('theirs', srecCat(...input(at(name)), '-o', '-', ...flavour)).image).toEqual(image);
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ['a record that wraps in its segment', hexRecord(2, 0, [0x10, 0]) + hexRecord(0, 0xfffe, [1, 2, 3, 4])],
    ['a record that crosses a linear bank', hexRecord(4, 0, [0, 1]) + hexRecord(0, 0xfffe, [1, 2, 3, 4])],
    ['a record that crosses 64 KiB with no base', hexRecord(0, 0xfffe, [1, 2, 3, 4])],
    ['mixed bases', hexRecord(4, 0, [0, 2]) + hexRecord(0, 0, [1]) + hexRecord(2, 0, [1, 0]) + hexRecord(0, 0, [2])],
    [
      'entry points',
      hexRecord(3, 0, [0x10, 0, 0, 0]) + hexRecord(0, 0, [1]) + hexRecord(5, 0, [0, 2, 0, 0]) + hexRecord(0, 1, [2]),
    ],
    ['equal overlaps, out of order', hexRecord(0, 2, [3, 4, 5]) + hexRecord(0, 0, [1, 2, 3, 4]) + hexRecord(0, 3, [4])],
    ['an empty record', hexRecord(0, 9) + hexRecord(0, 0, [1])],
    ['records after the end', hexRecord(0, 0, [1]) + HEX_END + hexRecord(0, 1, [2])],
  ])('agrees on %s', async (_, records) => {
    const path = scratch()('a.hex');
    writeFileSync(path, records + HEX_END);
    await expectAgreement(path);
  });

  test('agrees on a file with so many records that an S6 counts them', async () => {
    const at = scratch();
    writeFileSync(at('a.bin'), noise(0x110000));
    srecCat(at('a.bin'), '-binary', '-o', at('a.s28'), '-motorola', '-obs=16');
    expect(readFileSync(at('a.s28'), 'latin1').includes('\nS6')).toBe(true);
    await expectAgreement(at('a.s28'));
  });
});

describeWith(['srec_cat', SHARED_DATA], "bincopy's test files", () => {
  const folder = `${SHARED_DATA}/rom/hex`;

  test('equal what srec_cat makes of them', async () => {
    const names = readdirSync(folder).filter((name) => /\.(hex|s19)$/.test(name) && name !== 'bad_crc.s19');
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) await expectAgreement(`${folder}/${name}`);
  });

  test('the one with a bad checksum is refused', async () => {
    expect(await failureOf(loadRomFile(`${folder}/bad_crc.s19`))).toMatchObject({ code: 'bad-file', line: 1 });
  });
});
