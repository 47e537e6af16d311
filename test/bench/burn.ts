import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Connections } from '../../src-main/app/connections';
import { findPlaces } from '../../src-main/app/places';
import { RomService } from '../../src-main/app/rom-service';
import { randomBytes, seededRandom } from '../../src-main/common/random';
import { formatIntelHex } from '../../src-main/rom/image/intel-hex';
import { Bench } from '../support/emulated';
import { cliWithPeakMemory } from '../support/processes';

const data = randomBytes(0x400000, seededRandom(1));

export async function benchBurn(report) {
  for (const board of ['teensy', 'mega']) {
    console.log(`\n${board}: 4 MiB of random data to a blank chip, in emulated time with 1 ms USB frames`);
    const bench = new Bench(board, { small: false });
    const began = new Map();
    await bench.burn([{ address: 0, data }], {
      progress: (phase) => began.has(phase) || began.set(phase, bench.board.elapsedMs),
    });
    bench.dispose();
    if (Buffer.compare(bench.memory, data) || bench.board.violations.size) throw new Error('the burn went wrong');
    const ends = [...began.values(), bench.board.elapsedMs].slice(1);
    [...began].forEach(([phase, start], index) =>
      report(phase, (ends[index] - start) / 1000, 's', phase === 'program' ? { atMost: 60 } : {}),
    );
    report('whole job', bench.board.elapsedMs / 1000, 's');
  }
}

export async function benchCliMemory(report) {
  console.log('\nPeak resident memory of "rom write" with 4 MiB, the virtual Teensy included');
  const home = mkdtempSync(join(tmpdir(), 'wirebench-bench-'));
  try {
    for (const [name, contents] of [
      ['image.bin', data],
      ['image.hex', formatIntelHex([{ address: 0, data }])],
    ]) {
      writeFileSync(join(home, name), contents);
      const { json, peakMb } = await cliWithPeakMemory(
        ['rom', 'write', join(home, name), '--port', 'virtual:teensy'],
        home,
      );
      if (!json.verified) throw new Error(json.error.message);
      report(name, peakMb, 'MB', { atMost: 250 });
    }
  } finally {
    rmSync(home, { recursive: true });
  }
}

export async function benchIdle(report) {
  console.log('\nBoth virtual burners, idle after a job');
  const roms = new RomService(new Connections(findPlaces(resolve('dist'))), tmpdir());
  const job = { signal: new AbortController().signal, progress() {}, note() {} };
  for (const port of ['virtual:teensy', 'virtual:mega']) await roms.identify({ port }, job);
  await delay(1000);
  const before = process.cpuUsage();
  await delay(5000);
  const { user, system } = process.cpuUsage(before);
  report('CPU', (user + system) / 50_000, '% of a core', { atMost: 1 });
}
