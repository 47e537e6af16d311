import type { Clock } from '../common/clock';

export interface LinkListener {
  data(bytes: Uint8Array): void;
  /** The device went away. Not called for our own close. */
  lost(): void;
}

export interface OutputLines {
  dtr: boolean;
  rts: boolean;
  break: boolean;
}

export interface InputLines {
  cts: boolean;
  dsr: boolean;
  dcd: boolean;
}

/** Both reject with a UserError, also when their deadline passes. */
export interface Modem {
  /** Lines that are not named stay as they are. A port opens with DTR and RTS on. */
  set(lines: Partial<OutputLines>): Promise<void>;
  get(): Promise<InputLines>;
}

/** An open serial port, real or virtual. */
export interface SerialLink {
  readonly path: string;
  readonly clock: Clock;
  /** Opening the port may have reset the board, which is then in its bootloader for a moment. */
  readonly mayHaveReset: boolean;
  /** Absent where there are no such lines, as on a pty. */
  readonly modem?: Modem;
  listen(listener: LinkListener): void;
  /** Queues the bytes. `taken` is called once the system has them all. A failure arrives as `lost` instead. */
  write(bytes: Uint8Array, taken?: () => void): void;
  /** Bytes that have not left within `drainMs`, by default at once, are dropped. */
  close(drainMs?: number): Promise<void>;
}
