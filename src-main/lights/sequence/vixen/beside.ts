import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';

const folded = (name: string): string => name.normalize().toLowerCase();

/**
 * Follows `names` down from a folder to a file, in any letter case, as the Windows that wrote them would. Only a
 * folder's own entries match, so a name from a sequence cannot lead elsewhere.
 */
export async function findFile(folder: string, ...names: string[]): Promise<string | null> {
  let path = folder;
  for (const name of names) {
    const entries = await readdir(path).catch((): string[] => []);
    const entry = entries.includes(name) ? name : entries.find((candidate) => folded(candidate) === folded(name));
    if (entry === undefined) return null;
    path = join(path, entry);
  }
  return (await stat(path).catch(() => null))?.isFile() ? path : null;
}
