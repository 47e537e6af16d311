import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { cli } from '../support/processes';

const SIZE = 64 << 20;
const ROUNDS = 15;

/** Seconds from starting the sender until the far end of a new pty has counted every byte. */
async function timeOnPty(pty, sendFile) {
  const socat = spawn('socat', ['-u', `PTY,link=${pty},rawer`, 'STDOUT'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const counter = spawn('sh', ['-c', `head -c ${SIZE} | wc -c`], { stdio: [socat.stdout, 'pipe', 'inherit'] });
  const ended = once(socat, 'exit');
  try {
    while (!existsSync(pty)) await delay(10);
    const began = performance.now();
    const counted = once(counter.stdout, 'data', { signal: AbortSignal.timeout(120_000) }).then(([count]) => {
      if (Number(count) !== SIZE) throw new Error(`${count} bytes arrived`);
      return (performance.now() - began) / 1000;
    });
    const [seconds, result] = await Promise.all([counted, sendFile()]);
    return { seconds, result };
  } finally {
    socat.kill();
    await ended;
  }
}

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

export async function benchSerialSend(report) {
  console.log(`Sending 64 MiB to a pty, in turn with cat; the median of ${ROUNDS} rounds`);
  const home = mkdtempSync(join(tmpdir(), 'wirebench-bench-'));
  try {
    const [file, pty] = [join(home, 'random.bin'), join(home, 'pty')];
    writeFileSync(file, randomBytes(SIZE));
    const times = { cat: [], whole: [], sending: [] };
    for (let round = 0; round < ROUNDS; round++) {
      const cat = await timeOnPty(pty, () => once(spawn('sh', ['-c', 'exec cat "$0" > "$1"', file, pty]), 'exit'));
      const ours = await timeOnPty(pty, () => cli(['serial', 'send', file, '--port', pty, '--baud', '115200'], home));
      times.cat.push(cat.seconds);
      times.whole.push(ours.seconds);
      times.sending.push(ours.result.json.seconds);
    }
    const [cat, whole, sending] = [times.cat, times.whole, times.sending].map(median);
    report('cat', SIZE / 1e6 / cat, 'MB/s');
    report('serial send, once the port is open', SIZE / 1e6 / sending, 'MB/s');
    report("  of cat's rate", (100 * cat) / sending, '%', { atLeast: 80 });
    report("  of cat's rate, with the start of Node.js", (100 * cat) / whole, '%');
    report('  the start', 1000 * (whole - sending), 'ms');
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}
