export const HID_FAULT_SWITCHES = {
  'no-reply': { label: 'Never replies' },
  shifted: { label: 'Replies shifted by a byte' },
  behind: { label: 'Replies one report behind' },
  partial: { label: 'Echoes only the first 8 bytes' },
  'stuck-bit': { label: 'Bit 3 stuck at 1' },
  stall: { label: 'Stalls after 50 reports' },
  lost: { label: 'Loses one reply in 100' },
  late: { label: 'One reply in 100 is 1.5 s late' },
  duplicated: { label: 'Sends one reply in 100 twice' },
  'out-of-order': { label: 'Swaps two replies in 100' },
  unplug: { label: 'Unplugs after 75 reports' },
} satisfies Record<string, { label: string }>;

export type HidFaultName = keyof typeof HID_FAULT_SWITCHES;

export const HID_FAULT_NAMES = Object.keys(HID_FAULT_SWITCHES) as HidFaultName[];
