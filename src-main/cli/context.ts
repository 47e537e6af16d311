import { InvalidArgumentError } from 'commander';
import type { Connections } from '../app/connections';
import type { Places } from '../app/places';
import { parseSize } from '../common/numbers';
import type { Terminal } from './terminal';

/** What every group of commands is given. */
export interface Context {
  places: Places;
  connections: Connections;
  terminal: Terminal;
}

export function sizeOption(text: string): number {
  const size = parseSize(text);
  if (size === null) throw new InvalidArgumentError('Write it like 4096, 0x1000, 4K or 4M.');
  return size;
}
