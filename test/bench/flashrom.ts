import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomBytes, seededRandom } from '../../src-main/common/random';
import { flashrom } from '../support/flashrom';
import { cli, virtualOnPty } from '../support/processes';

const CHIP = 'Am29F040B';
const SIZE = 0x80000;
const LENGTHS = [100, 2100];

/** How long flashrom spends between "Erasing and writing" and "done", for so many bytes on a blank chip. */
async function secondsToWrite(board, length, folder) {
  const [port, file, layout, saved] = ['tty', 'image.bin', 'layout', 'saved.bin'].map((name) => join(folder, name));
  const image = Buffer.alloc(SIZE, 0xff);
  image.set(randomBytes(length, seededRandom(1)).map((byte) => byte % 0xff));
  writeFileSync(file, image);
  writeFileSync(layout, '0:ffff first\n');
  const virtual = await virtualOnPty(port, board, '--chip', CHIP, '--save', saved);
  // The pty is there before the board is, and flashrom cannot sort out late answers to its syncs.
  await cli(['rom', 'id', '--port', port], folder);
  let began, ended;
  const args = ['-w', file, '-l', layout, '-i', 'first', '--noverify-all'];
  const { status, output } = await flashrom(port, CHIP, args, (said) => {
    if (said.includes('Erasing and writing')) began ??= performance.now();
    if (said.includes('Erase/write done')) ended ??= performance.now();
  }).finally(virtual.stop);
  if (status !== 0 || !image.equals(readFileSync(saved))) throw new Error(`flashrom failed:\n${output}`);
  return (ended - began) / 1000;
}

export async function benchFlashrom(report) {
  console.log(
    `\nflashrom on a pty, programming a virtual ${CHIP} (7 µs a byte, 1 ms USB frames): the time for ${LENGTHS[1]} bytes less` +
      `\nthat for ${LENGTHS[0]}. This is wall time, since flashrom has no other clock, so a busy computer lowers the rate.`,
  );
  const folder = mkdtempSync(join(tmpdir(), 'wirebench-bench-'));
  try {
    for (const board of ['teensy', 'mega']) {
      const short = await secondsToWrite(board, LENGTHS[0], folder);
      const rate = (LENGTHS[1] - LENGTHS[0]) / ((await secondsToWrite(board, LENGTHS[1], folder)) - short);
      report(board, rate, 'bytes/s');
      report(`${board}, 4 MiB at that rate`, 0x400000 / rate / 3600, 'h');
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
