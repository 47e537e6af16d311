import { systemClock, type Clock } from '../../common/clock';

const neverNotified = new Int32Array(new SharedArrayBuffer(4));

/**
 * Node's timers count whole milliseconds. This one wakes a little early and sleeps through the rest, which holds the
 * thread for a millisecond or so but costs no processor time. So it is for the frames alone.
 */
export const preciseClock: Clock = {
  now: () => systemClock.now(),
  after(ms, callback) {
    const due = systemClock.now() + ms;
    return systemClock.after(Math.max(0, ms - 1), () => {
      const left = due - systemClock.now();
      if (left > 0) Atomics.wait(neverNotified, 0, 0, left);
      callback();
    });
  },
};

/** Less than any timer can tell, and more than the rounding of a sum of times. */
export const INSTANT_MS = 1e-3;

/** One call at a time of the clock, never early. Setting it again replaces the call. */
export class Alarm {
  private cancel: (() => void) | null = null;

  constructor(private readonly clock: Clock) {}

  at(time: number, callback: () => void): void {
    this.clear();
    this.cancel = this.clock.after(Math.max(0, time - this.clock.now()), () => {
      if (time - this.clock.now() > INSTANT_MS / 2) return this.at(time, callback);
      this.cancel = null;
      callback();
    });
  }

  after(ms: number, callback: () => void): void {
    this.at(this.clock.now() + ms, callback);
  }

  clear(): void {
    this.cancel?.();
    this.cancel = null;
  }
}

export function whenAborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    if (signal.aborted) resolve();
    else signal.addEventListener('abort', () => resolve(), { once: true });
  });
}

/** Ends early, without an error, when the signal aborts. */
export function sleep(clock: Clock, ms: number, signal?: AbortSignal): Promise<void> {
  if (ms <= 0 || signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const alarm = new Alarm(clock);
    const wake = (): void => {
      alarm.clear();
      signal?.removeEventListener('abort', wake);
      resolve();
    };
    alarm.after(ms, wake);
    signal?.addEventListener('abort', wake);
  });
}

/** Waits for the work, but for no longer than `ms`. */
export async function within(clock: Clock, ms: number, work: Promise<unknown>): Promise<void> {
  const done = new AbortController();
  try {
    await Promise.race([work, sleep(clock, ms, done.signal)]);
  } finally {
    done.abort();
  }
}
