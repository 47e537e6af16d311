import { UserError } from '../common/user-error';
import type { Line } from './line';

const TICK_MS = 50;

/** Lets a job wait on a line, while it learns at once of a cancel or of the port's end. */
export class Watch {
  /** Why the port is no longer open as it was. */
  ended: UserError | null = null;
  private wakeUp = (): void => {};
  private readonly unsubscribe: () => void;
  private readonly ticker = setInterval(() => this.wake(), TICK_MS);

  constructor(
    line: Line,
    private readonly signal: AbortSignal,
    received?: (bytes: Uint8Array) => void,
  ) {
    signal.addEventListener('abort', this.wake);
    const end = (reason: UserError): void => {
      this.ended ??= reason;
      this.wake();
    };
    this.unsubscribe = line.subscribe({
      received,
      ended: end,
      // The system drops the bytes that are on their way when the rate changes.
      reopened: () => end(new UserError('line-changed', 'The baud rate was changed.', 'Start again at the new rate.')),
    });
  }

  readonly wake = (): void => this.wakeUp();

  get interrupted(): boolean {
    return this.signal.aborted || this.ended !== null;
  }

  /** Asks `done` on each wake and many times a second. False if interrupted first. One wait at a time. */
  async until(done: () => boolean): Promise<boolean> {
    while (!this.interrupted) {
      if (done()) return true;
      await new Promise<void>((resolve) => (this.wakeUp = resolve));
    }
    return false;
  }

  /** Waits for the work, calling `meanwhile` as `until` does. Undefined if interrupted first. */
  async during<Result>(work: Promise<Result>, meanwhile?: () => void): Promise<Result | undefined> {
    let settled = false;
    const settle = (): void => {
      settled = true;
      this.wake();
    };
    work.then(settle, settle);
    const finished = await this.until(() => {
      if (!settled) meanwhile?.();
      return settled;
    });
    return finished ? work : undefined;
  }

  async pause(ms: number): Promise<boolean> {
    const end = performance.now() + ms;
    const timer = setTimeout(this.wake, Math.ceil(ms) + 1);
    return this.until(() => performance.now() >= end).finally(() => clearTimeout(timer));
  }

  stop(): void {
    clearInterval(this.ticker);
    this.signal.removeEventListener('abort', this.wake);
    this.unsubscribe();
  }
}
