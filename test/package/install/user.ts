// An ordinary user, made for one suite, and the installed window as that user starts it.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { startDisplay } from '../../support/desktop';
import { run, start } from './support';

export async function addUser(home) {
  const name = `wirebench-test-${process.pid}`;
  await run(['useradd', '--create-home', '--home-dir', home, '--user-group', '--no-log-init', name]);
  const [uid, gid] = await Promise.all(['-u', '-g'].map(async (flag) => Number(await run(['id', flag, name]))));
  return {
    /** Options of `spawn`, with no display. */
    shell: { uid, gid, cwd: home, env: { HOME: home, PATH: '/usr/bin:/bin' } },
    remove: () => run(['userdel', '--force', name]),
  };
}

const canUnshare = (flags, options) => spawnSync('unshare', [...flags, '--fork', 'true'], options).status === 0;

/** A container may forbid namespaces even to root, and then neither of Chromium's sandboxes can be made. */
export const kernelAllowsSandbox = () => canUnshare(['--pid', '--net']);

/** How far each of a user's renderer processes is confined. */
export function renderersOf({ uid }) {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      const status = readFileSync(`/proc/${pid}/status`, 'utf8');
      if (!status.includes(`\nUid:\t${uid}\t`)) return [];
      if (!readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('--type=renderer')) return [];
      return { seccomp: /^Seccomp:\t2$/m.test(status), ownPidNamespace: /^NSpid:\t\d+\t\d+/m.test(status) };
    } catch {
      // It is no process, or has ended.
      return [];
    }
  });
}

/** The inspector's fuse is off, so Playwright reaches the page through Chromium's own port on the loopback. */
export async function openWindow(shell, args) {
  const display = await startDisplay();
  const env = { ...shell.env, DISPLAY: display.name, ELECTRON_RUN_AS_NODE: '1' };
  const { child, output, done } = start(['wirebench-app', '--remote-debugging-port=0', ...args], {
    ...shell,
    env,
    detached: true,
  });
  onTestFinished(async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
    await done;
    display.stop();
  });
  const address = /ws:\/\/127\.0\.0\.1:\S+(?=\s)/;
  await expect.poll(() => output.stderr).toMatch(address);
  // Electron refuses the settings for downloads that Playwright would apply.
  const browser = await chromium.connectOverCDP(address.exec(output.stderr)[0], { noDefaults: true });
  const [context] = browser.contexts();
  const page = context.pages()[0] ?? (await context.waitForEvent('page'));
  page.setDefaultTimeout(90_000);
  return page;
}
