import { Worker } from 'node:worker_threads';
import { systemClock } from '../common/clock';
import type { LinkListener, SerialLink } from '../ports/serial-link';
import type { BoardKey } from '../rom/boards';
import { ERASED, type Image } from '../rom/image/image';
import { BURNER_BOARDS } from './burner-boards';
import { combineFaults, type FaultName } from './burner-faults';
import type { FromWorker, ToWorker, WorkerSetup } from './burner-worker';
import { FLASH_SIZE } from './flash/am29f032b';

/** A virtual burner in a worker thread, behind the same link as a real one. Its chip outlasts each connection. */
export class BurnerThread {
  /** The chip model's own cells. */
  readonly memory = new Uint8Array(new SharedArrayBuffer(FLASH_SIZE)).fill(ERASED);
  private readonly worker: Worker;
  private listener: LinkListener | null = null;
  private connection = 0;

  constructor(
    private readonly board: BoardKey,
    firmware: Image,
    workerScript: string,
  ) {
    const workerData: WorkerSetup = { board, firmware, memory: this.memory };
    this.worker = new Worker(workerScript, { workerData });
    this.worker.on('message', (message: FromWorker) => {
      if (message.connection !== this.connection) return;
      if (message.type === 'data') this.listener?.data(message.bytes);
      else this.listener?.lost();
    });
    this.worker.unref();
  }

  setFaults(names: FaultName[]): void {
    this.post({ type: 'faults', faults: combineFaults(names) });
  }

  open(): SerialLink {
    this.worker.ref();
    return {
      path: `virtual:${this.board}`,
      clock: systemClock,
      mayHaveReset: BURNER_BOARDS[this.board].link === 'uart',
      listen: (listener) => {
        this.listener = listener;
        this.post({ type: 'open', connection: ++this.connection });
      },
      // A copy, since posting a view would clone all of the buffer behind it.
      write: (bytes) => this.post({ type: 'data', bytes: new Uint8Array(bytes) }),
      close: () => {
        this.listener = null;
        this.worker.unref();
        return Promise.resolve();
      },
    };
  }

  private post(message: ToWorker): void {
    this.worker.postMessage(message);
  }
}
