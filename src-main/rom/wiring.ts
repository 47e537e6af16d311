// Which pin of each board goes to which pin of the chip. docs/wiring.md has the same table and its sources.
import { BOARDS, type Board, type BoardKey } from './boards';
import { CHIPS, type Chip } from './chips';
import { hasAddressLine, pinoutOf } from './pinouts';

export type WireKind = 'address' | 'data' | 'control' | 'power';

export interface Wire {
  signal: string;
  kind: WireKind;
  /** As printed on the board. */
  boardPin: string;
  /** The AVR's name for it. */
  avrPin: string | null;
  chipPins: number[];
  /** False for a line that this chip does without. */
  used: boolean;
  remark?: string;
}

export interface Wiring {
  board: BoardKey;
  name: string;
  wires: Wire[];
  /** The board's pins as they lie in two columns; '' leaves a gap. */
  columns: [left: string[], right: string[]];
  columnsCaption: string;
  chipName: string;
  /** Null if the chip's pinout is not known. */
  packageName: string | null;
  /** The signal on each pin of the package, from pin 1. */
  chipSignals: string[];
}

interface BoardPins {
  ports: { address: [string, string, string]; data: string };
  control: Record<'/CE' | '/OE' | '/WE', string>;
  label(port: string, bit: number): string;
  columns: [string, string];
  columnsCaption: string;
}

const TIED_HIGH = ['/RESET', 'VPP', '/PGM'];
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

export function wiringOf(board: BoardKey, chip: Chip = CHIPS[0]): Wiring {
  const pins = PINS[board];
  const pinout = pinoutOf(chip);
  const chipSignals = pinout?.signals ?? [];
  const wire = (signal: string, kind: WireKind, boardPin: string, avrPin: string | null, remark?: string): Wire => {
    const chipPins = chipSignals.flatMap((name, index) => (name === signal ? [index + 1] : []));
    const used = kind === 'address' ? hasAddressLine(chip, signal) : !pinout || chipPins.length > 0;
    return {
      signal,
      kind,
      boardPin,
      avrPin,
      chipPins: used ? chipPins : [],
      used,
      remark: used ? remark : 'Not on this chip',
    };
  };
  const line = (signal: string, kind: WireKind, port: string, bit: number, remark?: string): Wire =>
    wire(signal, kind, pins.label(port, bit), `P${port}${bit}`, remark);
  const supplies = [
    wire('VCC', 'power', '5V', null, '100 nF to ground at the chip'),
    ...TIED_HIGH.filter((signal) => chipSignals.includes(signal)).map((signal) =>
      wire(signal, 'power', '5V', null, 'Must not float'),
    ),
    wire(
      'GND',
      'power',
      'GND',
      null,
      chipSignals.filter((name) => name === 'GND').length > 1 ? 'Both pins' : undefined,
    ),
  ];
  return {
    board,
    name: BOARDS[board].name,
    wires: [
      ...Array.from({ length: 23 }, (_, bit) => line(`A${bit}`, 'address', pins.ports.address[bit >> 3], bit & 7)),
      ...Array.from({ length: 8 }, (_, bit) => line(`D${bit}`, 'data', pins.ports.data, bit)),
      ...Object.entries(pins.control).map(([signal, pin]) =>
        line(signal, 'control', pin[0], Number(pin[1]), signal === '/OE' ? undefined : 'Add 10 kΩ to 5 V'),
      ),
      ...supplies,
    ],
    columns: [pins.columns[0].split(' '), pins.columns[1].split(' ')],
    columnsCaption: pins.columnsCaption,
    chipName: chip.name,
    packageName: pinout?.name ?? null,
    chipSignals,
  };
}

/** Where a line can be probed. A board that is not one of ours has no known pins. */
export function pinsOf(line: string, board: Board, chip: Chip): { boardPin: string | null; chipPins: number[] } {
  const wire = wiringOf(board.key, chip).wires.find(({ signal }) => signal === line);
  return { boardPin: (board.id === BOARDS[board.key].id && wire?.boardPin) || null, chipPins: wire?.chipPins ?? [] };
}

/** As "A17 (Teensy++ 2.0 pin F1, TSOP-40 pin 3)". */
export function describeLine(line: string, board: Board, chip: Chip = CHIPS[0]): string {
  const { boardPin, chipPins } = pinsOf(line, board, chip);
  const ends = [
    boardPin && `${board.name} pin ${boardPin}`,
    chipPins.length && `${pinoutOf(chip)?.name} ${chipPins.length > 1 ? 'pins' : 'pin'} ${chipPins.join(' and ')}`,
  ].filter(Boolean);
  return ends.length ? `${line} (${ends.join(', ')})` : line;
}
