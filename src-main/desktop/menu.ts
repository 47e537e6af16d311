import { Menu, type MenuItemConstructorOptions } from 'electron';
import { WORKSPACES, type WorkspaceName } from '../app/workspaces';

const LABELS: Record<WorkspaceName, string> = { burn: '&Burn', hid: '&HID', lights: '&Lights' };

export function installMenu(actions: { openFile: () => void; show: (workspace: WorkspaceName) => void }): void {
  const onMac = process.platform === 'darwin';
  const template: MenuItemConstructorOptions[] = [
    {
      label: '&File',
      submenu: [
        { label: '&Open…', accelerator: 'CmdOrCtrl+O', click: actions.openFile },
        { type: 'separator' },
        { role: onMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...WORKSPACES.map((name, index) => ({
          label: LABELS[name],
          accelerator: `CmdOrCtrl+${index + 1}`,
          click: () => actions.show(name),
        })),
        { type: 'separator' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        { role: 'resetZoom' },
        { type: 'separator' },
        { role: 'togglefullscreen' },
      ],
    },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(onMac ? [{ role: 'appMenu' }, ...template] : template));
}
