import { reportOf, type ErrorReport } from '../../common/user-error';
import { loadRomFile, parseRomFile, type RomFile } from '../../rom/image/rom-file';
import type { FileSource } from '../calls';
import { describeFile } from '../rom-wording';
import type { FileView } from './burn-state';

/** The ROM file that the user chose, or why it cannot be used. */
export class ChosenFile {
  private constructor(
    readonly source: FileSource,
    readonly raw: boolean,
    readonly rom: RomFile | null,
    readonly error: ErrorReport | null,
  ) {}

  static async load(source: FileSource, raw = false): Promise<ChosenFile> {
    try {
      const rom =
        'path' in source ? await loadRomFile(source.path, { raw }) : parseRomFile(source.name, source.bytes, { raw });
      return new ChosenFile(source, raw, rom, null);
    } catch (error) {
      return new ChosenFile(source, raw, null, reportOf(error));
    }
  }

  get view(): FileView | null {
    if (!this.rom) return null;
    const { info } = this.rom;
    return {
      name: info.name,
      facts: describeFile(info),
      notes: info.notes,
      keepsCopierHeader: info.copierHeader ? this.raw : null,
    };
  }
}
