import type { FrameTiming } from './playback';

/** Holds the newest payload for one controller, and counts each frame once: as sent or as dropped. */
export class Mailbox {
  framesSent = 0;
  framesDropped = 0;
  /** Kept after it has gone, for repeats and for a controller that returns. */
  newest: Uint8Array | null = null;
  /** The newest has yet to go. */
  waiting = false;
  lastSent: Uint8Array | null = null;
  lastDueAt = Infinity;
  private uncounted = false;
  private onItsWay: { payload: Uint8Array; isFrame: boolean } | null = null;

  putFrame(payload: Uint8Array, { skipped, lastDueAt }: FrameTiming): void {
    this.lastDueAt = lastDueAt;
    this.dropWaitingFrame();
    this.framesDropped += skipped;
    this.newest = payload;
    this.waiting = this.uncounted = true;
  }

  /** The same frame, rendered anew. */
  revise(payload: Uint8Array): void {
    if (this.newest && !Buffer.compare(this.newest, payload)) return;
    this.newest = payload;
    this.waiting = true;
  }

  /** Goes even if the last frame was dark, and counts as no frame. */
  putBlackout(payload: Uint8Array): void {
    this.lastDueAt = Infinity;
    this.dropWaitingFrame();
    this.newest = payload;
    this.waiting = true;
  }

  repeat(): void {
    this.waiting = this.newest !== null;
  }

  /** Each payload that is taken must be settled before the next. */
  take(): Uint8Array | null {
    if (!this.waiting || !this.newest) return null;
    this.onItsWay = { payload: this.newest, isFrame: this.uncounted };
    this.waiting = this.uncounted = false;
    return this.newest;
  }

  settle(delivered: boolean): void {
    if (!this.onItsWay) return;
    const { payload, isFrame } = this.onItsWay;
    this.onItsWay = null;
    if (delivered) {
      this.lastSent = payload;
      if (isFrame) this.framesSent++;
    } else if (!this.waiting) {
      // Still the newest, so it gets another try.
      this.waiting = true;
      this.uncounted = isFrame;
    } else if (isFrame) this.framesDropped++;
  }

  private dropWaitingFrame(): void {
    if (this.uncounted) this.framesDropped++;
    this.uncounted = false;
  }
}
