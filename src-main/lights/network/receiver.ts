/** Turns one protocol's packets into frames. It touches no socket and no clock. */
export interface Receiver {
  /** Null if the packet was used; otherwise why it was not. */
  receive(packet: Buffer, nowMs: number): string | null;
  /** The sender has paused: show the levels that were waiting for the rest of a frame. */
  flush(): void;
}

export type FrameHandler = (levels: Uint8Array) => void;

/** The frame that packets are filling in. A channel keeps its level until it is sent again. */
export class PendingFrame {
  private readonly levels: Uint8Array;
  private written = false;

  constructor(
    readonly channels: number,
    private readonly onFrame: FrameHandler,
  ) {
    this.levels = new Uint8Array(channels);
  }

  /** What lies past the last channel is left out. */
  write(offset: number, data: Uint8Array): void {
    if (offset >= this.channels) return;
    this.levels.set(data.subarray(0, this.channels - offset), offset);
    this.written = true;
  }

  show(): void {
    if (!this.written) return;
    this.written = false;
    this.onFrame(this.levels.slice());
  }
}
