import { app, Menu, type MenuItemConstructorOptions } from 'electron';
import type { Workbench } from '../app/workbench';
import { WORKSPACES, type WorkspaceName } from '../app/workspaces';

const LABELS: Record<WorkspaceName, string> = { burn: '&Burn', hid: '&HID', lights: '&Lights', terminal: '&Terminal' };
const SEPARATOR = { type: 'separator' } as const;

export function installMenu(workbench: Workbench): void {
  const onMac = process.platform === 'darwin';
  const item = (label: string, accelerator: string | undefined, action: () => unknown): MenuItemConstructorOptions => ({
    label,
    accelerator,
    click: () => void workbench.attempt(action),
  });
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        item('&Open…', 'CmdOrCtrl+O', () => workbench.chooseFile()),
        SEPARATOR,
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...WORKSPACES.map((name, index) => item(LABELS[name], `CmdOrCtrl+${index + 1}`, () => workbench.show(name))),
        SEPARATOR,
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        SEPARATOR,
        { role: 'togglefullscreen' },
      ],
    },
    {
      label: '&Board',
      submenu: [
        item("&Start the Workspace's Job", 'CmdOrCtrl+Enter', () => workbench.command('start')),
        item('S&top It', 'CmdOrCtrl+.', () => workbench.command('stop')),
        SEPARATOR,
        item('Set &Up a Board…', 'CmdOrCtrl+U', () => workbench.beginSetup()),
      ],
    },
    {
      label: '&Help',
      role: 'help',
      submenu: [
        item('&Missing Boards and Shortcuts', 'F1', () => workbench.command('help')),
        item('Copy &Diagnostics', undefined, () => workbench.copyDiagnostics()),
        item('Show the Data &Folder', undefined, () => workbench.showDataFolder()),
        ...(onMac ? [] : [SEPARATOR, item('&About Wirebench', undefined, () => app.showAboutPanel())]),
      ],
    },
  ];
  app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: app.getVersion() });
  Menu.setApplicationMenu(Menu.buildFromTemplate(onMac ? [{ role: 'appMenu' }, ...template] : template));
}
