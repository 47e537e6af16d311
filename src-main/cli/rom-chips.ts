import type { Command } from 'commander';
import { formatSize } from '../common/format';
import { formatId, kindOf, searchChips } from '../rom/chips';
import type { Context } from './context';
import { table } from './terminal';

export function addChipsCommand(rom: Command, { terminal }: Context): void {
  rom
    .command('chips')
    .description('list the chips that Wirebench knows')
    .argument('[search...]', 'part of a name, maker, size, ID or kind')
    .action((words: string[]) => {
      const found = searchChips(words.join(' '));
      const rows = found.map((chip) => [
        chip.name,
        chip.maker,
        formatSize(chip.size),
        formatId(chip.manufacturerId, chip.deviceId),
        kindOf(chip),
      ]);
      const chips = found.map(({ layout, ...chip }) => ({ ...chip, sectors: layout }));
      terminal.succeed({ chips }, table([['Name', 'Maker', 'Size', 'ID', 'Kind'], ...rows]));
    });
}
