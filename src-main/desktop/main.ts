import { join } from 'node:path';
import { app, dialog } from 'electron';
import { BurnWorkspace } from '../app/burn/burn-workspace';
import { Connections } from '../app/connections';
import { dispatch } from '../app/dispatch';
import { findPlaces } from '../app/places';
import { Settings } from '../app/settings';
import { messageOf } from '../common/user-error';
import { electronShell } from './electron-shell';
import { answerCalls } from './ipc';
import { installMenu } from './menu';
import { confinePages, PAGE_URL, servePage } from './page';
import { createWindow, guardClose } from './window';

const STOP_AND_CLOSE = {
  message: 'A job is still running on the chip.',
  detail: 'Closing stops it. An unfinished burn goes on from where it was when you burn the same file again.',
  action: 'Stop and close',
};

const places = findPlaces(__dirname);

async function openApp(): Promise<void> {
  const [settings] = await Promise.all([Settings.load(places.home), app.whenReady()]);
  servePage(join(__dirname, 'renderer'));
  const window = createWindow(__dirname, settings);
  const shell = electronShell(window, settings);
  const burn = new BurnWorkspace(places, new Connections(places), settings, shell);

  answerCalls(window, burn.handlers);
  installMenu({ openFile: () => void dispatch(burn.handlers, 'burn.chooseFile', undefined) });
  window.on('closed', burn.followPorts());
  guardClose(window, settings, async () => {
    if (burn.jobs.busy && !(await shell.confirm(STOP_AND_CLOSE))) return false;
    await burn.jobs.cancel();
    return true;
  });
  await window.loadURL(PAGE_URL);
}

app.setPath('userData', join(places.home, 'chromium'));
app.on('window-all-closed', () => app.quit());
confinePages();
openApp().catch((error: unknown) => {
  dialog.showErrorBox('Wirebench cannot start', messageOf(error));
  app.exit(1);
});
