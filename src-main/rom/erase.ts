import { throwIfCancelled } from '../common/job';
import type { BurnStore } from './burn-store';
import { ChangeLog } from './change-log';
import type { Sector } from './chips';
import { checkUnprotected, confirmStillThere } from './identify';
import { totalLength } from './image/image';
import { checkBlank, findUsedSectors, readSectors } from './inspect';
import { hasSameLandmarks, readLandmarks } from './journal';
import type { Socket } from './rom-job';

export interface EraseOptions {
  backup: boolean;
  /** Use the chip's own erase command, which also takes blank sectors and cannot be stopped. */
  wholeChip?: boolean;
}

export interface EraseResult {
  blank: true;
  sectorsErased: number;
  backup: string | null;
}

/** One at a time, so that a cancel waits for no more than one. */
export async function eraseSectors(
  socket: Socket,
  sectors: Sector[],
  log: ChangeLog,
  beforeEach?: (sector: Sector) => Promise<void>,
): Promise<void> {
  const { burner, chip, job } = socket;
  const total = totalLength(sectors);
  let done = 0;
  for (const sector of sectors) {
    job.progress('erase', done, total);
    throwIfCancelled(job.signal);
    await beforeEach?.(sector);
    log.mark(sector, 'erasing');
    await burner.erase(chip, sector);
    await confirmStillThere(socket);
    log.mark(sector, 'erased');
    job.progress('erase', (done += sector.end - sector.start), total);
  }
}

async function eraseAtOnce(socket: Socket, log: ChangeLog): Promise<void> {
  const { burner, chip, job, sectors } = socket;
  job.progress('erase', 0, 0);
  throwIfCancelled(job.signal);
  for (const sector of sectors) log.mark(sector, 'erasing');
  await burner.erase(chip, 'chip');
  await confirmStillThere(socket);
  for (const sector of sectors) log.mark(sector, 'erased');
}

/** Backs up and erases all that is used. Returns only if the whole chip then reads as blank. */
export async function eraseChip(socket: Socket, store: BurnStore, options: EraseOptions): Promise<EraseResult> {
  const log = new ChangeLog(socket);
  return log.guard(async () => {
    const used = (await findUsedSectors(socket)).map(({ sector }) => sector);
    const toErase = options.wholeChip ? socket.sectors : used;
    checkUnprotected(socket, toErase);
    const landmarks = await readLandmarks(socket);
    if (options.backup && used.length)
      log.backup = await store.saveBackup(socket.chip, await readSectors(socket, used, 'backup'));
    await (options.wholeChip ? eraseAtOnce(socket, log) : eraseSectors(socket, used, log));
    if (toErase.length) await checkBlank(socket);
    // Or an interrupted burn, run again, would bring back bytes that the user has now erased.
    const journals = await store.loadJournals((text) => socket.job.note(text));
    await store.dropJournals(
      [...journals].filter(([, journal]) => hasSameLandmarks(journal, landmarks)).map(([key]) => key),
    );
    return { blank: true, sectorsErased: toErase.length, backup: log.backup };
  });
}
