import { stat } from 'node:fs/promises';
import { extname } from 'node:path';
import { checkCanSave, saveFile } from '../../common/files';
import { InputError } from '../../common/user-error';
import type { Image } from '../image/image';
import { formatRomFile } from '../image/rom-file';

/** game.bin gives game-1.bin, game-2.bin and so on, with as many digits as it takes to sort them. */
export function piecePaths(path: string, count: number): string[] {
  const ending = extname(path);
  const number = (index: number): string => String(index + 1).padStart(String(count).length, '0');
  return Array.from(
    { length: count },
    (_, index) => `${path.slice(0, path.length - ending.length)}-${number(index)}${ending}`,
  );
}

async function identityOf(path: string): Promise<string | null> {
  const found = await stat(path, { bigint: true }).catch(() => null);
  return found && `${found.dev}:${found.ino}`;
}

export function wouldReplace(path: string): InputError {
  return new InputError('bad-arguments', `The output would replace ${path} itself.`, 'Give the output another name.');
}

/** Saves nothing unless every path can be written and none is one of the user's own files. */
export async function savePieces(pieces: Image[], paths: string[], inputs: string[]): Promise<void> {
  const own = await Promise.all(inputs.map(identityOf));
  for (const path of paths) {
    const identity = await identityOf(path);
    if (identity && own.includes(identity)) throw wouldReplace(inputs[own.indexOf(identity)]);
    await checkCanSave(path);
  }
  for (const [index, path] of paths.entries()) await saveFile(path, formatRomFile(path, pieces[index]));
}
