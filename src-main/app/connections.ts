import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../common/user-error';
import { portBusy } from '../ports/open-errors';
import type { PortInfo } from '../ports/port-info';
import type { SerialLink } from '../ports/serial-link';
import { openSystemPort } from '../ports/system-serial';
import { listSystemPorts } from '../ports/system-serial-list';
import { BOARDS, type BoardKey } from '../rom/boards';
import type { Image } from '../rom/image/image';
import { parseIntelHex } from '../rom/image/intel-hex';
import { BurnerThread } from '../virtual/burner-thread';
import { StripThread } from '../virtual/strip/strip-thread';
import type { Places } from './places';

const VIRTUAL = 'virtual:';

export const VIRTUAL_BURNERS: PortInfo[] = Object.values(BOARDS).map(({ key, name }) => ({
  path: VIRTUAL + key,
  label: `Virtual ${name}`,
  virtual: true,
}));
export const VIRTUAL_STRIP: PortInfo = { path: `${VIRTUAL}strip`, label: 'Virtual Uno with strips', virtual: true };
export const VIRTUAL_PORTS = [...VIRTUAL_BURNERS, VIRTUAL_STRIP];

export function isVirtual(path: string): boolean {
  return path.toLowerCase().startsWith(VIRTUAL);
}

function virtualBoardKey(path: string): BoardKey {
  const board = Object.values(BOARDS).find(({ key }) => VIRTUAL + key === path.toLowerCase());
  if (board) return board.key;
  throw new InputError(
    'bad-arguments',
    `There is no board ${path}.`,
    `The virtual boards are ${VIRTUAL_PORTS.map((port) => port.path).join(', ')}.`,
  );
}

/** Opens real and virtual ports alike, and knows who holds each. */
export class Connections {
  private readonly holders = new Map<string, string>();
  private readonly burners = new Map<BoardKey, BurnerThread>();
  private strip: StripThread | null = null;

  constructor(private readonly places: Places) {}

  /** The computer's own ports. */
  async list(): Promise<{ ports: PortInfo[]; problem: string | null }> {
    try {
      return { ports: await listSystemPorts(), problem: null };
    } catch (error) {
      return {
        ports: [],
        problem: `The computer's ports cannot be listed (${messageOf(error)}). They can still be opened by path.`,
      };
    }
  }

  /** Started on first use, and kept with its chip for as long as the app runs. */
  virtualBurner(path: string): BurnerThread {
    const key = virtualBoardKey(path);
    const burner =
      this.burners.get(key) ?? new BurnerThread(key, this.firmware(`burner-${key}`), this.places.burnerWorker);
    this.burners.set(key, burner);
    return burner;
  }

  virtualStrip(): StripThread {
    return (this.strip ??= new StripThread(this.firmware('lights-uno'), this.places.stripWorker));
  }

  /** The port is held until the link is closed. */
  async openSerial(path: string, baudRate: number, holder: string): Promise<SerialLink> {
    if (!path) throw new InputError('bad-arguments', 'No port was named.', '"wirebench ports" lists the ports.');
    const current = this.holders.get(path);
    if (current) throw portBusy(path, current);
    this.holders.set(path, holder);
    try {
      const link = await this.openLink(path, baudRate);
      const close = link.close.bind(link);
      let closing: Promise<void> | undefined;
      link.close = (...options) => (closing ??= close(...options).finally(() => this.holders.delete(path)));
      return link;
    } catch (error) {
      this.holders.delete(path);
      throw error;
    }
  }

  async withSerial<Result>(
    path: string,
    baudRate: number,
    holder: string,
    work: (link: SerialLink) => Promise<Result>,
  ): Promise<Result> {
    const link = await this.openSerial(path, baudRate, holder);
    try {
      return await work(link);
    } finally {
      await link.close();
    }
  }

  private async openLink(path: string, baudRate: number): Promise<SerialLink> {
    if (path.toLowerCase() === VIRTUAL_STRIP.path) return this.virtualStrip().open(baudRate);
    return isVirtual(path) ? this.virtualBurner(path).open() : openSystemPort(path, baudRate);
  }

  private firmware(name: string): Image {
    return parseIntelHex(readFileSync(join(this.places.firmware, `${name}.hex`), 'utf8')).image;
  }
}
