import Flame from '@lucide/svelte/icons/flame';
import Lightbulb from '@lucide/svelte/icons/lightbulb';
import SquareTerminal from '@lucide/svelte/icons/square-terminal';
import Usb from '@lucide/svelte/icons/usb';
import BurnWorkspace from './burn/BurnWorkspace.svelte';
import HidWorkspace from './hid/HidWorkspace.svelte';
import LightsWorkspace from './lights/LightsWorkspace.svelte';
import TerminalWorkspace from './terminal/TerminalWorkspace.svelte';

export const WORKSPACES = [
  { name: 'burn', label: 'Burn', Icon: Flame, View: BurnWorkspace },
  { name: 'hid', label: 'HID', Icon: Usb, View: HidWorkspace },
  { name: 'lights', label: 'Lights', Icon: Lightbulb, View: LightsWorkspace },
  { name: 'terminal', label: 'Terminal', Icon: SquareTerminal, View: TerminalWorkspace },
] as const;
