import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CHIPS } from '../../src-main/rom/chips';
import { describeWith } from '../support/needs';

const FLASHROM = '/usr/sbin/flashrom';
const PARALLEL = 1;

describeWith([FLASHROM], "flashrom's chip table", () => {
  test('has the ID and size of every chip that names it as a source', () => {
    // It prints no IDs, but each entry in the program holds bus, maker, device and KiB as four 32-bit numbers.
    const program = readFileSync(FLASHROM);
    const cited = CHIPS.filter(({ source }) => source.includes('flashrom'));
    const missing = cited.filter(
      ({ manufacturerId, deviceId, size }) =>
        !program.includes(Buffer.from(Uint32Array.of(PARALLEL, manufacturerId, deviceId, size / 1024).buffer)),
    );
    expect(missing.map(({ name }) => name)).toEqual([]);
    expect(cited.length).toBeGreaterThan(24);
  });

  test('lists the same size for every name that both have', () => {
    const listed = execFileSync(FLASHROM, ['-L'], { encoding: 'utf8' }).matchAll(/^\S+ +(\w+) .*?(\d+) +Parallel/gm);
    const pairs = [...listed].flatMap(([, name, kib]) => {
      const chip = CHIPS.find((ours) => [ours.name, ...ours.aliases].includes(name.toUpperCase()));
      return chip ? [{ name, ours: chip.size / 1024, theirs: Number(kib) }] : [];
    });
    expect(pairs.filter(({ ours, theirs }) => ours !== theirs)).toEqual([]);
    expect(pairs.length).toBeGreaterThan(15);
  });
});
