import type { Clock } from '../common/clock';

/** Rejects with `failure()` if the work has not settled by then. The work itself cannot be stopped. */
export function withDeadline<T>(work: Promise<T>, clock: Clock, ms: number, failure: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const cancel = clock.after(ms, () => reject(failure()));
    void work.then(resolve, reject).then(cancel);
  });
}
