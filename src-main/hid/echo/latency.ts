import type { EchoResult, LatencyBucket } from './result';

const FLOOR_MS = 0.01;
const DECADES = 8;
const BUCKETS_PER_DECADE = 6;
/** Percentiles are read from bins of this many to a bucket, which makes them true to 1%. */
const BINS_PER_BUCKET = 40;
const BINS_PER_DECADE = BUCKETS_PER_DECADE * BINS_PER_BUCKET;

const edgeMs = (bin: number): number => FLOOR_MS * 10 ** (bin / BINS_PER_DECADE);
const rounded = (ms: number): number => Number(ms.toPrecision(4));

/** Any number of latencies in fixed memory. */
export class Latencies {
  private readonly bins = new Float64Array(DECADES * BINS_PER_DECADE);
  private count = 0;
  private min = Infinity;
  private max = 0;

  add(ms: number): void {
    const bin = Math.floor(Math.log10(Math.max(ms, FLOOR_MS) / FLOOR_MS) * BINS_PER_DECADE);
    this.bins[Math.min(bin, this.bins.length - 1)]++;
    this.count++;
    this.min = Math.min(this.min, ms);
    this.max = Math.max(this.max, ms);
  }

  summary(): EchoResult['latencyMs'] {
    if (!this.count) return { p50: null, p99: null, max: null };
    return { p50: this.percentile(50), p99: this.percentile(99), max: rounded(this.max) };
  }

  /** From the first bucket that holds any to the last. */
  histogram(): LatencyBucket[] {
    const buckets = Array.from({ length: DECADES * BUCKETS_PER_DECADE }, (_, bucket) => {
      const [from, to] = [bucket * BINS_PER_BUCKET, (bucket + 1) * BINS_PER_BUCKET];
      return {
        fromMs: bucket ? rounded(edgeMs(from)) : 0,
        toMs: rounded(edgeMs(to)),
        count: this.bins.subarray(from, to).reduce((sum, count) => sum + count),
      };
    });
    const used = ({ count }: LatencyBucket): boolean => count > 0;
    return buckets.slice(buckets.findIndex(used), buckets.findLastIndex(used) + 1);
  }

  private percentile(percent: number): number {
    let remaining = Math.ceil((percent * this.count) / 100);
    const bin = this.bins.findIndex((count) => (remaining -= count) <= 0);
    return rounded(Math.min(this.max, Math.max(this.min, edgeMs(bin + 0.5))));
  }
}
