import { readFile, rename } from 'node:fs/promises';
import * as v from 'valibot';
import { errnoOf, saveFile } from './files';
import { decodeText } from './text';

/**
 * Reads a file that Wirebench itself stored; null if there is none.
 * One that is damaged, or of a later version, is set aside and never overwritten.
 */
export async function loadStored<Schema extends v.GenericSchema>(
  path: string,
  schema: Schema,
  note: (text: string) => void,
): Promise<v.InferOutput<Schema> | null> {
  try {
    return v.parse(schema, JSON.parse(decodeText(await readFile(path))));
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes(errnoOf(error))) return null;
    const aside = `${path}.unreadable-${Date.now()}`;
    const kept = await rename(path, aside).then(
      () => ` It is kept as ${aside}.`,
      () => '',
    );
    note(`${path} is damaged, or from a later Wirebench.${kept}`);
    return null;
  }
}

export async function saveStored(path: string, value: { version: number }): Promise<void> {
  await saveFile(path, `${JSON.stringify(value, null, 2)}\n`);
}
