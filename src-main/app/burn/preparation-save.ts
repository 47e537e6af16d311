import { existsSync } from 'node:fs';
import { basename, parse } from 'node:path';
import { readUserFile } from '../../common/files';
import { plural } from '../../common/format';
import type { Image } from '../../rom/image/image';
import { piecePaths, savePieces, wouldReplace } from '../../rom/prepare/save';
import type { DroppedFile } from '../calls';
import type { Shell } from '../shell';
import type { Recipe } from './chosen-file';

export const SAVE_FILTERS = [
  { name: 'Binary', extensions: ['bin', 'sfc'] },
  { name: 'Intel HEX', extensions: ['hex'] },
  { name: 'S-records', extensions: ['s19'] },
];

/** Where a dropped file lies is not known, so it is recognised by its contents. */
async function checkIsNot({ bytes }: DroppedFile, path: string): Promise<void> {
  const existing = await readUserFile(path, bytes.length).catch(() => null);
  if (existing?.equals(bytes)) throw wouldReplace(path);
}

/** Asks where, and gives the files that were saved: none if the user backs out. */
export async function savePrepared(shell: Shell, name: string, pieces: Image[], recipe: Recipe): Promise<string[]> {
  const chosen = await shell.chooseFileToSave(
    'Save the prepared ROM',
    `${parse(name).name}-prepared.bin`,
    SAVE_FILTERS,
  );
  if (!chosen) return [];
  const paths = recipe.choices.split ? piecePaths(chosen, pieces.length) : [chosen];
  const existing = paths.filter((path) => existsSync(path));
  const inputs: string[] = [];
  for (const { source } of [recipe, ...recipe.patches]) {
    if ('path' in source) inputs.push(source.path);
    else for (const path of existing) await checkIsNot(source, path);
  }
  // The dialog has asked only about the name that was typed.
  const unasked = existing.filter((path) => path !== chosen).map((path) => basename(path));
  const question = {
    message: `Replace ${plural(unasked.length, 'file')}?`,
    detail: unasked.join(', '),
    action: 'Replace',
  };
  if (unasked.length && !(await shell.confirm(question))) return [];
  await savePieces(pieces, paths, inputs);
  return paths;
}
