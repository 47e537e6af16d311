// Installs the packages unless those of this lock file are already there. Runs before any of them exists.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const STAMP = 'node_modules/.wirebench-installed';
const wanted = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== wanted) {
  console.error('Installing packages...');
  // Every native part comes prebuilt, so no package's script needs to run. The shell is for npm.cmd on Windows.
  // The last two flags undo what `npm install --global .` and `npm pack --dry-run` hand down to their scripts.
  const command =
    'npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error --no-global --no-dry-run';
  if (spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] }).status !== 0) {
    console.error('The packages could not be installed. Check the connection to the npm registry and try again.');
    process.exit(1);
  }
  writeFileSync(STAMP, wanted);
}
