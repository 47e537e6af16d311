import type { ErrorReport } from '../../common/user-error';
import type { LineSettings } from '../../ports/line-settings';
import type { PortInfo } from '../../ports/port-info';
import type { SavedButton } from '../../terminal/typed-input';
import type { PacketsState } from './packets-contract';
import type { SessionState } from './session';
import type { Choices } from './terminal-settings';

export interface PortState {
  ports: PortInfo[];
  /** Where the chosen board is now. */
  port: string | null;
  /** That the board has moved, or cannot be told from another. */
  portNote: string | null;
  line: LineSettings;
  usualBauds: number[];
  maxBaud: number;
  session: SessionState;
}

/** Shown beside the box that it was typed into. */
export interface TypingProblem {
  error: ErrorReport;
  /** The characters at fault. */
  place: { start: number; end: number } | null;
}

/** All that the Terminal shows, but for its rows: those on screen are fetched. */
export interface TerminalState extends PortState {
  choices: Choices;
  buttons: SavedButton[];
  packets: PacketsState;
}
