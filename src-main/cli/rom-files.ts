import type { Command } from 'commander';
import { describeFile } from '../app/rom-wording';
import { checkCanSave, saveFile } from '../common/files';
import type { Image } from '../rom/image/image';
import { formatRomFile, loadRomFile, type ImageOptions, type RomFile } from '../rom/image/rom-file';
import { checkDifferentFiles, sizeOption, type Context } from './context';
import { table, type Terminal } from './terminal';

export const OUTPUT_HELP = 'binary, unless the name ends in .hex or .s19';

export type ImageArguments = ImageOptions;

export function withImage(command: Command): Command {
  return command
    .argument('<file>', 'binary, .sfc, .smc, Intel HEX or S-records')
    .option('--raw', "take the file's bytes as they are, a copier header too")
    .option('--offset <n>', 'add this to every address; may be negative', sizeOption);
}

async function load(terminal: Terminal, path: string, options: ImageOptions): Promise<RomFile> {
  const rom = await loadRomFile(path, options);
  for (const note of rom.info.notes) terminal.note(note);
  return rom;
}

/** Reads and checks the files at once. What to burn follows when the size of the chip is known. */
export async function loadImage(
  terminal: Terminal,
  path: string,
  options: ImageArguments,
): Promise<(chipSize: number) => Image> {
  const { image } = await load(terminal, path, options);
  return () => image;
}

export function addFileCommands(rom: Command, { terminal }: Context): void {
  withImage(rom.command('info'))
    .description('describe a ROM file')
    .action(async (file: string, options: ImageOptions) => {
      const { info } = await load(terminal, file, options);
      terminal.succeed(info, table(describeFile(info)));
    });

  withImage(rom.command('convert'))
    .description('save what "write" would burn')
    .requiredOption('-o, --output <file>', OUTPUT_HELP)
    .action(async (file: string, options: ImageOptions & { output: string }) => {
      const { output } = options;
      await checkDifferentFiles(file, output);
      await checkCanSave(output);
      const { image, info } = await load(terminal, file, options);
      await saveFile(output, formatRomFile(output, image));
      terminal.succeed({ file: output, size: info.size }, `Saved ${output}`);
    });
}
