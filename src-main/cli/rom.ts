import type { Command } from 'commander';
import { isVirtual } from '../app/connections';
import { reportChip, RomService, type Target } from '../app/rom-service';
import {
  ALL_BLANK,
  describeBurn,
  describeChip,
  describeErase,
  describeFile,
  describeVerified,
} from '../app/rom-wording';
import { checkCanSave, saveFile } from '../common/files';
import { formatRuns, formatSize, hex } from '../common/format';
import { CHIPS } from '../rom/chips';
import type { EraseOptions } from '../rom/erase';
import { formatRomFile, loadRomFile, type ImageOptions, type RomFile } from '../rom/image/rom-file';
import { describePlan } from '../rom/plan';
import type { RomJob } from '../rom/rom-job';
import { checkDifferentFiles, sizeOption, type Context } from './context';
import { table, type Terminal } from './terminal';

const OUTPUT_HELP = 'binary, unless the name ends in .hex or .s19';

function withTarget(command: Command): Command {
  return command
    .requiredOption('-p, --port <port>', 'a serial path, virtual:teensy or virtual:mega')
    .option('--chip <name>', 'treat the chip as this one, whatever its ID');
}

function withImage(command: Command): Command {
  return command
    .argument('<file>', 'binary, .sfc, .smc, Intel HEX or S-records')
    .option('--raw', "take the file's bytes as they are, a copier header too")
    .option('--offset <n>', 'add this to every address; may be negative', sizeOption);
}

function withBackup(text: string, backup: string | null): string {
  return backup ? `${text}\nWhat it held before is in ${backup}` : text;
}

async function load(terminal: Terminal, path: string, options: ImageOptions): Promise<RomFile> {
  const rom = await loadRomFile(path, options);
  for (const note of rom.info.notes) terminal.note(note);
  return rom;
}

export function romJob(terminal: Terminal): RomJob {
  return {
    ...terminal.job(),
    identified: (identity) => terminal.remark(`Chip: ${describeChip(reportChip(identity))}`),
    planned: (plan) => terminal.remark(`Plan: ${describePlan(plan)}`),
  };
}

function addChipCommands(rom: Command, { connections, places, terminal }: Context): void {
  const roms = new RomService(connections, places.home);
  rom.hook('preAction', (_, command) => {
    const { port } = command.opts<Partial<Target>>();
    if (port && isVirtual(port))
      terminal.note('This is a virtual board. Its chip starts blank and lasts for this one command.');
  });

  withTarget(withImage(rom.command('write')))
    .description('back up, erase what is needed, program, and read back')
    .option('--no-backup', 'do not save what is overwritten')
    .option('--dry-run', 'show the plan and change nothing')
    .action(async (file: string, options: Target & ImageOptions & { backup: boolean; dryRun?: boolean }) => {
      const { image } = await load(terminal, file, options);
      if (options.dryRun)
        return terminal.succeed({ plan: await roms.plan(options, image, romJob(terminal)) }, 'Nothing was changed.');
      const result = await roms.write(options, image, options, romJob(terminal));
      terminal.succeed(result, withBackup(`Verified. ${describeBurn(result)}`, result.backup));
    });

  withTarget(withImage(rom.command('verify')))
    .description('compare the chip with a file')
    .action(async (file: string, options: Target & ImageOptions) => {
      const result = await roms.verify(options, (await load(terminal, file, options)).image, romJob(terminal));
      terminal.succeed(result, `Verified. ${describeVerified(result.bytesVerified)}`);
    });

  withTarget(rom.command('read'))
    .description("save the chip's contents")
    .requiredOption('-o, --output <file>', OUTPUT_HELP)
    .option('--offset <n>', 'where to begin', sizeOption)
    .option('--size <n>', 'how much to read', sizeOption)
    .action(async (options: Target & { output: string; offset?: number; size?: number }) => {
      const result = await roms.read(options, options.output, options, romJob(terminal));
      terminal.succeed(result, `Saved ${formatSize(result.size)} to ${result.file}`);
    });

  withTarget(rom.command('erase'))
    .description('back up and erase every sector that is not blank')
    .option('--no-backup', 'do not save what is erased')
    .option('--whole-chip', "use the chip's own erase command: about 64 s, and it cannot be stopped")
    .action(async (options: Target & EraseOptions) => {
      const result = await roms.erase(options, options, romJob(terminal));
      terminal.succeed(result, withBackup(describeErase(result), result.backup));
    });

  withTarget(rom.command('blank'))
    .description('check that the chip is blank')
    .action(async (options: Target) =>
      terminal.succeed(await roms.checkBlank(options, romJob(terminal)), `Blank. ${ALL_BLANK}`),
    );

  withTarget(rom.command('id'))
    .description('identify the chip')
    .action(async (options: Target) => {
      const result = await roms.identify(options, terminal.job());
      const protection = formatRuns(result.protectedSectors) || 'none';
      terminal.succeed(
        result,
        table([
          ['Chip', describeChip(result.chip)],
          ['Protected sectors', protection],
          ['Burner', result.board],
        ]),
      );
    });
}

function addFileCommands(rom: Command, { terminal }: Context): void {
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

  rom
    .command('chips')
    .description('list the chips that Wirebench knows')
    .action(() => {
      const rows = CHIPS.map((chip) => [
        chip.name,
        chip.maker,
        formatSize(chip.size),
        `${hex(chip.manufacturerId, 2)}/${hex(chip.deviceId, 2)}`,
      ]);
      const chips = CHIPS.map(({ name, maker, size, manufacturerId, deviceId, layout }) => ({
        name,
        maker,
        size,
        manufacturerId,
        deviceId,
        sectors: layout,
      }));
      terminal.succeed({ chips }, table([['Name', 'Maker', 'Size', 'ID'], ...rows]));
    });
}

export function addRomCommands(program: Command, context: Context): void {
  const rom = program.command('rom').description('burn, read and check a parallel flash ROM');
  addChipCommands(rom, context);
  addFileCommands(rom, context);
}
