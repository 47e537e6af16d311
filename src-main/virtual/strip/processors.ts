// The ATmega328P and the ATmega2560, as far as a sketch that drives lights uses them.
import { timer0Config, timer1Config, timer2Config, type AVRTimerConfig } from 'avr8js';
import type { ReceiverBoardKey } from '../../lights/receiver/boards';
import type { Processor } from '../avr/machine';

export interface StripProcessor extends Processor {
  uartRxVector: number;
  timers: AVRTimerConfig[];
}

/** Each port's PIN register, which DDR and PORT follow. */
export const PIN_REGISTERS: Record<string, number> = {
  A: 0x20,
  B: 0x23,
  C: 0x26,
  D: 0x29,
  E: 0x2c,
  F: 0x2f,
  G: 0x32,
  H: 0x100,
  J: 0x103,
  K: 0x106,
  L: 0x109,
};

/** `outputs` are the compare pins, such as "B7". Their vectors follow each other, and the overflow's comes last. */
function wired(timer: AVRTimerConfig, firstVector: number, ...outputs: string[]): AVRTimerConfig {
  const [a, b, c] = outputs.map(([port, bit]) => ({ port: PIN_REGISTERS[port] + 2, bit: Number(bit) }));
  return {
    ...timer,
    compAInterrupt: 2 * firstVector,
    compBInterrupt: 2 * (firstVector + 1),
    ovfInterrupt: 2 * (firstVector + outputs.length),
    compPortA: a.port,
    compPinA: a.bit,
    compPortB: b.port,
    compPinB: b.bit,
    ...(c && { compCInterrupt: 2 * (firstVector + 2), compPortC: c.port, compPinC: c.bit }),
  };
}

function wideTimer(number: number, base: number): AVRTimerConfig {
  return {
    ...timer1Config,
    TIFR: timer0Config.TIFR + number,
    TIMSK: timer0Config.TIMSK + number,
    TCCRA: base,
    TCCRB: base + 1,
    TCCRC: base + 2,
    TCNT: base + 4,
    ICR: base + 6,
    OCRA: base + 8,
    OCRB: base + 10,
    OCRC: base + 12,
    OCFC: 0x08,
    OCIEC: 0x08,
  };
}

export const STRIP_PROCESSORS: Record<ReceiverBoardKey, StripProcessor> = {
  uno: {
    flashBytes: 0x8000,
    ramEnd: 0x8ff,
    interruptCycles: 4,
    uartRxVector: 18,
    timers: [timer0Config, timer1Config, timer2Config],
  },
  mega: {
    flashBytes: 0x40000,
    ramEnd: 0x21ff,
    uartRxVector: 25,
    timers: [
      wired(timer0Config, 21, 'B7', 'G5'),
      wired(wideTimer(1, 0x80), 17, 'B5', 'B6', 'B7'),
      wired(timer2Config, 13, 'B4', 'H6'),
      wired(wideTimer(3, 0x90), 32, 'E3', 'E4', 'E5'),
      wired(wideTimer(4, 0xa0), 42, 'H3', 'H4', 'H5'),
      wired(wideTimer(5, 0x120), 47, 'L3', 'L4', 'L5'),
    ],
  },
};
