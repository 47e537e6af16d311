import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeApp } from '../support/describe-app';

describeApp('the window in real Electron', (open) => {
  test('the page is confined, and the main process checks every call', async () => {
    const { app, page, at } = await open();
    const preferences = await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
    );
    expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
    expect(await page.evaluate(() => [typeof require, typeof process, Object.keys(window.wirebench)])).toEqual([
      'undefined',
      'undefined',
      ['call', 'on'],
    ]);

    writeFileSync(at('unchosen.html'), '<title>unchosen</title>');
    for (const call of [
      ['burn.openRecent', at('unchosen.html')],
      ['burn.bytes', { address: 0, length: 1e9 }],
      ['burn.start', 'format'],
      ['constructor'],
      ['burn.openBackup'],
      ['hid.file.openRecent', at('unchosen.html')],
      ['hid.device.choose', at('unchosen.html')],
    ]) {
      expect(await page.evaluate((args) => window.wirebench.call(...args), call)).toMatchObject({
        ok: false,
        error: { code: 'bad-call' },
      });
    }

    const blocked = await page.evaluate(async () => {
      document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }));
      const fetched = await fetch('main.js').then(
        () => true,
        () => false,
      );
      return { ran: window.ran === true, fetched, opened: window.open('index.html') !== null };
    });
    expect(blocked).toEqual({ ran: false, fetched: false, opened: false });

    const stranger = await app.evaluate(async ({ BrowserWindow, app }) => {
      const other = new BrowserWindow({
        show: false,
        webPreferences: { preload: `${app.getAppPath()}/dist/preload.cjs` },
      });
      await other.loadURL('data:text/html,stranger');
      return other.webContents.executeJavaScript('window.wirebench.call("burn.state")').finally(() => other.destroy());
    });
    expect(stranger.error.message).toContain('did not come from the app');

    const prevented = await app.evaluate(({ BrowserWindow }) => {
      const { webContents } = BrowserWindow.getAllWindows()[0];
      const attempt = new Promise((resolve) =>
        webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)),
      );
      void webContents.executeJavaScript('location.href = "wirebench://elsewhere/"');
      return attempt;
    });
    expect(prevented).toBe(true);
  });
});
