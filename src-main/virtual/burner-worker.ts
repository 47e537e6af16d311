// The thread that a virtual burner runs in: never faster than real time, and not at all while the board is idle.
import { parentPort, workerData } from 'node:worker_threads';
import type { BoardKey } from '../rom/boards';
import type { Image } from '../rom/image/image';
import { BURNER_BOARDS } from './burner-boards';
import type { BurnerFaults } from './burner-faults';
import { Am29f032b } from './flash/am29f032b';
import { VirtualBurner } from './virtual-burner';

export interface WorkerSetup {
  board: BoardKey;
  firmware: Image;
  /** Shared with the main thread. */
  memory: Uint8Array;
}
export type ToWorker =
  { type: 'open'; connection: number } | { type: 'data'; bytes: Uint8Array } | { type: 'faults'; faults: BurnerFaults };
/** `connection` keeps what was sent for a closed link from reaching the next. */
export type FromWorker = { connection: number } & ({ type: 'data'; bytes: Uint8Array } | { type: 'lost' });

const FRAMES_PER_TURN = 2;
const MAX_CATCH_UP_MS = 20;

const setup = workerData as WorkerSetup;
const burner = new VirtualBurner(BURNER_BOARDS[setup.board], setup.firmware, new Am29f032b(setup.memory));
let connection = 0;
let scheduled = false;
let nextFrameAt = 0;

function post(message: FromWorker): void {
  parentPort?.postMessage(message);
}

function turn(): void {
  scheduled = false;
  nextFrameAt = Math.max(nextFrameAt, performance.now() - MAX_CATCH_UP_MS);
  for (let frame = 0; frame < FRAMES_PER_TURN && burner.plugged; frame++, nextFrameAt++) {
    const bytes = burner.step();
    if (bytes.length) post({ type: 'data', bytes, connection });
  }
  if (!burner.plugged) post({ type: 'lost', connection });
  else if (!burner.idle) schedule();
}

function schedule(): void {
  if (scheduled) return;
  scheduled = true;
  const ahead = nextFrameAt - performance.now();
  if (ahead >= 1) setTimeout(turn, ahead);
  else setImmediate(turn);
}

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'faults') return burner.setFaults(message.faults);
  if (message.type === 'data') burner.write(message.bytes);
  else {
    connection = message.connection;
    burner.open();
  }
  if (!scheduled) nextFrameAt = Math.max(nextFrameAt, performance.now());
  schedule();
});
