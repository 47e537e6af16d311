import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { launchApp, packageApp, RUNTIME, startDisplay } from './desktop';
import { scratch } from './helpers';
import { describeWith } from './needs';

/** A suite on the packaged app. `open` starts it with a data folder of its own, until the test ends. */
export function describeApp(name, suite, needs = []) {
  describeWith([RUNTIME, 'Xvfb', 'socat', ...needs], name, () => {
    let output, executable, display;

    beforeAll(async () => {
      output = mkdtempSync(join(tmpdir(), 'wirebench-package-'));
      [executable, display] = await Promise.all([packageApp(output), startDisplay()]);
    });

    afterAll(() => {
      display?.stop();
      rmSync(output, { recursive: true, force: true });
    });

    suite(async (at = scratch()) => {
      const window = await launchApp(executable, display, at('home'));
      onTestFinished(window.kill);
      return {
        ...window,
        at,
        executable,
        display,
        see: (text) => window.page.getByText(text).filter({ visible: true }).first().waitFor(),
      };
    });
  });
}
