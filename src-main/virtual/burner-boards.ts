// The two burners as their datasheets and the wiring table describe them.
import type { BoardKey } from '../rom/boards';
import type { Processor } from './avr/machine';
import type { PortWiring } from './flash/socket-wiring';

export interface BurnerBoard {
  processor: Processor;
  wiring: PortWiring;
  link: 'usb' | 'uart';
  /** The clock prescaler's value at reset, from the CKDIV8 fuse. */
  clockPrescaler: number;
}

const PORT = { A: 0x20, B: 0x23, C: 0x26, D: 0x29, E: 0x2c, F: 0x2f, G: 0x32, L: 0x109 };

export const BURNER_BOARDS: Record<BoardKey, BurnerBoard> = {
  teensy: {
    processor: { flashBytes: 0x20000, ramEnd: 0x20ff },
    wiring: {
      address: [PORT.D, PORT.C, PORT.F],
      data: PORT.B,
      control: PORT.E,
      controlBits: { ce: 7, oe: 6, we: 1 },
      jtagPort: PORT.F,
    },
    link: 'usb',
    clockPrescaler: 3,
  },
  mega: {
    processor: { flashBytes: 0x40000, ramEnd: 0x21ff },
    wiring: { address: [PORT.A, PORT.C, PORT.L], data: PORT.F, control: PORT.G, controlBits: { ce: 0, oe: 1, we: 2 } },
    link: 'uart',
    clockPrescaler: 0,
  },
};
