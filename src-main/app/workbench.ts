import { BurnWorkspace } from './burn/burn-workspace';
import { Connections } from './connections';
import type { Handlers } from './contract';
import { HidWorkspace } from './hid/hid-workspace';
import { LightsWorkspace } from './lights/lights-workspace';
import type { Places } from './places';
import { PortList } from './port-list';
import type { Settings } from './settings';
import type { Shell } from './shell';
import { WORKSPACES, type Workspace, type WorkspaceName } from './workspaces';

/** All the workspaces behind one window. */
export class Workbench {
  readonly handlers: Handlers;
  private readonly workspaces: Record<WorkspaceName, Workspace>;
  private readonly portList: PortList;

  constructor(
    places: Places,
    private readonly settings: Settings,
    private readonly shell: Shell,
  ) {
    const connections = new Connections(places);
    this.portList = new PortList(connections);
    const around = { places, connections, portList: this.portList, settings, shell };
    const [burn, hid, lights] = [new BurnWorkspace(around), new HidWorkspace(around), new LightsWorkspace(around)];
    this.workspaces = { burn, hid, lights };
    this.handlers = {
      'app.workspace': () => this.shown,
      'app.showWorkspace': (name) => this.show(name),
      'app.copy': (text) => shell.copy(text),
      ...burn.handlers,
      ...hid.handlers,
      ...lights.handlers,
    };
  }

  show(workspace: WorkspaceName): void {
    void this.settings.update({ workspace });
    this.shell.emit('app.workspace', workspace);
  }

  chooseFile(): Promise<void> {
    return this.workspaces[this.shown].chooseFile();
  }

  /** Returns false if the user would rather go on. */
  async close(): Promise<boolean> {
    const all = Object.values(this.workspaces);
    for (const { closeWarning } of all) {
      if (closeWarning && !(await this.shell.confirm(closeWarning))) return false;
    }
    this.portList.close();
    await Promise.allSettled(all.map((workspace) => workspace.close()));
    return true;
  }

  private get shown(): WorkspaceName {
    return WORKSPACES.find((name) => name === this.settings.values.workspace) ?? WORKSPACES[0];
  }
}
