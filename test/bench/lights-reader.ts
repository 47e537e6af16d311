// The boards of the lights benchmark, in a process of their own. Each notes when the last byte of each frame came.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const { paths, frameBytes, bytesPerMs } = JSON.parse(process.argv[2]);
const now = () => Number(process.hrtime.bigint()) / 1e6;

/** Reads no faster than a wire would bring the bytes. An idle wire saves up nothing. */
function readAtBaud(stream, take) {
  let readUpTo = null;
  stream.on('readable', () => (readUpTo ??= stream.readableLength ? now() : null));
  setInterval(() => {
    if (readUpTo === null) return void stream.read(0);
    const count = Math.min(stream.readableLength, Math.floor((now() - readUpTo) * bytesPerMs));
    if (count) take(stream.read(count));
    readUpTo = stream.readableLength ? readUpTo + count / bytesPerMs : null;
  }, 1);
}

const boards = paths.map((path) => {
  const socat = spawn('socat', ['-u', `PTY,link=${path},rawer`, 'STDOUT'], { stdio: ['ignore', 'pipe', 'ignore'] });
  const arrivals = [];
  let rest = Buffer.alloc(0);
  const take = (bytes) => {
    const at = now();
    for (rest = Buffer.concat([rest, bytes]); rest.length >= frameBytes; rest = rest.subarray(frameBytes))
      if (rest.readUInt32BE(0)) arrivals.push({ frame: rest.readUInt32BE(0) - 1, at });
  };
  if (bytesPerMs) readAtBaud(socat.stdout, take);
  else socat.stdout.on('data', take);
  return { socat, arrivals };
});

process.on('message', () => process.send(boards.map(({ arrivals }) => arrivals)));
process.on('disconnect', () => {
  for (const { socat } of boards) socat.kill();
  process.exit();
});
while (!paths.every((path) => existsSync(path))) await delay(10);
process.send('ready');
