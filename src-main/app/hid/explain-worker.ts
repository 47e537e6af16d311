// Reads and explains one source, and ends. A whole firmware file can take seconds, which the main thread cannot spare.
import { parentPort, workerData } from 'node:worker_threads';
import { reportOf } from '../../common/user-error';
import { readDescriptorSource, type DescriptorSource } from '../../hid/source/read-source';
import type { Result } from '../contract';
import { explainSource, type Explanation } from './explain';

/** Text or a file's bytes, or descriptors that need no reading. */
export type ExplainInput = string | Uint8Array | DescriptorSource;

export interface Explained {
  source: DescriptorSource;
  explanation: Explanation;
}

function explain(input: ExplainInput): Result<Explained> {
  try {
    const source = typeof input === 'string' || input instanceof Uint8Array ? readDescriptorSource(input) : input;
    return { ok: true, value: { source, explanation: explainSource(source) } };
  } catch (error) {
    return { ok: false, error: reportOf(error) };
  }
}

parentPort?.postMessage(explain(workerData as ExplainInput));
