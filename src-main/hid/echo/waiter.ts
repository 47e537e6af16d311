import type { Clock } from '../../common/clock';

/** Waits, with a deadline, for a condition that events may make true. One wait at a time. */
export class Waiter {
  private look: (() => void) | null = null;

  constructor(private readonly clock: Clock) {}

  /** Resolves to whether the condition came true in time. */
  until(condition: () => boolean, ms: number): Promise<boolean> {
    if (condition()) return Promise.resolve(true);
    return new Promise((resolve) => {
      const end = (met: boolean): void => {
        this.look = null;
        cancel();
        resolve(met);
      };
      const cancel = this.clock.after(ms, () => end(false));
      this.look = () => void (condition() && end(true));
    });
  }

  /** Call after each event. */
  wake(): void {
    this.look?.();
  }
}
