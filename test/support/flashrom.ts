import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Runs flashrom on a serprog board. `onOutput` is given all that it has said so far. */
export async function flashrom(port, chip, args, onOutput = () => {}) {
  const child = spawn('flashrom', ['-p', `serprog:dev=${port}:1000000`, '-c', chip, ...args], { timeout: 300_000 });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => onOutput((output += text)));
  const [status] = await once(child, 'close');
  return { status, output };
}
