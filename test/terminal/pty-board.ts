import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

/** A new pty at `path`, with the caller as the board behind it. */
export async function ptyBoard(path) {
  const socat = spawn('socat', [`PTY,link=${path},rawer`, 'STDIO'], { stdio: ['pipe', 'pipe', 'ignore'] });
  const ended = once(socat, 'exit');
  let heard = '';
  socat.stdout.on('data', (bytes) => (heard += bytes.toString('latin1')));
  socat.stdin.on('error', () => {});
  while (!existsSync(path)) await delay(20);
  return {
    say: (bytes) => new Promise((resolve) => socat.stdin.write(bytes, resolve)),
    heard: () => heard,
    async unplug() {
      socat.kill();
      await ended;
    },
  };
}

/** Opens the port in the window's Terminal workspace, as a user would. */
export async function connectTo(page, path) {
  await page.getByRole('combobox', { name: 'Port' }).selectOption('Another port, by its path…');
  await page.getByLabel('Path of the port').fill(path);
  await page.getByRole('button', { name: 'Use', exact: true }).click();
  await page.getByRole('option', { name: path }).waitFor({ state: 'attached' });
  await page.getByRole('button', { name: 'Connect', exact: true }).click();
  await page.getByText('Connected', { exact: true }).waitFor();
}
