// What a sketch cannot do.
import { plural } from '../../common/format';
import { InputError } from '../../common/user-error';
import type { Controller } from '../show/show';
import type { Placed, SketchPlan } from './plan';

export interface SketchBoard {
  title: string;
  /** Defined by the compiler for this board's chip. */
  macro: string;
  ramBytes: number;
}

const SKETCH_BOARDS: Record<'uno' | 'mega', SketchBoard> = {
  uno: { title: 'Arduino Uno', macro: '__AVR_ATmega328P__', ramBytes: 2048 },
  mega: { title: 'Arduino Mega 2560', macro: '__AVR_ATmega2560__', ramBytes: 8192 },
};

/** What the sketch keeps in RAM beside the levels. The reserve is for the stack and a few variables. */
const RAM_BYTES = { reserve: 160, strip: 11, relay: 12, dimmer: 3, limitTable: 256 };
/** The UART divides this by a whole number. */
const TOP_BAUD = 2_000_000;
const BAUD_TOLERANCE = 0.025;

function lineCount(outputs: Placed[]): number {
  return outputs.reduce((sum, { output }) => sum + (output.type === 'strip' ? 1 : output.count), 0);
}

function roomForLevels({ ramBytes }: SketchBoard, plan: SketchPlan): number {
  return (
    ramBytes -
    RAM_BYTES.reserve -
    plan.header.length -
    lineCount(plan.strips) * RAM_BYTES.strip -
    lineCount(plan.relays) * RAM_BYTES.relay -
    lineCount(plan.dimmers) * RAM_BYTES.dimmer -
    (plan.limitMilliamps === null ? 0 : RAM_BYTES.limitTable)
  );
}

function baudError(baud: number): number {
  return Math.abs(TOP_BAUD / Math.max(1, Math.round(TOP_BAUD / baud)) / baud - 1);
}

/** Gives the controller's board, or throws if no sketch could work on it. */
export function checkSketch(controller: Controller, name: string, plan: SketchPlan): SketchBoard {
  const refusal = (problem: string, hint: string): InputError =>
    new InputError('bad-show', `${name}: ${problem}.`, hint);
  if (controller.board === 'other')
    throw refusal('a sketch can be made only for an Uno or a Mega', "Set the controller's board to one of them.");
  if (!plan.outputs.length) throw refusal('it has no outputs', 'Add a strip, relays or dimmers.');
  const board = SKETCH_BOARDS[controller.board];
  const room = roomForLevels(board, plan);
  if (plan.levelCount > room)
    throw refusal(
      `it has ${plural(plan.levelCount, 'channel')}, but the RAM of an ${board.title} holds ${room.toLocaleString('en-US')} in this sketch`,
      `Use fewer pixels${controller.board === 'uno' ? ', a Mega,' : ''} or a second controller.`,
    );
  if (baudError(plan.baud) > BAUD_TOLERANCE)
    throw refusal(
      `a 16 MHz board misses ${plan.baud} baud by ${(100 * baudError(plan.baud)).toFixed(1)} %, and ${100 * BAUD_TOLERANCE} % is the limit`,
      'Use 115200, 250000, 500000 or 1000000 baud.',
    );
  return board;
}
