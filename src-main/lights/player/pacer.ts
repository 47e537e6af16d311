// Moves payloads from a mailbox to one open link, no faster than the wire and the board take them.
import type { Clock } from '../../common/clock';
import { RECEIVER_SILENCE_MS } from '../receiver/session';
import type { Mailbox } from './mailbox';
import type { Sender } from './sender';
import { Alarm, INSTANT_MS, sleep, within } from './timing';

export interface PacerListener {
  delivered(): void;
  stalled(): void;
  /** It has been stalled for so long that only opening the port again may help. */
  stuck(): void;
  failed(error: unknown): void;
}

/** Two repeats may be lost before our receiver goes dark. WLED gives up after 2.5 s. */
const REPEAT_MS = Math.min(1000, RECEIVER_SILENCE_MS / 3);
const STALLED_MS = 1000;
const STUCK_MS = 3000;

export class Pacer {
  private readonly next: Alarm;
  private readonly watchdog: Alarm;
  private busy = false;
  private startedAt = -Infinity;
  private spacingMs = 0;
  /** Something has been sent, and nothing delivered since. */
  private owed = false;
  private stalled = false;
  private over = false;
  private waiters: (() => void)[] = [];

  constructor(
    private readonly mailbox: Mailbox,
    private readonly send: Sender,
    private readonly clock: Clock,
    private readonly listener: PacerListener,
  ) {
    this.next = new Alarm(clock);
    this.watchdog = new Alarm(clock);
  }

  /** To be called when the mailbox has something new. */
  pump(): void {
    if (this.over || this.busy) return;
    if (!this.mailbox.waiting) {
      this.release();
      return this.next.at(this.startedAt + REPEAT_MS, () => {
        this.mailbox.repeat();
        if (this.mailbox.waiting) this.pump();
      });
    }
    if (this.freeInMs > INSTANT_MS) return this.next.after(this.freeInMs, () => this.pump());
    // The last frame is never dropped, so one that started just before it would make it a whole frame late.
    const untilLast = this.mailbox.lastDueAt - this.clock.now();
    if (untilLast > 0 && untilLast < this.spacingMs / 2) return this.next.after(this.spacingMs / 2, () => this.pump());
    this.next.clear();
    const payload = this.mailbox.take();
    if (payload) this.transmit(payload).catch((error: unknown) => this.listener.failed(error));
  }

  /** Resolves when the newest payload has been delivered, or the link has stalled. */
  caughtUp(): Promise<void> {
    if (this.over || this.stalled || !(this.busy || this.mailbox.waiting)) return Promise.resolve();
    return new Promise((resolve) => this.waiters.push(resolve));
  }

  /** Delivers what waits, lets it cross the wire, and ends. False if the link did not take it in time. */
  async finish(): Promise<boolean> {
    // A stalled link gets its chance too: it may be just coming back.
    const delivered = new Promise<void>((resolve) => this.waiters.push(resolve));
    this.pump();
    if (!this.over) await within(this.clock, 2 * this.spacingMs + STALLED_MS, delivered);
    const done = !this.busy && !this.mailbox.waiting;
    this.cancel();
    if (done) await sleep(this.clock, this.freeInMs);
    return done;
  }

  cancel(): void {
    this.over = true;
    this.next.clear();
    this.watchdog.clear();
    this.mailbox.settle(false);
    this.release();
  }

  private get freeInMs(): number {
    return this.startedAt + this.spacingMs - this.clock.now();
  }

  private async transmit(payload: Uint8Array): Promise<void> {
    this.busy = true;
    this.startedAt = this.clock.now();
    const sending = this.send(payload);
    this.spacingMs = sending.spacingMs;
    if (!this.owed) this.watchdog.after(this.spacingMs + STALLED_MS, () => this.stall());
    this.owed = true;
    const delivered = await sending.delivered;
    if (this.over) return;
    this.busy = false;
    this.mailbox.settle(delivered);
    if (delivered) {
      this.owed = this.stalled = false;
      this.watchdog.clear();
      this.listener.delivered();
    }
    this.pump();
  }

  private stall(): void {
    this.stalled = true;
    this.watchdog.after(STUCK_MS, () => this.listener.stuck());
    this.release();
    this.listener.stalled();
  }

  private release(): void {
    for (const resolve of this.waiters.splice(0)) resolve();
  }
}
