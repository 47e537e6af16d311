import { randomUUID } from 'node:crypto';
import { readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { saveFile } from '../common/files';
import { loadStored, saveStored } from '../common/stored-json';
import { messageOf, UserError } from '../common/user-error';
import type { Chip } from './chips';
import { formatSRecords } from './image/s-record';
import { JournalSchema, type Journal } from './journal';
import type { SectorContents } from './plan';

const BACKUP_VERSION = 1;

function cannotKeep(error: unknown): never {
  throw new UserError(
    'backup-failed',
    `The backup was not saved. ${messageOf(error)}`,
    'Make room there, or set WIREBENCH_HOME to another folder.',
  );
}

/** Backups, and the journals of unfinished burns, which are named after their image's hash. */
export class BurnStore {
  private readonly journals: string;

  constructor(private readonly folder: string) {
    this.journals = join(folder, 'unfinished');
  }

  /** S-records keep each sector at its address, have checksums, and open in other tools. */
  async saveBackup(chip: Chip, contents: SectorContents[]): Promise<string> {
    const time = new Date().toISOString().slice(0, 19).replaceAll(':', '');
    const path = join(this.folder, 'backups', `${time}Z-${chip.name}-${randomUUID().slice(0, 6)}.srec`);
    const image = contents.map(({ sector, data }) => ({ address: sector.start, data }));
    await saveFile(path, formatSRecords(image, `wirebench backup ${BACKUP_VERSION} ${chip.name}`)).catch(cannotKeep);
    return path;
  }

  async loadJournals(note: (text: string) => void): Promise<Map<string, Journal>> {
    const journals = new Map<string, Journal>();
    for (const name of await readdir(this.journals).catch(() => [])) {
      const journal = name.endsWith('.json') && (await loadStored(join(this.journals, name), JournalSchema, note));
      if (journal) journals.set(name.slice(0, -'.json'.length), journal);
    }
    return journals;
  }

  async saveJournal(key: string, journal: Journal): Promise<void> {
    await saveStored(join(this.journals, `${key}.json`), journal).catch(cannotKeep);
  }

  async dropJournals(keys: string[]): Promise<void> {
    await Promise.allSettled(keys.map((key) => rm(join(this.journals, `${key}.json`))));
  }
}
