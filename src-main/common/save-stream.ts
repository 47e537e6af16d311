import { randomUUID } from 'node:crypto';
import { open, realpath, rename, rm } from 'node:fs/promises';
import { cannotSave, causeOf, checkCanSave, errnoOf } from './files';

export interface SavePlan {
  path: string;
  /** Where the data goes until it is whole. Whoever ends a thread that is saving must remove it. */
  partial: string;
}

export async function planSave(wanted: string): Promise<SavePlan> {
  await checkCanSave(wanted);
  // Renaming over a symbolic link would replace the link, not its file.
  const path = await realpath(wanted).catch(() => wanted);
  return { path, partial: `${path}.${randomUUID().slice(0, 8)}.part` };
}

type Piece = string | Uint8Array;

/** Saves what is too long to hold. The file is either whole or as it was before. */
export async function saveStream(
  { path, partial }: SavePlan,
  pieces: Iterable<Piece> | AsyncIterable<Piece>,
): Promise<void> {
  try {
    const file = await open(partial, 'wx');
    try {
      for await (const piece of pieces) await file.writeFile(piece);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    if (!/^E[A-Z]+$/.test(errnoOf(error))) throw error;
    throw cannotSave(path, causeOf(error));
  }
}
