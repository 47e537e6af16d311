import { access, constants, open, stat } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { writeFile } from 'atomically';
import { formatSize } from './format';
import { InputError, messageOf } from './user-error';

// atomically would end the program on this signal, before a limit on the size of files could be explained.
process.on('SIGXFSZ', () => {});

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
};

export function errnoOf(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? '';
}

export function causeOf(error: unknown): string {
  return CAUSES[errnoOf(error)] ?? messageOf(error);
}

export function cannotRead(path: string, error: unknown): InputError {
  return new InputError('bad-file', `Cannot read ${path}: ${causeOf(error)}.`, 'Check the name and the folder.');
}

export function fileTooLarge(name: string, limit: number): InputError {
  return new InputError(
    'too-large',
    `${name} is larger than ${formatSize(limit)}, the most that Wirebench opens.`,
    'Check that it is the file you meant.',
  );
}

/** Reads a whole file, but never more than `limit` bytes, also from a pipe or a device that has no end. */
export async function readUserFile(path: string, limit: number): Promise<Buffer> {
  try {
    const file = await open(path);
    try {
      const stats = await file.stat();
      if (stats.size > limit) throw fileTooLarge(path, limit);
      if (stats.isFile()) return await file.readFile();
      const chunks: Buffer[] = [];
      let size = 0;
      for await (const chunk of file.createReadStream({ autoClose: false }) as AsyncIterable<Buffer>) {
        if ((size += chunk.length) > limit) throw fileTooLarge(path, limit);
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      await file.close();
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw cannotRead(path, error);
  }
}

export function cannotSave(path: string, cause: string): InputError {
  return new InputError('cannot-save', `Cannot save ${path}: ${cause}.`, 'Choose another place, or make room there.');
}

/** Renaming over a device such as /dev/null would replace it. */
async function checkReplaceable(path: string): Promise<void> {
  const existing = await stat(path).catch(() => null);
  if (existing?.isFile() === false) throw cannotSave(path, existing.isDirectory() ? CAUSES.EISDIR : 'it is not a file');
}

/** Fails now, rather than at the end of a long job, if the result could not be saved. */
export async function checkCanSave(path: string): Promise<void> {
  await checkReplaceable(path);
  await access(dirname(resolve(path)), constants.W_OK).catch((error: unknown) => {
    throw cannotSave(path, causeOf(error));
  });
}

/** The file is either whole or as it was before, also after a crash. Missing folders are made. */
export async function saveFile(path: string, data: Uint8Array | string): Promise<void> {
  await checkReplaceable(path);
  await writeFile(path, data, { timeout: 1000 }).catch((error: unknown) => {
    throw cannotSave(path, causeOf(error));
  });
}
