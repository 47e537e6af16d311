import type { SerialLink } from '../ports/serial-link';
import type { BoardKey } from '../rom/boards';
import { BAUD_RATE } from '../rom/burner/messages';
import { ERASED, type Image } from '../rom/image/image';
import { BoardThread } from './avr/board-thread';
import { BURNER_BOARDS } from './burner-boards';
import { combineFaults, type FaultName } from './burner-faults';
import type { ToWorker, WorkerSetup } from './burner-worker';
import { FLASH_SIZE } from './flash/am29f032b';

/** A virtual burner in a worker thread, behind the same link as a real one. Its chip outlasts each connection. */
export class BurnerThread {
  /** The chip model's own cells. */
  readonly memory = new Uint8Array(new SharedArrayBuffer(FLASH_SIZE)).fill(ERASED);
  private readonly thread: BoardThread;

  constructor(
    private readonly board: BoardKey,
    firmware: Image,
    workerScript: string,
  ) {
    this.thread = new BoardThread(workerScript, { board, firmware, memory: this.memory } satisfies WorkerSetup);
  }

  setFaults(names: FaultName[]): void {
    this.thread.worker.postMessage({ type: 'faults', faults: combineFaults(names) } satisfies ToWorker);
  }

  open(): SerialLink {
    return this.thread.open(`virtual:${this.board}`, BAUD_RATE, BURNER_BOARDS[this.board].link === 'uart');
  }
}
