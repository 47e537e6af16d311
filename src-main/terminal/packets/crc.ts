/** The parameters by which Greg Cook's catalogue of CRCs describes one. */
export interface CrcModel {
  bits: number;
  poly: number;
  init: number;
  refin: boolean;
  refout: boolean;
  xorout: number;
}

function reverse(word: number): number {
  word = ((word & 0x55555555) << 1) | ((word >>> 1) & 0x55555555);
  word = ((word & 0x33333333) << 2) | ((word >>> 2) & 0x33333333);
  word = ((word & 0x0f0f0f0f) << 4) | ((word >>> 4) & 0x0f0f0f0f);
  return (word << 24) | ((word & 0xff00) << 8) | ((word >>> 8) & 0xff00) | (word >>> 24);
}

/**
 * Gives the CRC of any stretch of a stream in constant time, from the register before and after it. A library would
 * read the stretch again for each false start. The register sits in the top bits of a word.
 */
export class RunningCrc {
  private readonly poly: number;
  private readonly table = new Int32Array(256);
  private readonly input = new Uint8Array(256);
  /** x to the power 8n, modulo the polynomial: what n further bytes multiply the register by. */
  private readonly powers: number[];

  constructor(private readonly model: CrcModel) {
    this.poly = model.poly << (32 - model.bits);
    this.powers = [1 << (32 - model.bits)];
    for (let byte = 0; byte < 256; byte++) {
      let register = byte << 24;
      for (let bit = 0; bit < 8; bit++) register = (register << 1) ^ ((register >> 31) & this.poly);
      this.table[byte] = register;
      this.input[byte] = model.refin ? reverse(byte) >>> 24 : byte;
    }
  }

  step(register: number, byte: number): number {
    return (register << 8) ^ this.table[(register >>> 24) ^ this.input[byte]];
  }

  between(before: number, after: number, count: number): number {
    const { bits, init, refout, xorout } = this.model;
    const { powers, poly } = this;
    while (powers.length <= count) powers.push(this.step(powers[powers.length - 1], 0));
    const foreign = before ^ (init << (32 - bits));
    let carried = 0;
    for (let bit = 0, power = powers[count]; bit < bits; bit++, power <<= 1) {
      carried = (carried << 1) ^ ((carried >> 31) & poly) ^ ((power >> 31) & foreign);
    }
    const register = after ^ carried;
    return ((refout ? reverse(register) : register >>> (32 - bits)) ^ xorout) >>> 0;
  }
}
