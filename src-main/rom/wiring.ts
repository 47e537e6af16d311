// Which pin of each board goes to which pin of the chip. docs/wiring.md has the same table and its sources.
import { BOARDS, type BoardKey } from './boards';

export type WireKind = 'address' | 'data' | 'control' | 'power';

export interface Wire {
  signal: string;
  kind: WireKind;
  /** As printed on the board. */
  boardPin: string;
  /** The AVR's name for it. */
  avrPin: string | null;
  chipPins: number[];
  remark?: string;
}

export interface Wiring {
  board: BoardKey;
  name: string;
  wires: Wire[];
  /** The board's pins as they lie in two columns; '' leaves a gap. */
  columns: [left: string[], right: string[]];
  columnsCaption: string;
  /** The signal on each pin of the TSOP-40, from pin 1. */
  chipSignals: string[];
}

interface BoardPins {
  ports: { address: [string, string, string]; data: string };
  control: Record<'/CE' | '/OE' | '/WE', string>;
  label(port: string, bit: number): string;
  columns: [string, string];
  columnsCaption: string;
}

const CHIP_SIGNALS = (
  'A19 A18 A17 A16 A15 A14 A13 A12 /CE VCC NC /RESET A11 A10 A9 A8 A7 A6 A5 A4 ' +
  'A3 A2 A1 A0 D0 D1 D2 D3 GND GND VCC D4 D5 D6 D7 RY/BY /OE /WE A21 A20'
).split(' ');

const MEGA_BIT_0: Record<string, number> = { C: 37, G: 41, L: 49 };

const PINS: Record<BoardKey, BoardPins> = {
  teensy: {
    ports: { address: ['D', 'C', 'F'], data: 'B' },
    control: { '/CE': 'E7', '/OE': 'E6', '/WE': 'E1' },
    label: (port, bit) => `${port}${bit}`,
    columns: [
      'GND B7 D0 D1 D2 D3 D4 D5 D6 D7 E0 E1 C0 C1 C2 C3 C4 C5 C6 C7',
      '5V B6 B5 B4 B3 B2 B1 B0 E7 E6 GND REF F0 F1 F2 F3 F4 F5 F6 F7',
    ],
    columnsCaption: 'from above, USB at the top',
  },
  mega: {
    ports: { address: ['A', 'C', 'L'], data: 'F' },
    control: { '/CE': 'G0', '/OE': 'G1', '/WE': 'G2' },
    label: (port, bit) => (port === 'F' ? `A${bit}` : String(port === 'A' ? 22 + bit : MEGA_BIT_0[port] - bit)),
    columns: [
      '5V 22 24 26 28 30 32 34 36 38 40 42 44 46 48 50 52 GND  A0 A1 A2 A3',
      '5V 23 25 27 29 31 33 35 37 39 41 43 45 47 49 51 53 GND  A4 A5 A6 A7',
    ],
    columnsCaption: 'the double header, then analog in',
  },
};

function chipPinsOf(signal: string): number[] {
  return CHIP_SIGNALS.flatMap((name, index) => (name === signal ? [index + 1] : []));
}

export function wiringOf(board: BoardKey): Wiring {
  const pins = PINS[board];
  const line = (signal: string, kind: WireKind, port: string, bit: number, remark?: string): Wire => ({
    signal,
    kind,
    boardPin: pins.label(port, bit),
    avrPin: `P${port}${bit}`,
    chipPins: chipPinsOf(signal),
    remark,
  });
  const supply = (signal: string, boardPin: string, remark: string): Wire => ({
    signal,
    kind: 'power',
    boardPin,
    avrPin: null,
    chipPins: chipPinsOf(signal),
    remark,
  });
  return {
    board,
    name: BOARDS[board].name,
    wires: [
      ...Array.from({ length: 23 }, (_, bit) =>
        line(`A${bit}`, 'address', pins.ports.address[bit >> 3], bit & 7, bit === 22 ? 'Not on this chip' : undefined),
      ),
      ...Array.from({ length: 8 }, (_, bit) => line(`D${bit}`, 'data', pins.ports.data, bit)),
      ...Object.entries(pins.control).map(([signal, pin]) =>
        line(signal, 'control', pin[0], Number(pin[1]), signal === '/OE' ? undefined : 'Add 10 kΩ to 5 V'),
      ),
      supply('VCC', '5V', '100 nF to ground at the chip'),
      supply('/RESET', '5V', 'Must not float'),
      supply('GND', 'GND', 'Both pins'),
    ],
    columns: [pins.columns[0].split(' '), pins.columns[1].split(' ')],
    columnsCaption: pins.columnsCaption,
    chipSignals: CHIP_SIGNALS,
  };
}
