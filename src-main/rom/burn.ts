import type { BurnStore } from './burn-store';
import { ChangeLog } from './change-log';
import { eraseSectors } from './erase';
import { checkUnprotected, confirmStillThere } from './identify';
import { combine, imageEnd, imageSize, isBlank, type Image, type Range } from './image/image';
import { checkFits } from './image/rom-file';
import { readSectors, sectorsUnder, verify } from './inspect';
import { hasSameLandmarks, imageHash, keptImage, makeJournal, readLandmarks, recognise, type Journal } from './journal';
import { changesChip, planSector, summarise, type PlanSummary, type SectorPlan } from './plan';
import { programImage } from './program';
import type { Socket } from './rom-job';

export interface BurnResult {
  verified: true;
  sectorsErased: number;
  bytesProgrammed: number;
  bytesVerified: number;
  backup: string | null;
  /** Whether it finished an interrupted burn. */
  resumed: boolean;
  retries: number;
}

interface BurnPlan {
  summary: PlanSummary;
  changes: SectorPlan[];
  /** Bytes outside the image that this burn, or the interrupted one, has to put back. */
  kept: Image;
  landmarks: string[];
  journalKey: string;
  interrupted: Journal | null;
  /** False if the interrupted burn's backup already has all that could be lost. */
  needsBackup: boolean;
  /** Journals of this chip that a finished burn makes pointless. */
  outdatedJournals: string[];
}

/** Reads the chip and decides what to do. Changes nothing. */
export async function planBurn(socket: Socket, image: Image, store: BurnStore): Promise<BurnPlan> {
  const { chip, burner, job } = socket;
  checkFits(image, chip.size, `the ${chip.name}`);
  const contents = await readSectors(socket, sectorsUnder(image, socket), 'plan');
  const landmarks = await readLandmarks(socket);
  await confirmStillThere(socket);

  const journalKey = imageHash(image);
  const journals = new Map(
    [...(await store.loadJournals((text) => job.note(text)))].filter(([, journal]) =>
      hasSameLandmarks(journal, landmarks),
    ),
  );
  const candidate = journals.get(journalKey) ?? null;
  const fit = candidate ? recognise(candidate, combine(image, keptImage(candidate)), contents) : 'foreign';
  const interrupted = fit === 'foreign' ? null : candidate;
  if (interrupted) job.note('This finishes a burn of the same image that was interrupted.');
  for (const journal of journals.values()) {
    if (journal !== interrupted && journal.backup)
      job.note(`Another burn was left unfinished. What that chip held is in ${journal.backup}.`);
  }

  const keptEarlier = interrupted ? keptImage(interrupted) : [];
  const goal = combine(image, keptEarlier);
  const plans = contents.map((held) => planSector(held, goal, interrupted?.erasing.includes(held.sector.index)));
  for (const plan of plans)
    job.sector?.(plan.sector, plan.erase ? 'to-erase' : changesChip(plan) ? 'to-program' : 'right');
  const changes = plans.filter(changesChip);
  checkUnprotected(
    socket,
    changes.map(({ sector }) => sector),
  );
  const kept = combine(
    keptEarlier,
    changes.flatMap((plan) => plan.kept),
  );
  const summary = summarise(changes, imageSize(image) + imageSize(kept), chip, burner.board);
  job.planned?.(summary);
  return {
    summary,
    changes,
    kept,
    landmarks,
    journalKey,
    interrupted,
    needsBackup: fit !== 'certain',
    outdatedJournals: [journalKey, ...journals.keys()],
  };
}

async function programSectors(socket: Socket, changes: SectorPlan[], log: ChangeLog): Promise<void> {
  const { job } = socket;
  const image = changes.flatMap(({ toProgram }) => toProgram);
  const total = imageSize(image);
  const plansUnder = (block: Range): SectorPlan[] =>
    changes.filter(({ sector }) => sector.start < block.end && block.start < sector.end);
  let done = 0;
  if (total) job.progress('program', 0, total);
  await programImage(socket, image, {
    sent(block) {
      for (const { sector } of plansUnder(block)) log.mark(sector, 'programming');
    },
    done(block) {
      for (const { sector, toProgram } of plansUnder(block))
        if (block.end >= imageEnd(toProgram)) log.mark(sector, 'written');
      job.progress('program', (done += block.end - block.start), total);
    },
  });
}

/** Plans, backs up, erases, programs and reads back. Returns only if the chip was verified. */
export async function burn(
  socket: Socket,
  image: Image,
  store: BurnStore,
  options: { backup: boolean },
): Promise<BurnResult> {
  const log = new ChangeLog(socket);
  return log.guard(async () => {
    const plan = await planBurn(socket, image, store);
    const { changes, kept, interrupted, summary } = plan;
    log.backup = interrupted?.backup ?? null;
    if (changes.length) {
      const somethingToLose = !changes.every(({ data }) => isBlank(data));
      if (options.backup && somethingToLose && (plan.needsBackup || !log.backup)) {
        socket.job.progress('backup', 0, 0);
        const saved = await store.saveBackup(socket.chip, changes);
        if (log.backup) socket.job.note(`The half-burned sectors are saved too, in ${saved}.`);
        log.backup ??= saved;
      }
      const journal = makeJournal(changes, kept, plan.landmarks, log.backup, interrupted);
      const record = (erasing: number[]): Promise<void> => store.saveJournal(plan.journalKey, { ...journal, erasing });
      const toErase = changes.filter(({ erase }) => erase).map(({ sector }) => sector);
      await eraseSectors(socket, toErase, log, ({ index }) =>
        record([index, ...journal.erasing.filter((later) => later > index)]),
      );
      await record([]);
      await programSectors(socket, changes, log);
    }
    await verify(socket, combine(image, kept));
    await store.dropJournals(plan.outdatedJournals);
    return {
      verified: true,
      sectorsErased: summary.sectorsToErase,
      bytesProgrammed: summary.bytesToProgram,
      bytesVerified: summary.bytesToVerify,
      backup: log.backup,
      resumed: interrupted !== null,
      retries: socket.burner.retries,
    };
  });
}
