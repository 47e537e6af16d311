// The boards that the receiver firmware is built for, and whether a controller's outputs fit one.
import { formatRuns, plural } from '../../common/format';
import { payloadLength } from '../show/layout';
import { outputName, type Controller, type Output } from '../show/show';

export type ReceiverBoardKey = 'uno' | 'mega';

export interface PortBit {
  /** The port's letter. */
  port: string;
  bit: number;
}

export interface ReceiverBoard {
  name: string;
  /** The most bytes in a frame. */
  maxPayload: number;
  usablePins: number[];
  pwmPins: number[];
  /** By Arduino pin number. The analog pins follow the digital ones. */
  portBits: PortBit[];
}

const SERIAL_PINS = [0, 1];

/** From runs such as "E01", a port's letter and its bits in the order of the pins. */
function pinsOf(runs: string): Pick<ReceiverBoard, 'usablePins' | 'portBits'> {
  const portBits = runs.split(' ').flatMap(([port, ...bits]) => bits.map((bit) => ({ port, bit: Number(bit) })));
  return { portBits, usablePins: [...portBits.keys()].filter((pin) => !SERIAL_PINS.includes(pin)) };
}

export const RECEIVER_BOARDS: Record<ReceiverBoardKey, ReceiverBoard> = {
  uno: {
    name: 'Arduino Uno',
    maxPayload: 1600,
    pwmPins: [3, 5, 6, 9, 10, 11],
    ...pinsOf('D01234567 B012345 C012345'),
  },
  mega: {
    name: 'Arduino Mega',
    maxPayload: 7200,
    pwmPins: [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 44, 45, 46],
    ...pinsOf('E0145 G5 E3 H3456 B4567 J10 H10 D3210 A01234567 C76543210 D7 G210 L76543210 B3210 F01234567 K01234567'),
  },
};

export function tooManyBytes(length: number, boardName: string, limit: number): string {
  const holds = `${plural(limit, 'byte')} (${plural(Math.floor(limit / 3), 'RGB pixel')})`;
  return `The outputs need ${plural(length, 'byte')} a frame, and the ${boardName} holds at most ${holds}.`;
}

function pinProblem(board: ReceiverBoard, type: Output['type'], pin: number): string | null {
  const usable = formatRuns(board.usablePins);
  if (SERIAL_PINS.includes(pin)) return `which carries the serial link; use pins ${usable}`;
  if (!board.usablePins.includes(pin)) return `which the ${board.name} does not have; use pins ${usable}`;
  if (type === 'dimmers' && !board.pwmPins.includes(pin))
    return `which has no PWM; the ${board.name} dims on pins ${formatRuns(board.pwmPins)}`;
  return null;
}

/** Each problem as a sentence. For the board 'other', only those that no board would put up with. */
export function checkReceiverLayout(controller: Controller): string[] {
  const board = controller.board === 'other' ? null : RECEIVER_BOARDS[controller.board];
  const problems: string[] = [];
  const length = payloadLength(controller);
  if (board && length > board.maxPayload) problems.push(tooManyBytes(length, board.name, board.maxPayload));
  const users = new Map<number, string>();
  controller.outputs.forEach((output, index) => {
    const name = `"${outputName(output, index)}"`;
    const pins = output.type === 'strip' ? [output.pin] : output.pins;
    if (output.type !== 'strip' && pins.length !== output.count)
      problems.push(`${name} needs ${plural(output.count, 'pin')}, and has ${pins.length}.`);
    for (const pin of pins) {
      const user = users.get(pin);
      const problem = user ? `which ${user} already uses` : board && pinProblem(board, output.type, pin);
      if (problem) problems.push(`${name} is on pin ${pin}, ${problem}.`);
      users.set(pin, user ?? name);
    }
  });
  return problems;
}
