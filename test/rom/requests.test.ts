import { describe, expect, test } from 'vitest';
import { Burner, digestOf } from '../../src-main/rom/burner/burner';
import { expectSameBytes, newBench, noise } from '../support/helpers';

const CHIP = { unlock: [0x555, 0x2aa], deadlines: { programUs: 2000 } };
const QUIET = { sent() {}, done() {} };
const command = (value) => [
  { write: 0x555, value: 0xaa },
  { write: 0x2aa, value: 0x55 },
  { write: 0x555, value },
];

async function connect(board, options = {}) {
  const bench = newBench(board, { small: false, ...options });
  const burner = await Burner.connect(bench.openLink(), new AbortController().signal);
  return { bench, burner };
}

describe.each([
  ['teensy', false],
  ['mega', false],
  ['teensy', true],
])('the %s, slow: %s', (board, slow) => {
  async function begun() {
    const { bench, burner } = await connect(board);
    burner.slow = slow;
    await burner.cycles([]);
    return { bench, burner };
  }

  test('runs single cycles', async () => {
    const { bench, burner } = await begun();
    bench.memory[0x3f1234] = 0x5a;
    const sense = (oe, pullUps) => ({ sense: 0x3f1234, ce: true, oe, pullUps });
    const steps = [...command(0x90), { delayUs: 10 }, { read: 0 }, { read: 1 }, { write: 0, value: 0xf0 }];
    steps.push({ read: 0x3f1234 }, sense(true, false), sense(false, false), sense(false, true));
    expect([...(await burner.cycles(steps))]).toEqual([0x01, 0x41, 0x5a, 0x5a, 0x00, 0xff]);
  });

  test('programs data, fills and copies across banks, and finds them again', async () => {
    const { bench, burner } = await begun();
    const data = noise(1500, 1);
    const pieces = [
      { address: 0xfe03, data },
      { address: 0x1ff00, length: 1300, fill: 0x7e },
      { address: 0x2fd80, length: 1500, from: 0xfe03 },
    ];
    await burner.program(CHIP, pieces, QUIET);
    const wanted = new Uint8Array(0x40000).fill(0xff).fill(0x7e, 0x1ff00, 0x1ff00 + 1300);
    for (const address of [0xfe03, 0x2fd80]) wanted.set(data, address);
    expectSameBytes(bench.memory.subarray(0, 0x40000), wanted);
    expect(await burner.firstOther({ start: 0x1ff00, end: 0x21000 }, 0x7e)).toBe(0x1ff00 + 1300);
    const copy = { start: 0x2fd80, end: 0x31000 };
    expect(await burner.firstUnlike(copy, 0xfe03)).toBe(null);
    bench.memory[0x30301] ^= 1;
    expect(await burner.firstUnlike(copy, 0xfe03)).toBe(0x30301);
    const ranges = [{ start: 0xfe00, end: 0x20007 }, copy, { start: 5, end: 5 }];
    expect(await burner.checksum(ranges)).toEqual(
      ranges.map(({ start, end }) => digestOf(bench.memory.subarray(start, end))),
    );
    expect([...bench.board.violations]).toEqual([]);
  });

  test('writes pages of one byte', async () => {
    const { bench, burner } = await begun();
    const options = { unlock: [0x555, 0x2aa], pageSize: 1, deadlineUs: 10_000, status: 'toggle' };
    await burner.writePages(options, [{ address: 7, data: Uint8Array.of(1, 2, 3) }], QUIET);
    expect([...bench.memory.subarray(6, 11)]).toEqual([0xff, 1, 2, 3, 0xff]);
  });
});
