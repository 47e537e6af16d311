import { Option, type Command } from 'commander';
import { isVirtual } from '../app/connections';
import { checkCanSave, saveFile } from '../common/files';
import type { SerialLink } from '../ports/serial-link';
import { overlay } from '../rom/image/image';
import { checkFits, loadRomFile } from '../rom/image/rom-file';
import { FAULT_NAMES, type FaultName } from '../virtual/burner-faults';
import type { Context } from './context';

/** After the input has ended, the board may go on answering until it has been silent for this long. */
const LINGER_MS = 1000;

function serveOnStandardStreams(link: SerialLink): Promise<void> {
  return new Promise((resolve) => {
    let linger: NodeJS.Timeout | undefined;
    link.listen({
      data(bytes) {
        process.stdout.write(bytes);
        linger?.refresh();
      },
      lost: resolve,
    });
    process.stdin.on('data', (bytes: Buffer) => link.write(bytes));
    process.stdin.on('end', () => (linger = setTimeout(resolve, LINGER_MS))).on('error', () => resolve());
    process.stdout.on('error', () => resolve());
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

export function addVirtualCommand(program: Command, { connections }: Context): void {
  program
    .command('virtual')
    .description('serve a virtual board on standard input and output, for socat to put on a pty')
    .argument('<name>', 'teensy or mega')
    .option('--load <file>', 'what the chip holds at the start')
    .option('--save <file>', "where the chip's memory goes at the end, as binary")
    .addOption(new Option('--fault <name...>', 'switch faults on').choices(FAULT_NAMES))
    .action(async (name: string, options: { load?: string; save?: string; fault?: FaultName[] }) => {
      const burner = connections.virtualBurner(isVirtual(name) ? name : `virtual:${name}`);
      if (options.save) await checkCanSave(options.save);
      if (options.load) {
        const { image } = await loadRomFile(options.load);
        checkFits(image, burner.memory.length, 'the virtual chip');
        overlay(burner.memory, 0, image);
      }
      burner.setFaults(options.fault ?? []);
      const link = burner.open();
      await serveOnStandardStreams(link);
      await link.close();
      process.stdin.destroy();
      if (options.save) await saveFile(options.save, new Uint8Array(burner.memory));
    });
}
