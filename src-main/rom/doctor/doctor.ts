import { throwIfCancelled } from '../../common/job';
import type { SerialLink } from '../../ports/serial-link';
import { Burner } from '../burner/burner';
import type { Diagnosis } from './diagnosis';
import { examine } from './examine';
import type { Patient } from './patient';

/** A cancel that comes while the chip holds the test's marks waits until it is restored. */
export async function examineOver(link: SerialLink, patient: Omit<Patient, 'bus' | 'shielded'>): Promise<Diagnosis> {
  const { job } = patient;
  const abort = new AbortController();
  let writing = false;
  const passOnCancel = (): void => {
    if (job.signal.aborted && !writing) abort.abort();
  };
  const shielded = async <Result>(work: () => Promise<Result>): Promise<Result> => {
    throwIfCancelled(job.signal);
    writing = true;
    try {
      return await work();
    } finally {
      writing = false;
      passOnCancel();
    }
  };
  job.signal.addEventListener('abort', passOnCancel);
  try {
    passOnCancel();
    job.progress('connect', 0, 0);
    const bus = await Burner.connect(link, abort.signal);
    job.connected?.(bus.board);
    // Slow cycles suit every chip, and keep a long wire from passing for a broken one.
    bus.slow = bus.revision > 0;
    return await examine({ ...patient, bus, shielded });
  } finally {
    job.signal.removeEventListener('abort', passOnCancel);
  }
}
