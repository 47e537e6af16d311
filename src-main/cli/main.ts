#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { Connections, VIRTUAL_PORTS } from '../app/connections';
import { runDemo } from '../app/demo';
import { HidDevices } from '../app/hid/hid-devices';
import { findPlaces } from '../app/places';
import { InputError } from '../common/user-error';
import type { Context } from './context';
import { addFirmwareCommands } from './firmware';
import { addHidCommands } from './hid';
import { hidTable } from './hid-devices';
import { addLightsCommands } from './lights';
import { addRomCommands, romJob } from './rom';
import { table, Terminal } from './terminal';
import { addVirtualCommand } from './virtual';

const EXAMPLES = `
Examples:
  wirebench demo
  wirebench rom info game.sfc
  wirebench rom write game.sfc --port /dev/ttyACM0
  wirebench rom read -o dump.bin --port COM3 --json
  wirebench hid echo --device 1234:0001 --count 5000
  wirebench hid describe USBdsc.c
  wirebench lights play song.fseq --show porch.wirebench.json`;

function buildProgram(context: Context): Command {
  const { places, connections, hidDevices, terminal } = context;
  const program = new Command('wirebench')
    .description('A bench for people who solder their own boards.')
    .version(version)
    .option('--json', 'print the result as one JSON object')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError() {} })
    .addHelpText('after', EXAMPLES)
    .exitOverride();

  program
    .command('demo')
    .description('run each job on virtual devices')
    .action(async () => terminal.succeed(await runDemo(places, romJob(terminal), (text) => terminal.say(text))));

  program
    .command('ports')
    .description('list serial ports and HID devices, the virtual ones too')
    .action(async () => {
      const { ports: systemPorts, problem } = await connections.list();
      const ports = [...systemPorts, ...VIRTUAL_PORTS];
      const hid = await hidDevices.list();
      if (problem) terminal.note(problem);
      if (hid.problem) terminal.note(`${hid.problem.message} ${hid.problem.hint}`);
      const rows = ports.map(({ path, label, vendorId, productId }) => [
        path,
        vendorId ? `${vendorId}:${productId ?? ''}` : '',
        label === path ? '' : label,
      ]);
      terminal.succeed({ serial: ports, hid: hid.devices }, `Serial\n${table(rows)}\n\nHID\n${hidTable(hid.devices)}`);
    });

  addRomCommands(program, context);
  addHidCommands(program, context);
  addLightsCommands(program, context);
  addFirmwareCommands(program, context);
  addVirtualCommand(program, context);
  return program;
}

function usageError({ code, message }: CommanderError): InputError {
  const problem =
    code === 'commander.help'
      ? 'No command was given.'
      : message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase());
  return new InputError('bad-arguments', problem, 'Add --help to see what a command takes.');
}

async function main(): Promise<void> {
  const places = findPlaces(__dirname);
  // Looked for here, so that an error in the arguments is JSON too.
  const terminal = new Terminal(process.argv.includes('--json'));
  // A reader that has gone away must not stop a burn halfway.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  try {
    await buildProgram({
      places,
      terminal,
      connections: new Connections(places),
      hidDevices: new HidDevices(),
    }).parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) terminal.fail(error);
    else if (error.exitCode !== 0) terminal.fail(usageError(error));
  }
}

void main();
