import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { describe, test } from 'vitest';

export const SHARED_DATA = resolve('../shared/data');
export const ARDUINO = '/usr/share/arduino/hardware/arduino/avr';

export function onPath(program) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, program)));
}

function skip(name, missing) {
  process.stderr.write(`SKIPPED: ${name} (needs ${missing.join(', ')})\n`);
  test.skip(name, () => {});
}

/**
 * A suite that needs programs on the PATH, or files by absolute path. Without them it is skipped, or fails in CI.
 * The public test data is not ours to install, so its absence alone is always a skip.
 */
export function describeWith(needs, name, suite) {
  const missing = needs.filter((need) => !(resolve(need) === need ? existsSync(need) : onPath(need)));
  if (!missing.length) describe(name, suite);
  else if (!process.env.WIREBENCH_NO_SKIPS || missing.every((need) => need === SHARED_DATA)) skip(name, missing);
  else {
    test(name, () => {
      throw new Error(`needs ${missing.join(', ')}`);
    });
  }
}
