import { InputError } from '../common/user-error';
import type { Range } from './image/image';

export interface Chip {
  name: string;
  maker: string;
  manufacturerId: number;
  deviceId: number;
  size: number;
  /** Runs of equal sectors, from address 0. */
  layout: { count: number; size: number }[];
  unlock: [first: number, second: number];
  typicalSectorEraseMs: number;
  /** Well above the makers' maximum times: they only end a wait on a chip that neither finishes nor gives up. */
  deadlines: { programUs: number; sectorEraseMs: number; chipEraseMs: number };
}

export interface Sector extends Range {
  index: number;
}

const FAMILY_29F032: Omit<Chip, 'name' | 'maker' | 'manufacturerId' | 'deviceId'> = {
  size: 0x400000,
  layout: [{ count: 64, size: 0x10000 }],
  unlock: [0x555, 0x2aa],
  typicalSectorEraseMs: 1000,
  deadlines: { programUs: 2000, sectorEraseMs: 16_000, chipEraseMs: 512_000 },
};

/** All three are sold as AM29F032B. The IDs are as Linux's jedec_probe, the Open Source Cartridge Reader and FlashGBX have them. */
export const CHIPS: Chip[] = [
  { name: 'AM29F032B', maker: 'AMD', manufacturerId: 0x01, deviceId: 0x41, ...FAMILY_29F032 },
  { name: 'MBM29F033C', maker: 'Fujitsu', manufacturerId: 0x04, deviceId: 0xd4, ...FAMILY_29F032 },
  { name: 'M29F032D', maker: 'ST', manufacturerId: 0x20, deviceId: 0xac, ...FAMILY_29F032 },
];

export function chipNamed(name: string): Chip {
  const chip = CHIPS.find((candidate) => candidate.name.toLowerCase() === name.trim().toLowerCase());
  if (chip) return chip;
  throw new InputError(
    'unknown-chip',
    `Wirebench knows no chip called "${name}".`,
    `It knows ${CHIPS.map((known) => known.name).join(', ')}.`,
  );
}

export function sectorsOf(chip: Chip): Sector[] {
  const sectors: Sector[] = [];
  let start = 0;
  for (const { count, size } of chip.layout) {
    for (let made = 0; made < count; made++, start += size)
      sectors.push({ index: sectors.length, start, end: start + size });
  }
  return sectors;
}
