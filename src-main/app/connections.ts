import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, messageOf } from '../common/user-error';
import { portBusy } from '../ports/open-errors';
import type { PortInfo, SerialLink } from '../ports/serial-link';
import { listSystemPorts, openSystemPort } from '../ports/system-serial';
import { BOARDS, type BoardKey } from '../rom/boards';
import { parseIntelHex } from '../rom/image/intel-hex';
import { BurnerThread } from '../virtual/burner-thread';
import type { Places } from './places';

const VIRTUAL = 'virtual:';

export const VIRTUAL_PORTS: PortInfo[] = Object.values(BOARDS).map(({ key, name }) => ({
  path: VIRTUAL + key,
  label: `Virtual ${name}`,
  virtual: true,
}));

export function isVirtual(path: string): boolean {
  return path.toLowerCase().startsWith(VIRTUAL);
}

function virtualBoardKey(path: string): BoardKey {
  const board = Object.values(BOARDS).find(({ key }) => VIRTUAL + key === path.toLowerCase());
  if (board) return board.key;
  throw new InputError(
    'bad-arguments',
    `There is no board ${path}.`,
    `The virtual boards are ${VIRTUAL_PORTS.map((port) => port.path).join(' and ')}.`,
  );
}

/** Opens real and virtual ports alike, and knows who holds each. */
export class Connections {
  private readonly holders = new Map<string, string>();
  private readonly burners = new Map<BoardKey, BurnerThread>();

  constructor(private readonly places: Places) {}

  async list(): Promise<{ ports: PortInfo[]; problem: string | null }> {
    try {
      return { ports: [...(await listSystemPorts()), ...VIRTUAL_PORTS], problem: null };
    } catch (error) {
      return {
        ports: VIRTUAL_PORTS,
        problem: `The computer's ports cannot be listed (${messageOf(error)}). They can still be opened by path.`,
      };
    }
  }

  /** Started on first use, and kept with its chip for as long as the app runs. */
  virtualBurner(path: string): BurnerThread {
    const key = virtualBoardKey(path);
    let burner = this.burners.get(key);
    if (!burner) {
      const { image } = parseIntelHex(readFileSync(join(this.places.firmware, `burner-${key}.hex`), 'utf8'));
      burner = new BurnerThread(key, image, this.places.burnerWorker);
      this.burners.set(key, burner);
    }
    return burner;
  }

  /** Holds the port for the length of the work. */
  async withSerial<Result>(
    path: string,
    baudRate: number,
    holder: string,
    work: (link: SerialLink) => Promise<Result>,
  ): Promise<Result> {
    if (!path) throw new InputError('bad-arguments', 'No port was named.', '"wirebench ports" lists the ports.');
    const current = this.holders.get(path);
    if (current) throw portBusy(path, current);
    this.holders.set(path, holder);
    try {
      const link = isVirtual(path) ? this.virtualBurner(path).open() : await openSystemPort(path, baudRate);
      try {
        return await work(link);
      } finally {
        await link.close();
      }
    } finally {
      this.holders.delete(path);
    }
  }
}
