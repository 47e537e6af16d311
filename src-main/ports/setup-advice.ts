// What to say of a board that lacks our firmware.
import { UserError, type ErrorReport } from '../common/user-error';
import { shellWord } from './host';
import { isVirtual } from './port-key';
import type { FirmwareBoard } from './port-info';

type Firmware = NonNullable<ErrorReport['setup']>['firmware'];

/** A link, and the board behind it if its USB IDs tell. */
export interface BoardLink {
  readonly path: string;
  board?: FirmwareBoard;
}

const RUNS_ON: Record<Firmware, FirmwareBoard[]> = { burner: ['mega', 'teensy'], lights: ['uno', 'mega'] };
const CODES: Record<Firmware, string> = { burner: 'no-burner', lights: 'no-receiver' };
const CALLED: Record<FirmwareBoard, string> = { teensy: 'a Teensy++ 2.0', mega: 'a Mega 2560', uno: 'an Uno' };

export function installCommand(firmware: Firmware, board: FirmwareBoard, port?: string): string {
  return `wirebench firmware install ${firmware} --board ${board}${port ? ` --port ${shellWord(port)}` : ''}`;
}

/** `first` is what to try before replacing the board's sketch. */
export function needsFirmware(firmware: Firmware, { path, board }: BoardLink, message: string, first = ''): UserError {
  const [usual, other] = RUNS_ON[firmware];
  const fail = (advice: string, details = {}): UserError =>
    new UserError(CODES[firmware], message, `${first} ${advice}`.trim(), details);
  if (isVirtual(path)) return fail('A virtual board keeps the firmware that it comes with.');
  if (board && board !== usual && board !== other)
    return fail(`The ${firmware} firmware runs on ${CALLED[usual]} or ${CALLED[other]}, not on this board.`);
  const setup = { firmware, port: path };
  const command = installCommand(firmware, board ?? usual, path);
  const advice = `To put the ${firmware} firmware on ${board ? 'it' : CALLED[usual]}, which replaces its sketch, run`;
  return board
    ? fail(`${advice}:\n${command}`, { setup, fix: command })
    : fail(`${advice} this, or with --board ${other} for ${CALLED[other]}:\n${command}`, { setup });
}

export function otherProtocol(firmware: Firmware, link: BoardLink, theirs: number, ours: number): UserError {
  const name = firmware === 'burner' ? 'burner' : 'receiver';
  const message = `The ${name} speaks protocol version ${theirs}, and this Wirebench speaks version ${ours}.`;
  return needsFirmware(firmware, link, message, theirs > ours ? 'Update Wirebench, or go back to its firmware.' : '');
}
