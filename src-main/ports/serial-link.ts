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
  /** Queues the bytes. A failure arrives as `lost`. */
  write(bytes: Uint8Array): void;
  close(): Promise<void>;
}

export interface PortInfo {
  path: string;
  label: string;
  virtual: boolean;
  vendorId?: string;
  productId?: string;
}
