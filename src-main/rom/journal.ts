// What a burn records before it changes the chip, so that the same burn can finish an interrupted one.
import { createHash } from 'node:crypto';
import * as v from 'valibot';
import { crc32 } from '../common/crc32';
import { clip, ERASED, overlay, type Image } from './image/image';
import type { SectorContents, SectorPlan } from './plan';
import type { Socket } from './rom-job';

export const JournalSchema = v.object({
  version: v.literal(1),
  backup: v.nullable(v.string()),
  /** Chips have no serial number. These samples of each sector tell this chip from most others. Its shape comes last. */
  landmarks: v.array(v.string()),
  /** The sectors that the burn changes, with a hash of what they held, and of each page that erases itself. */
  sectors: v.array(v.object({ index: v.number(), before: v.string(), pages: v.optional(v.array(v.number())) })),
  /** Sectors whose erase began and was not seen to end. They may read as anything, even as blank. */
  erasing: v.array(v.number()),
  /** Bytes outside the image that have to be programmed back, in base64. */
  kept: v.array(v.object({ address: v.number(), data: v.string() })),
});
export type Journal = v.InferOutput<typeof JournalSchema>;

const LANDMARK_LENGTH = 32;
/** Their journals have never named a shape. */
const SHAPE_IMPLIED = ['AM29F032B', 'MBM29F033C', 'M29F032D'];

function sha256(data: Uint8Array): string {
  return createHash('sha256').update(data).digest('hex');
}

export function imageHash(image: Image): string {
  const hash = createHash('sha256');
  for (const { address, data } of image) hash.update(`${address},${data.length}:`).update(data);
  return hash.digest('hex');
}

export async function readLandmarks({ burner, chip, sectors }: Socket): Promise<string[]> {
  const pieces: Uint8Array[] = [];
  await burner.read(
    sectors.map(({ start }) => ({ start, end: start + LANDMARK_LENGTH })),
    (_, data) => pieces.push(data),
  );
  const all = Buffer.concat(pieces);
  const marks = sectors.map(({ index }) =>
    all.toString('base64', index * LANDMARK_LENGTH, (index + 1) * LANDMARK_LENGTH),
  );
  const shape = [chip.method, chip.pageSize, ...chip.layout.map(({ count, size }) => `${count}x${size}`)].join(' ');
  return SHAPE_IMPLIED.includes(chip.name) ? marks : [...marks, shape];
}

export function keptImage({ kept }: Journal): Image {
  return kept.map(({ address, data }) => ({ address, data: Buffer.from(data, 'base64') }));
}

function pageHashes({ sector: { page }, data }: SectorContents): number[] | undefined {
  if (!page?.erasesItself) return undefined;
  return Array.from({ length: data.length / page.size }, (_, index) =>
    crc32(data.subarray(index * page.size, (index + 1) * page.size)),
  );
}

/** The pages that are neither as they were nor as they should be. */
function countTornPages(held: SectorContents, before: number[], goal: Image): number {
  const { sector, data } = held;
  const wanted = pageHashes({ sector, data: overlay(new Uint8Array(data), sector.start, goal) }) ?? [];
  return pageHashes(held)?.filter((hash, page) => hash !== before[page] && hash !== wanted[page]).length ?? Infinity;
}

export function makeJournal(
  changes: SectorPlan[],
  kept: Image,
  landmarks: string[],
  backup: string | null,
  earlier: Journal | null,
): Journal {
  const sectors = changes.map(({ sector, data }) => ({
    index: sector.index,
    before: sha256(data),
    pages: pageHashes({ sector, data }),
  }));
  const finished = earlier?.sectors.filter(({ index }) => !sectors.some((sector) => sector.index === index)) ?? [];
  return {
    version: 1,
    backup,
    landmarks,
    sectors: [...finished, ...sectors],
    erasing: earlier?.erasing ?? [],
    kept: kept.map(({ address, data }) => ({ address, data: Buffer.from(data).toString('base64') })),
  };
}

/** Whether it is the same type of chip, and the sectors that the burn left alone look as they did. */
export function hasSameLandmarks(journal: Journal, landmarks: string[]): boolean {
  return (
    landmarks.length === journal.landmarks.length &&
    landmarks.every(
      (mark, index) => mark === journal.landmarks[index] || journal.sectors.some((sector) => sector.index === index),
    )
  );
}

/**
 * How well the chip fits the interrupted burn towards `goal`. With 'certain', each sector is as it was or holds
 * nothing but the goal's bytes. With 'plausible', it may also be another chip, whose bytes deserve a backup.
 */
export function recognise(
  journal: Journal,
  goal: Image,
  contents: SectorContents[],
): 'certain' | 'plausible' | 'foreign' {
  let verdict: 'certain' | 'plausible' = 'certain';
  let tornPages = 0;
  for (const { sector, data } of contents) {
    const everyByte = (test: (held: number, wanted: number) => boolean): boolean =>
      clip(goal, sector).every((part) =>
        part.data.every((wanted, index) => test(data[part.address - sector.start + index], wanted)),
      );
    const entry = journal.sectors.find(({ index }) => index === sector.index);
    if (!entry) {
      if (!everyByte((held, wanted) => held === wanted)) return 'foreign';
    } else if (entry.pages) {
      // Only the page that was being written can be in disorder.
      tornPages += countTornPages({ sector, data }, entry.pages, goal);
      if (tornPages > 1) return 'foreign';
      if (tornPages) verdict = 'plausible';
    } else if (entry.before !== sha256(data) && !everyByte((held, wanted) => held === wanted || held === ERASED)) {
      if (!journal.erasing.includes(sector.index) && !everyByte((held, wanted) => (held & wanted) === wanted))
        return 'foreign';
      verdict = 'plausible';
    }
  }
  return verdict;
}
