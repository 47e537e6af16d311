import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { runInGuest } from '../peers/kernel/boot';

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

export async function benchEcho(report) {
  console.log(
    '\nEcho of 64-byte reports through node-hid and hidraw, under QEMU without KVM; medians of paired rounds',
  );
  const rounds = await runInGuest('test/peers/kernel/race-loops.ts', {
    prepare: (job) => execFileSync('gcc', ['-O2', '-o', join(job, 'echo-device'), 'test/peers/kernel/echo-device.c']),
    deadlineMs: 600_000,
  });
  const shares = rounds.map(({ ours, bare }) => (100 * ours) / bare);
  report('bare node-hid loop', median(rounds.map(({ bare }) => bare)), 'reports/s');
  report('echo test', median(rounds.map(({ ours }) => ours)), 'reports/s');
  report('echo test against the bare loop', median(shares), '%', { atLeast: 80 });
  report('in the worst round', Math.min(...shares), '%');
}
