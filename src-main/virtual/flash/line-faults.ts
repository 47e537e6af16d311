// What bad joints do to the levels between the board and the chip.
import { seededRandom } from '../../common/random';
import { CE, OE, WE } from './flash-pins';

/**
 * A cut line is `open` if the chip's pin settles high, and `floating` if it picks up a new level each time. A `loose`
 * one misses an edge now and then, and keeps its last level until the next.
 */
export const LINE_FAULTS = ['high', 'low', 'open', 'floating', 'loose'] as const;

/** Of two outputs that are shorted together, low wins in `and`, and high in `or`. */
export type LineFault =
  { line: string; kind: (typeof LINE_FAULTS)[number] } | { line: string; kind: 'and' | 'or'; other: string };

export interface Levels {
  address: number;
  data: number;
  control: number;
}

interface Place {
  bus: keyof Levels;
  mask: number;
}

const PLACES = new Map<string, Place>([
  ...Array.from({ length: 23 }, (_, bit) => [`A${bit}`, { bus: 'address', mask: 1 << bit }] as const),
  ...Array.from({ length: 8 }, (_, bit) => [`D${bit}`, { bus: 'data', mask: 1 << bit }] as const),
  ['/CE', { bus: 'control', mask: CE }],
  ['/OE', { bus: 'control', mask: OE }],
  ['/WE', { bus: 'control', mask: WE }],
]);
const LOOSE_CHANCE = 0.1;

function placeOf(line: string): Place {
  const place = PLACES.get(line);
  if (!place) throw new Error(`no line is called ${line}`);
  return place;
}

function isHigh(levels: Levels, { bus, mask }: Place): boolean {
  return (levels[bus] & mask) !== 0;
}

function put(levels: Levels, { bus, mask }: Place, high: boolean): void {
  levels[bus] = high ? levels[bus] | mask : levels[bus] & ~mask;
}

/** A data line that nothing drives follows the line that it touches. */
function short(levels: Levels, kind: 'and' | 'or', ends: [Place, Place], dataDriven: boolean): void {
  const driven = ends.filter(({ bus }) => dataDriven || bus !== 'data');
  if (!driven.length) return;
  const high = kind === 'and' ? driven.every((end) => isHigh(levels, end)) : driven.some((end) => isHigh(levels, end));
  for (const end of ends) put(levels, end, high);
}

/** Reads "A17=low", "OE=open" or "A4-A5=and". */
export function parseLineFault(text: string): LineFault | null {
  const [, names = '', kind] = /^([^=]+)=(\w+)$/.exec(text.toLowerCase()) ?? [];
  const lines = names.split('-').map((name) => name.toUpperCase().replace(/^(?=.E$)/, '/'));
  if (!lines.every((line) => PLACES.has(line))) return null;
  const [line, other] = lines;
  if (kind === 'and' || kind === 'or') return lines.length === 2 && line !== other ? { line, kind, other } : null;
  const alone = LINE_FAULTS.find((known) => known === kind);
  return alone && lines.length === 1 ? { line, kind: alone } : null;
}

export class FaultyLines {
  private readonly random: () => number;
  /** The level on the chip's side of each line that is not always joined. */
  private readonly cutOff = new Map<string, boolean>();
  private before: Levels = { address: -1, data: -1, control: -1 };

  constructor(seed = 1) {
    this.random = seededRandom(seed);
  }

  /** What the chip sees after the board has set the bus that is `changed`. */
  toChip(faults: LineFault[], board: Levels, dataDriven: boolean, changed: keyof Levels): Levels {
    const levels = { ...board };
    for (const fault of faults) {
      const { line, kind } = fault;
      const place = placeOf(line);
      if ('other' in fault) short(levels, fault.kind, [place, placeOf(fault.other)], dataDriven);
      else if (kind === 'floating' || kind === 'loose') {
        if (place.bus === changed && kind === 'floating') this.cutOff.set(line, this.random() < 0.5);
        else if (
          kind === 'loose' &&
          isHigh(board, place) !== isHigh(this.before, place) &&
          this.random() >= LOOSE_CHANCE
        )
          this.cutOff.set(line, isHigh(board, place));
        put(levels, place, this.cutOff.get(line) ?? true);
      } else put(levels, place, kind !== 'low');
    }
    this.before = board;
    return levels;
  }

  /** What the board reads. `board.data` has the lines' levels while nothing drives them; `fromChip` is -1 then. */
  toBoard(faults: LineFault[], board: Levels, fromChip: number): number {
    const levels = { ...board, data: fromChip < 0 ? board.data : fromChip };
    for (const fault of faults) {
      const { line, kind } = fault;
      const place = placeOf(line);
      if ('other' in fault) short(levels, fault.kind, [place, placeOf(fault.other)], fromChip >= 0);
      else if (place.bus !== 'data') continue;
      else if (kind === 'high' || kind === 'low') put(levels, place, kind === 'high');
      else if (kind === 'open') put(levels, place, isHigh(board, place));
      else if (kind === 'floating') put(levels, place, isHigh(board, place) || this.random() < 0.5);
      else if (this.random() < LOOSE_CHANCE) put(levels, place, isHigh(board, place));
    }
    return levels.data;
  }
}
