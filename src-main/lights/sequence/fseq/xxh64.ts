// XXH64 with seed 0, the checksum of a zstd frame, from the xxHash specification.
const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const STRIPE_BYTES = 32;

const wrap = (value: bigint): bigint => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint): bigint => wrap(value << bits) | (wrap(value) >> (64n - bits));
const round = (input: bigint): bigint => wrap(rotate(input * P2, 31n) * P1);

/** The high half of the product of two unsigned 32-bit numbers. The double's error is far below the rounding. */
function productHigh(a: number, b: number): number {
  return ((a * b - (Math.imul(a, b) >>> 0)) / 2 ** 32 + 0.5) >>> 0;
}

const [P1_LOW, P1_HIGH, P2_LOW, P2_HIGH] = [P1, P1 >> 32n, P2, P2 >> 32n].map((half) => Number(half & 0xffffffffn));

/** Every byte passes through here, so it works on 32-bit halves: BigInt would take ten times as long. */
function mixStripes(lanes: DataView, data: DataView, end: number): void {
  for (let at = 0; at < end; at += 8) {
    const lane = at % STRIPE_BYTES;
    const inLow = data.getUint32(at, true);
    const inHigh = data.getInt32(at + 4, true);
    const sum = (Math.imul(inLow, P2_LOW) >>> 0) + lanes.getUint32(lane, true);
    const carried = productHigh(inLow, P2_LOW) + (sum > 0xffffffff ? 1 : 0);
    const high = (carried + Math.imul(inLow, P2_HIGH) + Math.imul(inHigh, P2_LOW) + lanes.getInt32(lane + 4, true)) | 0;
    const turnedLow = ((sum << 31) | (high >>> 1)) >>> 0;
    const turnedHigh = (high << 31) | (sum >>> 1);
    const crossed = Math.imul(turnedLow, P1_HIGH) + Math.imul(turnedHigh, P1_LOW);
    lanes.setInt32(lane, Math.imul(turnedLow, P1_LOW), true);
    lanes.setInt32(lane + 4, (productHigh(turnedLow, P1_LOW) + crossed) | 0, true);
  }
}

export class Xxh64 {
  private readonly lanes = new DataView(new ArrayBuffer(STRIPE_BYTES));
  private tail = Buffer.alloc(0);
  private length = 0;

  constructor() {
    [P1 + P2, P2, 0n, -P1].forEach((start, lane) => this.lanes.setBigUint64(8 * lane, wrap(start), true));
  }

  update(piece: Uint8Array): void {
    const bytes = this.tail.length ? Buffer.concat([this.tail, piece]) : piece;
    const end = bytes.length - (bytes.length % STRIPE_BYTES);
    mixStripes(this.lanes, new DataView(bytes.buffer, bytes.byteOffset, end), end);
    this.tail = Buffer.from(bytes.subarray(end));
    this.length += piece.length;
  }

  low32(): number {
    const { tail } = this;
    let hash = P5;
    if (this.length >= STRIPE_BYTES) {
      const lanes = [0, 8, 16, 24].map((at) => this.lanes.getBigUint64(at, true));
      hash = [1n, 7n, 12n, 18n].reduce((sum, bits, lane) => sum + rotate(lanes[lane], bits), 0n);
      for (const lane of lanes) hash = wrap((hash ^ round(lane)) * P1 + P4);
    }
    hash += BigInt(this.length);
    let at = 0;
    for (; at + 8 <= tail.length; at += 8) hash = rotate(hash ^ round(tail.readBigUInt64LE(at)), 27n) * P1 + P4;
    for (; at + 4 <= tail.length; at += 4) hash = rotate(hash ^ (BigInt(tail.readUInt32LE(at)) * P1), 23n) * P2 + P3;
    for (; at < tail.length; at++) hash = rotate(hash ^ (BigInt(tail[at]) * P5), 11n) * P1;
    hash = wrap(hash);
    hash = wrap((hash ^ (hash >> 33n)) * P2);
    hash = wrap((hash ^ (hash >> 29n)) * P3);
    return Number((hash ^ (hash >> 32n)) & 0xffffffffn);
  }
}
