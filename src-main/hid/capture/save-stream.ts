import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm } from 'node:fs/promises';
import { checkCanSave, errnoOf } from '../../common/files';
import { InputError, messageOf } from '../../common/user-error';

export interface SavePlan {
  path: string;
  /** Where the text goes until it is whole. Whoever ends a thread that is saving must remove it. */
  partial: string;
}

export async function planSave(wanted: string): Promise<SavePlan> {
  await checkCanSave(wanted);
  // Renaming over a symbolic link would replace the link, not its file.
  const path = await realpath(wanted).catch(() => wanted);
  return { path, partial: `${path}.${randomUUID().slice(0, 8)}.part` };
}

/** Saves text that is too long to hold. The file is either whole or as it was before. */
export async function saveStream({ path, partial }: SavePlan, pieces: Iterable<string>): Promise<void> {
  try {
    const file = await open(partial, 'wx');
    try {
      for (const piece of pieces) await file.writeFile(piece);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    if (!/^E[A-Z]+$/.test(errnoOf(error))) throw error;
    const cause = errnoOf(error) === 'ENOSPC' ? 'the disk is full' : messageOf(error);
    throw new InputError('cannot-save', `Cannot save ${path}: ${cause}.`, 'Choose another place, or make room there.');
  }
}
