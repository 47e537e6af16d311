export interface Pinout {
  /** As "TSOP-40". */
  name: string;
  /** The signal on each pin, from pin 1. */
  signals: string[];
}

const pinout = (name: string, left: string, right: string): Pinout => ({
  name,
  signals: `${left} ${right}`.split(' '),
});

export const TSOP_40 = pinout(
  'TSOP-40',
  'A19 A18 A17 A16 A15 A14 A13 A12 /CE VCC NC /RESET A11 A10 A9 A8 A7 A6 A5 A4',
  'A3 A2 A1 A0 D0 D1 D2 D3 GND GND VCC D4 D5 D6 D7 RY/BY /OE /WE A21 A20',
);

export function pinoutOf(chip: { size: number }): Pinout | null {
  return chip.size === 0x400000 ? TSOP_40 : null;
}
