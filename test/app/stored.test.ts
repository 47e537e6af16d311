// The files in fixtures/ are of released format versions. They must open in every later release, and never be edited.
import { copyFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Settings } from '../../src-main/app/settings';
import { overlay } from '../../src-main/rom/image/image';
import { loadRomFile } from '../../src-main/rom/image/rom-file';
import { expectSameBytes, newBench, noise, scratch } from '../support/helpers';

test('settings of version 1 open whole, and keep keys that we do not know', async () => {
  const at = scratch();
  copyFileSync('test/fixtures/settings-1.json', at('settings.json'));
  const stored = JSON.parse(readFileSync(at('settings.json'), 'utf8'));
  const settings = await Settings.load(at());
  expect(settings.values).toMatchObject(stored);
  await settings.update({ backup: true });
  expect(JSON.parse(readFileSync(at('settings.json'), 'utf8'))).toMatchObject({ ...stored, backup: true });
});

test.each(['{"version": 1, "recen', '{"version": 99}'])('the settings %s are set aside, not lost', async (contents) => {
  const at = scratch();
  writeFileSync(at('settings.json'), contents);
  const { values, problems } = await Settings.load(at());
  expect([values.backup, problems.length]).toEqual([true, 1]);
  expect(readdirSync(at()).map((name) => readFileSync(at(name), 'utf8'))).toEqual([contents]);
});

test('a backup and a journal of version 1 still restore what they hold', async () => {
  const old = noise(1024, 5);
  expectSameBytes((await loadRomFile('test/fixtures/backup-1.srec')).image[0].data, old);

  const bench = newBench('teensy');
  cpSync('test/fixtures/unfinished-1', `${bench.home}/unfinished`, { recursive: true });
  const image = [{ address: 0, data: noise(1000, 6) }];
  expect((await bench.burn(image)).resumed).toBe(true);
  expectSameBytes(bench.memory.subarray(0, 1024), overlay(old, 0, image));
});
