// Reports are little-endian, with bit 0 of byte 0 first.

/** The widest value that a number holds exactly, in whole bytes. */
export const MAX_NUMBER_BITS = 48;

export function readBits(payload: Uint8Array, offset: number, size: number, signed: boolean): number {
  let value = 0;
  let weight = 1;
  for (let done = 0; done < size;) {
    const shift = (offset + done) & 7;
    const taken = Math.min(8 - shift, size - done);
    value += ((payload[(offset + done) >> 3] >> shift) & ((1 << taken) - 1)) * weight;
    weight *= 1 << taken;
    done += taken;
  }
  return signed && value * 2 >= weight ? value - weight : value;
}

export function writeBits(payload: Uint8Array, offset: number, size: number, value: number): void {
  let rest = value < 0 ? value + 2 ** size : value;
  for (let bit = offset; bit < offset + size; bit++, rest = Math.floor(rest / 2)) {
    payload[bit >> 3] = (payload[bit >> 3] & ~(1 << (bit & 7))) | ((rest % 2) << (bit & 7));
  }
}
