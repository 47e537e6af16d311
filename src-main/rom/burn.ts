import { noteIfMirrored } from './aliases';
import type { BurnStore } from './burn-store';
import { ChangeLog } from './change-log';
import type { Sector } from './chips';
import { eraseSectors } from './erase';
import { checkUnprotected, confirmStillThere } from './identify';
import { combine, isBlank, type Image } from './image/image';
import { checkFits } from './image/rom-file';
import { readSectors, sectorsUnder } from './inspect';
import { hasSameLandmarks, imageHash, keptImage, makeJournal, readLandmarks, recognise, type Journal } from './journal';
import { changesChip, planSector, summarise, type PlanSummary, type SectorPlan } from './plan';
import { programSectors } from './program-sectors';
import type { Socket } from './rom-job';
import { chooseChecks, countChecks, verify, type Checked } from './verify';

export const VERIFY_MODES = ['written', 'full'] as const;

export interface PlanOptions {
  /** By default only the sectors that are written are read back, and the board sums the others. */
  verify?: (typeof VERIFY_MODES)[number];
}

export interface BurnOptions extends PlanOptions {
  backup: boolean;
  /** Whether the user has named the chip. */
  named?: boolean;
}

export interface BurnResult {
  verified: true;
  sectorsErased: number;
  bytesProgrammed: number;
  bytesVerified: number;
  checked: Checked;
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
  /** The sectors to read back; null for all. */
  toReadBack: Sector[] | null;
  landmarks: string[];
  journalKey: string;
  interrupted: Journal | null;
  /** False if the interrupted burn's backup already has all that could be lost. */
  needsBackup: boolean;
  /** Journals of this chip that a finished burn makes pointless. */
  outdatedJournals: string[];
}

/** Reads the chip and decides what to do. Changes nothing. */
export async function planBurn(
  socket: Socket,
  image: Image,
  store: BurnStore,
  options: PlanOptions = {},
): Promise<BurnPlan> {
  const { chip, burner, job } = socket;
  checkFits(image, chip.size, `the ${chip.name}`);
  const full = options.verify === 'full';
  const contents = await readSectors(socket, sectorsUnder(image, socket), 'plan', full ? [] : image);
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
  // What an interrupted burn wrote has never been read back.
  const written = new Set([
    ...changes.map(({ sector }) => sector.index),
    ...(interrupted?.sectors.map(({ index }) => index) ?? []),
  ]);
  const toReadBack = full ? null : socket.sectors.filter(({ index }) => written.has(index));
  const checks = countChecks(chooseChecks(socket, combine(image, kept), toReadBack));
  const summary = summarise(changes, checks, chip, burner.board);
  job.planned?.(summary);
  return {
    summary,
    changes,
    kept,
    toReadBack,
    landmarks,
    journalKey,
    interrupted,
    needsBackup: fit !== 'certain',
    outdatedJournals: [journalKey, ...journals.keys()],
  };
}

/** Plans, backs up, erases, programs and reads back. Returns only if the chip was verified. */
export async function burn(socket: Socket, image: Image, store: BurnStore, options: BurnOptions): Promise<BurnResult> {
  const log = new ChangeLog(socket);
  return log.guard(async () => {
    const plan = await planBurn(socket, image, store, options);
    const { changes, kept, interrupted, summary } = plan;
    const goal = combine(image, kept);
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
      await programSectors(socket, changes, log, { goal, named: options.named });
    }
    const checked = await verify(socket, goal, plan.toReadBack);
    if (!summary.bytesToProgram) noteIfMirrored(socket, image);
    await store.dropJournals(plan.outdatedJournals);
    return {
      verified: true,
      sectorsErased: summary.sectorsToErase,
      bytesProgrammed: summary.bytesToProgram,
      bytesVerified: summary.bytesToVerify,
      checked,
      backup: log.backup,
      resumed: interrupted !== null,
      retries: socket.burner.retries,
    };
  });
}
