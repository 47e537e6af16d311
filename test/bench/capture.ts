import { spawnSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, readSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomBytes, seededRandom } from '../../src-main/common/random';
import {
  captureFile,
  enumeration,
  interrupt,
  KEYBOARD,
  MOUSE,
  pcap,
  pcapng,
  SNIFFERS,
  VENDOR_64,
} from '../support/captures';
import { CLI } from '../support/processes';

const SIZE = 100e6;
const PEAK_REPORTER =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';
const DEVICES = [MOUSE, KEYBOARD, VENDOR_64].map((reports, index) => enumeration(2 + index, [{ reports }], index));

const random = seededRandom(1);
const key = (chance) => (random() < chance ? 4 + Math.floor(random() * 96) : 0);
const mouse = () => interrupt(2, 0x81, randomBytes(4, random));
const keyboard = () => interrupt(3, 0x81, [random() * 256, 0, key(0.7), key(0.3), key(0.1), 0, 0, 0]);
const vendor = () => interrupt(4, random() < 0.5 ? 0x81 : 0x01, randomBytes(64, random));
const mixed = () => [mouse, keyboard, vendor][Math.floor(random() * 3)]();

// Old USBPcap logs no submission for a read, so in a pcap file it packs the most reports into 100 MB.
const CASES = [
  ['mouse, USBPcap, pcap', mouse, SNIFFERS['old USBPcap'], pcap()],
  ['keyboard, USBPcap, pcap', keyboard, SNIFFERS['old USBPcap'], pcap()],
  ['all three, usbmon, pcapng', mixed, SNIFFERS.usbmon, pcapng()],
];

/** Gives the number of reports. */
function writeCapture(path, next, sniffer, format) {
  const file = openSync(path, 'w');
  let size = writeSync(file, captureFile(DEVICES, { sniffer, format }));
  let reports = 0;
  while (size < SIZE) {
    const records = [];
    for (let batch = 0; batch < 1000; batch++, reports++)
      for (const packet of sniffer.packetsOf(next(), reports, false))
        records.push(format.record(packet, 10e9 + reports * 1e6 + Math.floor(random() * 900) * 1000));
    size += writeSync(file, Buffer.concat(records));
  }
  closeSync(file);
  return reports;
}

/** The output can be longer than a string may be, so it is searched and not parsed. */
function countDecoded(path) {
  const marker = '"values":{"';
  const [file, chunk] = [openSync(path, 'r'), Buffer.alloc(1 << 22)];
  let count = 0;
  for (let position = 0, length = chunk.length; length === chunk.length; position += length - marker.length + 1) {
    length = readSync(file, chunk, 0, chunk.length, position);
    count += chunk.toString('latin1', 0, length).split(marker).length - 1;
  }
  closeSync(file);
  return count;
}

export function benchCapture(report) {
  console.log('\n"hid capture --json" on 100 MB of random reports, from its start to its exit, with output to a file');
  const home = mkdtempSync(join(tmpdir(), 'wirebench-bench-'));
  const [input, output] = [join(home, 'capture'), join(home, 'reports.json')];
  try {
    for (const [name, ...recipe] of CASES) {
      const reports = writeCapture(input, ...recipe);
      const file = openSync(output, 'w');
      const began = performance.now();
      const { status, stderr } = spawnSync(
        process.execPath,
        ['--import', PEAK_REPORTER, CLI, 'hid', 'capture', input, '--json'],
        { env: { ...process.env, WIREBENCH_HOME: home }, stdio: ['ignore', file, 'pipe'], encoding: 'utf8' },
      );
      const seconds = (performance.now() - began) / 1000;
      closeSync(file);
      if (status !== 0 || countDecoded(output) !== reports) throw new Error(`not every report was decoded: ${stderr}`);
      const megabytes = Math.round(statSync(output).size / 1e6);
      console.log(`  ${name}: ${reports.toLocaleString('en-US')} reports, ${megabytes} MB of JSON`);
      report('  time', seconds, 's', { atMost: 10 });
      report('  peak memory', (Number(/peak (\d+)\s*$/.exec(stderr)[1]) * 1024) / 1e6, 'MB', { atMost: 500 });
    }
  } finally {
    rmSync(home, { recursive: true });
  }
}
