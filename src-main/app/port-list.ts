import type { PortInfo } from '../ports/port-info';
import { watchPorts } from '../ports/watch-ports';
import type { Connections } from './connections';

/** The computer's serial ports, kept current for all workspaces. */
export class PortList {
  ports: PortInfo[] = [];
  problem: string | null = null;
  readonly close = watchPorts(() => void this.refresh());
  private readonly listeners: (() => void)[] = [];

  constructor(private readonly connections: Connections) {}

  onChange(listener: () => void): void {
    this.listeners.push(listener);
  }

  private async refresh(): Promise<void> {
    ({ ports: this.ports, problem: this.problem } = await this.connections.list());
    for (const listener of this.listeners) listener();
  }
}
