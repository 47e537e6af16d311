import { CONFIGURATION_RULES } from './configuration';
import { DEVICE_RULES } from './device';
import { ENDPOINT_RULES } from './endpoint';
import { HID_RULES } from './hid';
import { LENGTH_RULES } from './length';
import type { UsbRule } from './rule';

export const USB_RULES: UsbRule[] = [
  ...LENGTH_RULES,
  ...DEVICE_RULES,
  ...CONFIGURATION_RULES,
  ...ENDPOINT_RULES,
  ...HID_RULES,
];
