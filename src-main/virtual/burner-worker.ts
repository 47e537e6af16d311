// The thread that a virtual burner runs in.
import { parentPort, workerData } from 'node:worker_threads';
import type { BoardKey } from '../rom/boards';
import type { Image } from '../rom/image/image';
import { runInRealTime, type ToBoard } from './avr/worker-board';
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
export type ToWorker = ToBoard | { type: 'faults'; faults: BurnerFaults };

const setup = workerData as WorkerSetup;
const burner = new VirtualBurner(BURNER_BOARDS[setup.board], setup.firmware, new Am29f032b(setup.memory));
const toBoard = runInRealTime(burner);

parentPort?.on('message', (message: ToWorker) => {
  if (message.type === 'faults') burner.setFaults(message.faults);
  else toBoard(message);
});
