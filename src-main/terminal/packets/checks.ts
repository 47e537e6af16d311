import { RunningCrc, type CrcModel } from './crc';

/** A check that runs along a stream, from the state 0. */
export interface RunningCheck {
  step(state: number, byte: number): number;
  /** The check of the `count` bytes that led from one state to the other. */
  between(before: number, after: number, count: number): number;
}

export type Algorithm =
  { kind: 'sum' | 'negated-sum' | 'inverted-sum' | 'xor' | 'ubx'; bits: number } | ({ kind: 'crc' } & CrcModel);

export interface NamedCheck {
  /** The first is the one that Wirebench writes. */
  names: string[];
  algorithm: Algorithm;
}

function plain(names: string, kind: Exclude<Algorithm['kind'], 'crc'>, bits: number): NamedCheck {
  return { names: names.split(' '), algorithm: { kind, bits } };
}

function crc(names: string, poly: number, init: number, reflected: boolean, xorout: number): NamedCheck {
  const bits = Number(/\d+/.exec(names)?.[0]);
  return {
    names: names.split(' '),
    algorithm: { kind: 'crc', bits, poly, init, refin: reflected, refout: reflected, xorout },
  };
}

const ONES = 0xffffffff;

export const CHECKS: NamedCheck[] = [
  plain('sum8', 'sum', 8),
  plain('sum16', 'sum', 16),
  plain('negated-sum8 lrc', 'negated-sum', 8),
  plain('negated-sum16', 'negated-sum', 16),
  plain('inverted-sum8', 'inverted-sum', 8),
  plain('inverted-sum16', 'inverted-sum', 16),
  plain('xor xor8', 'xor', 8),
  plain('ubx', 'ubx', 16),
  crc('crc-8/smbus crc-8', 0x07, 0, false, 0),
  crc('crc-8/maxim-dow crc-8/maxim', 0x31, 0, true, 0),
  crc('crc-8/nrsc-5', 0x31, 0xff, false, 0),
  crc('crc-8/dvb-s2', 0xd5, 0, false, 0),
  crc('crc-8/sae-j1850', 0x1d, 0xff, false, 0xff),
  crc('crc-8/autosar', 0x2f, 0xff, false, 0xff),
  crc('crc-8/i-432-1 crc-8/itu', 0x07, 0, false, 0x55),
  crc('crc-8/rohc', 0x07, 0xff, true, 0),
  crc('crc-16/modbus', 0x8005, 0xffff, true, 0),
  crc('crc-16/arc crc-16', 0x8005, 0, true, 0),
  crc('crc-16/xmodem', 0x1021, 0, false, 0),
  crc('crc-16/ccitt-false crc-16/ibm-3740', 0x1021, 0xffff, false, 0),
  crc('crc-16/kermit crc-16/ccitt', 0x1021, 0, true, 0),
  crc('crc-16/x-25 crc-16/ibm-sdlc', 0x1021, 0xffff, true, 0xffff),
  crc('crc-16/mcrf4xx', 0x1021, 0xffff, true, 0),
  crc('crc-16/aug-ccitt crc-16/spi-fujitsu', 0x1021, 0x1d0f, false, 0),
  crc('crc-16/genibus', 0x1021, 0xffff, false, 0xffff),
  crc('crc-16/usb', 0x8005, 0xffff, true, 0xffff),
  crc('crc-16/maxim-dow crc-16/maxim', 0x8005, 0, true, 0xffff),
  crc('crc-16/umts crc-16/buypass', 0x8005, 0, false, 0),
  crc('crc-16/dnp', 0x3d65, 0, true, 0xffff),
  crc('crc-32 crc-32/iso-hdlc', 0x04c11db7, ONES, true, ONES),
  crc('crc-32c crc-32/iscsi', 0x1edc6f41, ONES, true, ONES),
  crc('crc-32/mpeg-2', 0x04c11db7, ONES, false, 0),
  crc('crc-32/bzip2', 0x04c11db7, ONES, false, ONES),
  crc('crc-32/cksum crc-32/posix', 0x04c11db7, 0, false, ONES),
  crc('crc-32/jamcrc', 0x04c11db7, ONES, true, 0),
];

/** People write CRC-16/MODBUS, crc16_modbus and CRC16Modbus. */
export function findCheck(name: string): NamedCheck | undefined {
  const key = (text: string): string => text.toLowerCase().replace(/[-_/]/g, '');
  return CHECKS.find(({ names }) => names.some((known) => key(known) === key(name)));
}

const add = (state: number, byte: number): number => (state + byte) | 0;

/** Two sums modulo 256: of the bytes, in the low byte, and of that first sum, in the high byte. */
const UBX: RunningCheck = {
  step: (state, byte) => ((state + byte) & 0xff) | (((state & 0xff00) + ((state + byte) << 8)) & 0xff00),
  between: (before, after, count) =>
    ((after - before) & 0xff) | ((((after >> 8) - (before >> 8) - count * (before & 0xff)) & 0xff) << 8),
};

export function runningCheck(algorithm: Algorithm): RunningCheck {
  const mask = 2 ** algorithm.bits - 1;
  switch (algorithm.kind) {
    case 'crc':
      return new RunningCrc(algorithm);
    case 'ubx':
      return UBX;
    case 'xor':
      return { step: (state, byte) => state ^ byte, between: (before, after) => before ^ after };
    case 'sum':
      return { step: add, between: (before, after) => (after - before) & mask };
    case 'negated-sum':
      return { step: add, between: (before, after) => (before - after) & mask };
    case 'inverted-sum':
      return { step: add, between: (before, after) => ~(after - before) & mask };
  }
}

/** Gives the check of any stretch of `bytes`, having read them once. */
export function checksOf(check: RunningCheck, bytes: Uint8Array): (from: number, to: number) => number {
  const states = new Int32Array(bytes.length + 1);
  for (let at = 0; at < bytes.length; at++) states[at + 1] = check.step(states[at], bytes[at]);
  return (from, to) => check.between(states[from], states[to], to - from);
}
