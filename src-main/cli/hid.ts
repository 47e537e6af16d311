import type { Command } from 'commander';
import type { Context } from './context';
import { addHidCaptureCommand } from './hid-capture';
import { addDescriptorCommands } from './hid-descriptors';
import { addDeviceCommands } from './hid-devices';
import { addEchoCommand } from './hid-echo';

export function addHidCommands(program: Command, context: Context): void {
  const hid = program.command('hid').description('test and explain USB HID devices');
  addEchoCommand(hid, context);
  addDeviceCommands(hid, context);
  addDescriptorCommands(hid, context);
  addHidCaptureCommand(hid, context);
}
