// `npm run bench [name ...]`. Exits 1 if a figure misses its target.
import { cpus } from 'node:os';
import { benchBurn, benchCliMemory, benchIdle } from './burn';
import { benchCapture } from './capture';
import { benchEcho, benchEchoInGuest } from './echo';
import { benchLights } from './lights';
import { benchLive } from './live';
import { benchSequence } from './sequence';

const BENCHES = {
  burn: benchBurn,
  'burn-memory': benchCliMemory,
  'burn-idle': benchIdle,
  echo: benchEcho,
  'echo-kernel': benchEchoInGuest,
  live: benchLive,
  capture: benchCapture,
  lights: benchLights,
  sequence: benchSequence,
};

function report(name, value, unit, { atMost = Infinity, atLeast = -Infinity } = {}) {
  const met = value <= atMost && value >= atLeast;
  const target = atMost < Infinity ? `at most ${atMost}` : atLeast > -Infinity ? `at least ${atLeast}` : null;
  console.log(
    `  ${name.padEnd(46)}${value.toFixed(Math.abs(value) < 10 ? 2 : 1).padStart(9)} ${unit}${target ? `  (${target}: ${met ? 'met' : 'MISSED'})` : ''}`,
  );
  if (!met) process.exitCode = 1;
}

console.log(`${cpus()[0].model}, ${cpus().length} cores, Node.js ${process.versions.node}`);
const chosen = process.argv.slice(2);
for (const name of chosen.length ? chosen : Object.keys(BENCHES)) await BENCHES[name](report);
