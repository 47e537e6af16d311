// The data input of a strip of WS2811 (at 800 kHz) or WS2812 pixels. Times are in nanoseconds.

/** The limits in the current datasheets of the WS2811 and the WS2812B. */
const ZERO_HIGH = { min: 220, max: 380 };
const ONE_HIGH = { min: 580, max: 1000 };
const LEAST_LOW_AFTER = [580, 220];
/** Current parts latch after this long. Older ones do so far sooner, so a pause in between shows on only some strips. */
const RESET = 280_000;
const LONGEST_PAUSE = 5000;
/** A longer pulse on a quiet line is a relay's or a dimmer's, and no strip is taken to be there. */
const LONGEST_FIRST_PULSE = 2500;

export class Ws281x {
  /** The bytes last latched. */
  pixels: Uint8Array = new Uint8Array();
  latches = 0;
  private bits: number[] = [];
  private problem: string | null = null;
  private high = false;
  private lastEdgeAt = -Infinity;

  constructor(private readonly violation: (text: string) => void) {}

  get receiving(): boolean {
    return this.bits.length > 0;
  }

  edge(high: boolean, now: number): void {
    this.settle(now);
    if (high) this.endLow(now - this.lastEdgeAt);
    else this.endHigh(now - this.lastEdgeAt);
    this.high = high;
    this.lastEdgeAt = now;
  }

  /** Latches if the line has been still for long enough. Mistimed data is reported and not shown. */
  settle(now: number): void {
    if (!this.receiving || now - this.lastEdgeAt < RESET) return;
    const { bits } = this;
    if (this.high) this.problem ??= 'the line stayed high after the data';
    if (bits.length % 8) this.problem ??= `${bits.length} bits are no whole number of bytes`;
    if (!this.problem) {
      this.pixels = new Uint8Array(bits.length / 8);
      bits.forEach((bit, index) => (this.pixels[index >> 3] |= bit << (7 - (index & 7))));
      this.latches++;
    } else if (bits.length > 1) {
      // One short pulse alone is what a dimmer makes when its level changes.
      this.violation(this.problem);
    }
    this.bits = [];
    this.problem = null;
  }

  private endLow(length: number): void {
    const bit = this.bits.at(-1);
    if (bit === undefined) return;
    if (length < LEAST_LOW_AFTER[bit]) this.problem ??= `the line was low for only ${length} ns after a ${bit}`;
    if (length > LONGEST_PAUSE)
      this.problem ??= `a pause of ${Math.round(length / 1000)} µs latches some strips and not others`;
  }

  private endHigh(length: number): void {
    if (!this.receiving && length > LONGEST_FIRST_PULSE) return;
    const bit = length > ZERO_HIGH.max ? 1 : 0;
    const { min, max } = bit ? ONE_HIGH : ZERO_HIGH;
    if (length < min || length > max) this.problem ??= `a pulse of ${length} ns is neither a 0 nor a 1`;
    this.bits.push(bit);
  }
}
