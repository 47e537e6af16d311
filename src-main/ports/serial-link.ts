import type { Clock } from '../common/clock';

export interface LinkListener {
  data(bytes: Uint8Array): void;
  /** The device went away. Not called for our own close. */
  lost(): void;
}

/** An open serial port, real or virtual. */
export interface SerialLink {
  readonly path: string;
  readonly clock: Clock;
  /** Opening the port may have reset the board, which is then in its bootloader for a moment. */
  readonly mayHaveReset: boolean;
  listen(listener: LinkListener): void;
  /** Queues the bytes. `taken` is called once the system has them all. A failure arrives as `lost` instead. */
  write(bytes: Uint8Array, taken?: () => void): void;
  /** Bytes that have not left within `drainMs`, by default at once, are dropped. */
  close(drainMs?: number): Promise<void>;
}
