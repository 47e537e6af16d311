import type { ChipFaults } from './flash/am29f032b';
import type { WiringFaults } from './flash/socket-wiring';

export interface BurnerFaults extends ChipFaults, WiringFaults {
  /** The chance that a byte on the link is lost, damaged or doubled. */
  noise?: number;
  /** The cable is pulled once the chip has programmed this many bytes on one connection. */
  unplugAfterPrograms?: number;
  foreignFirmware?: boolean;
}

/** The faults that the window and the command line offer. Their addresses lie inside the sample ROM. */
export const FAULT_SWITCHES = {
  'empty-socket': { label: 'Empty socket', faults: { emptySocket: true } },
  'broken-we': { label: '/WE does not arrive', faults: { brokenWe: true } },
  'unknown-id': { label: 'Unknown chip', faults: { id: [0xc2, 0x9b] } },
  protected: { label: 'Sectors 0-3 protected', faults: { protectedGroups: [0] } },
  'stuck-cell': { label: 'A cell will not program', faults: { stuckHigh: { address: 0x12345, bits: 0xff } } },
  'leaky-cell': { label: 'A cell loses its charge', faults: { leaky: { address: 0x4321, bits: 0xff } } },
  'worn-sector': { label: 'Sector 0 will not erase', faults: { wornSector: 0 } },
  'stuck-data-line': { label: 'D3 stuck low', faults: { stuckDataLine: { line: 3, high: false } } },
  noise: { label: 'Noisy link', faults: { noise: 1 / 5000 } },
  unplug: { label: 'Unplug after 80 KiB', faults: { unplugAfterPrograms: 80 * 1024 } },
  'foreign-firmware': { label: 'Other firmware', faults: { foreignFirmware: true } },
} satisfies Record<string, { label: string; faults: BurnerFaults }>;

export type FaultName = keyof typeof FAULT_SWITCHES;
export const FAULT_NAMES = Object.keys(FAULT_SWITCHES) as FaultName[];

export function combineFaults(names: FaultName[]): BurnerFaults {
  return names.reduce<BurnerFaults>((all, name) => ({ ...all, ...FAULT_SWITCHES[name].faults }), {});
}

export function addNoise(bytes: Uint8Array, chance: number, random: () => number): Uint8Array {
  const noisy: number[] = [];
  for (const byte of bytes) {
    if (random() >= chance) noisy.push(byte);
    else noisy.push(...[[], [byte ^ (1 << (random() * 8))], [random() * 256], [byte, byte]][Math.floor(random() * 4)]);
  }
  return Uint8Array.from(noisy);
}
