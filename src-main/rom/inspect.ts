// Jobs that leave the chip as it is.
import { formatAddress, plural } from '../common/format';
import { UserError } from '../common/user-error';
import { describeMismatch } from './burner/chip-errors';
import type { Sector } from './chips';
import { confirmStillThere } from './identify';
import { clip, erasedBytes, flatten, imageSize, rangeOf, totalLength, type Image, type Range } from './image/image';
import { checkFits } from './image/rom-file';
import type { SectorContents } from './plan';
import type { RomPhase, Socket } from './rom-job';

export function sectorsUnder(image: Image, { sectors }: Socket): Sector[] {
  return sectors.filter((sector) => clip(image, sector).length);
}

/** Reads whole sectors. What is blank up to the first used byte does not cross the link. */
export async function readSectors(
  { burner, job }: Socket,
  sectors: Sector[],
  phase: RomPhase,
): Promise<SectorContents[]> {
  const contents: SectorContents[] = [];
  const total = totalLength(sectors);
  let done = 0;
  for (const sector of sectors) {
    const { start, end } = sector;
    job.progress(phase, done, total);
    const data = erasedBytes(end - start);
    const used = await burner.firstUsed(sector);
    if (used !== null) {
      data.set(
        await burner.readRange({ start: used, end }, (address) => job.progress(phase, done + address - start, total)),
        used - start,
      );
    }
    done += data.length;
    job.seen?.(start, data);
    job.sector?.(sector, used === null ? 'blank' : 'used');
    contents.push({ sector, data });
  }
  job.progress(phase, total, total);
  return contents;
}

export async function readChip(socket: Socket, range: Range): Promise<Uint8Array> {
  const sectors = socket.sectors.filter(({ start, end }) => start < range.end && end > range.start);
  const contents = await readSectors(socket, sectors, 'read');
  await confirmStillThere(socket);
  return flatten(
    contents.map(({ sector, data }) => ({ address: sector.start, data })),
    range,
  );
}

/** Reads back every byte of the image and throws unless all are equal. Nothing else may call a chip verified. */
export async function verify(socket: Socket, image: Image): Promise<void> {
  const { burner, chip, job } = socket;
  checkFits(image, chip.size, `the ${chip.name}`);
  const total = imageSize(image);
  const mismatches: { address: number; wanted: number; read: number }[] = [];
  let compared = 0;
  let differing = 0;
  job.progress('verify', 0, total);
  for (const sector of sectorsUnder(image, socket)) {
    const part = clip(image, sector);
    const differingBefore = differing;
    await burner.read(part.map(rangeOf), (address, data) => {
      const wanted = flatten(part, rangeOf({ address, data }));
      data.forEach((read, index) => {
        if (read !== wanted[index] && differing++ === 0)
          mismatches.push({ address: address + index, wanted: wanted[index], read });
      });
      job.seen?.(address, data);
      job.progress('verify', (compared += data.length), total);
    });
    job.sector?.(sector, differing === differingBefore ? 'verified' : 'failed');
  }
  await confirmStillThere(socket);
  if (compared !== total) throw new Error(`only ${compared} of ${total} bytes were read back`);
  const first = mismatches.at(0);
  if (!first) return;
  throw new UserError(
    'verify-failed',
    `The chip differs from the image in ${plural(differing, 'byte')}, first at ${formatAddress(first.address)}: ${describeMismatch(first.wanted, first.read)}.`,
    'If this image was just burned, a few bytes point at a weak cell, and whole runs at an address line.',
    first,
  );
}

/** The sectors that are not blank, each with its first used address. */
export async function findUsedSectors(socket: Socket): Promise<{ sector: Sector; address: number }[]> {
  const { burner, chip, job } = socket;
  const used: { sector: Sector; address: number }[] = [];
  job.progress('blank-check', 0, chip.size);
  for (const sector of socket.sectors) {
    const address = await burner.firstUsed(sector);
    if (address === null) job.seen?.(sector.start, erasedBytes(sector.end - sector.start));
    else used.push({ sector, address });
    job.sector?.(sector, address === null ? 'blank' : 'used');
    job.progress('blank-check', sector.end, chip.size);
  }
  await confirmStillThere(socket);
  return used;
}

export async function checkBlank(socket: Socket): Promise<void> {
  const used = await findUsedSectors(socket);
  if (!used.length) return;
  const { address } = used[0];
  throw new UserError(
    'not-blank',
    `The chip is not blank: there is data in ${plural(used.length, 'sector')}, first at ${formatAddress(address)}.`,
    'A burn erases what it needs by itself. Erase the chip if you want all of it blank.',
    { address },
  );
}
