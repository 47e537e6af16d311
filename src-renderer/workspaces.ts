import Flame from '@lucide/svelte/icons/flame';
import Lightbulb from '@lucide/svelte/icons/lightbulb';
import Usb from '@lucide/svelte/icons/usb';
import BurnWorkspace from './burn/BurnWorkspace.svelte';
import HidWorkspace from './hid/HidWorkspace.svelte';
import LightsWorkspace from './lights/LightsWorkspace.svelte';

export const WORKSPACES = [
  { name: 'burn', label: 'Burn', Icon: Flame, View: BurnWorkspace },
  { name: 'hid', label: 'HID', Icon: Usb, View: HidWorkspace },
  { name: 'lights', label: 'Lights', Icon: Lightbulb, View: LightsWorkspace },
] as const;
