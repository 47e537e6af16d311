import { formatDuration, formatSize, plural } from '../common/format';
import type { Board } from './boards';
import type { Chip, Sector } from './chips';
import { ERASED, gaps, overlay, type Image } from './image/image';

export interface SectorContents {
  sector: Sector;
  data: Uint8Array;
}

export interface SectorPlan extends SectorContents {
  erase: boolean;
  /** 0xFF in it is skipped. */
  toProgram: Image;
  bytesToProgram: number;
  /** Bytes outside the image that the erase takes with it, and that are programmed back. */
  kept: Image;
}

export interface PlanSummary {
  sectorsToErase: number;
  bytesToProgram: number;
  bytesToVerify: number;
  seconds: number;
}

/** Skipping fewer bytes than this saves less than a new request costs. */
const SHORTEST_SKIP = 32;

function runsToProgram(address: number, bytes: Uint8Array): Image {
  const runs: { start: number; end: number }[] = [];
  bytes.forEach((byte, index) => {
    if (byte === ERASED) return;
    const last = runs.at(-1);
    if (last && index - last.end < SHORTEST_SKIP) last.end = index + 1;
    else runs.push({ start: index, end: index + 1 });
  });
  return runs.map(({ start, end }) => ({ address: address + start, data: bytes.subarray(start, end) }));
}

/** Programming only clears bits, so a sector is erased just when a 0 has to become a 1, or when it is in doubt. */
export function planSector({ sector, data }: SectorContents, image: Image, inDoubt = false): SectorPlan {
  const wanted = overlay(new Uint8Array(data), sector.start, image);
  const erase = inDoubt || wanted.some((byte, index) => byte & ~data[index]);
  const changes = erase ? wanted : wanted.map((byte, index) => (byte === data[index] ? ERASED : byte));
  const outside = erase ? gaps(image, sector) : [];
  return {
    sector,
    data,
    erase,
    toProgram: runsToProgram(sector.start, changes),
    bytesToProgram: changes.reduce((count, byte) => count + Number(byte !== ERASED), 0),
    kept: outside.map(({ start, end }) => ({
      address: start,
      data: data.subarray(start - sector.start, end - sector.start),
    })),
  };
}

export function changesChip({ erase, bytesToProgram }: SectorPlan): boolean {
  return erase || bytesToProgram > 0;
}

export function summarise(plans: SectorPlan[], bytesToVerify: number, chip: Chip, { rates }: Board): PlanSummary {
  const sectorsToErase = plans.filter(({ erase }) => erase).length;
  const bytesToProgram = plans.reduce((sum, plan) => sum + plan.bytesToProgram, 0);
  const seconds =
    (sectorsToErase * chip.typicalSectorEraseMs) / 1000 + bytesToProgram / rates.program + bytesToVerify / rates.read;
  return { sectorsToErase, bytesToProgram, bytesToVerify, seconds };
}

export function describePlan({ sectorsToErase, bytesToProgram, bytesToVerify, seconds }: PlanSummary): string {
  const steps = [
    sectorsToErase && `erase ${plural(sectorsToErase, 'sector')}`,
    bytesToProgram && `program ${formatSize(bytesToProgram)}`,
    !sectorsToErase && !bytesToProgram && 'nothing to change',
    `read back ${formatSize(bytesToVerify)}`,
    `about ${formatDuration(seconds)}`,
  ];
  return steps.filter(Boolean).join(', ');
}
