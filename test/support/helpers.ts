import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { randomBytes, seededRandom } from '../../src-main/common/random';
import { reportOf } from '../../src-main/common/user-error';
import { Bench } from './emulated';

export const SAMPLE = 'resources/samples/colours.sfc';

export function noise(length, seed = 1) {
  return randomBytes(length, seededRandom(seed));
}

/** Gives paths in a folder that is removed after the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'wirebench-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return (name = '') => join(folder, name);
}

export function newBench(board, options) {
  const bench = new Bench(board, options);
  onTestFinished(() => bench.dispose());
  return bench;
}

export async function failureOf(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    return reportOf(error);
  }
  throw new Error('it did not fail');
}

/** Names the first difference. toEqual is far too slow on megabytes. */
export function expectSameBytes(actual, expected) {
  expect(actual.length).toBe(expected.length);
  const at = Buffer.compare(actual, expected) ? actual.findIndex((byte, index) => byte !== expected[index]) : -1;
  expect(at, `first difference at 0x${at.toString(16)}`).toBe(-1);
}
