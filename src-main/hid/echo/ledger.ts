// Decides which report each reply answers, by its bytes. One report at a time is awaited.
import { firstDifference } from './damage';
import { Evidence } from './evidence';
import { Latencies } from './latency';
import type { EchoClass } from './result';

interface Entry {
  index: number;
  bytes: Uint8Array;
  sentAt: number;
  /** Null while it is awaited. */
  class: EchoClass | null;
}

interface Reply {
  bytes: Uint8Array;
  at: number;
  /** The answered report that it equals. */
  repeats?: Entry;
}

/** How many reports are remembered, and besides them how many lost ones. */
const MEMORY = 1024;
/** How many reports back a reply may be, and still count as swapped or lagging. */
const NEAR = 4;
/** A damaged copy differs in less than this share of its bits; unrelated bytes differ in about half. */
const ALIKE = 0.2;

/** The share of bits that differ. */
function distance(sent: Uint8Array, received: Uint8Array): number {
  let bits = 0;
  sent.forEach((byte, at) => {
    for (let rest = at < received.length ? byte ^ received[at] : 0xff; rest; rest &= rest - 1) bits++;
  });
  return bits / (8 * sent.length);
}

export class Ledger {
  readonly counts: Record<EchoClass, number> = {
    matched: 0,
    lost: 0,
    late: 0,
    duplicated: 0,
    outOfOrder: 0,
    corrupt: 0,
  };
  readonly latencies = new Latencies();
  readonly evidence = new Evidence();
  unexpected = 0;
  stale = 0;
  /** The newest report that has had an answer of its own, right or wrong. */
  lastAnswered = -1;
  /** Since the last send, the bytes of the report this many before it came back; 0 if none did. */
  lag = 0;
  /** Since the last send, the board has only said again what it said before. */
  parroted = false;

  private awaited: Entry | null = null;
  private next = 0;
  private readonly recent: Entry[] = [];
  private readonly missing: Entry[] = [];
  /** A wrong reply that is the awaited report's answer only if no better one comes. */
  private held: Reply | null = null;
  private lastAnswer: Uint8Array | null = null;
  /** When an overdue reply last came. */
  private queueMovedAt = -Infinity;

  constructor(private readonly timeoutMs: number) {}

  get waiting(): boolean {
    return this.awaited !== null;
  }

  get sent(): number {
    return this.next - Number(this.waiting);
  }

  /** `bytes` are those that should come back. */
  send(bytes: Uint8Array, now: number): void {
    // A reply that a quick further report pushes out was not queued behind a late one.
    if (this.lag && now - this.recent[(this.next - 1) % MEMORY].sentAt < this.timeoutMs / 2)
      this.queueMovedAt = -Infinity;
    this.awaited = { index: this.next, bytes, sentAt: now, class: null };
    this.recent[this.next++ % MEMORY] = this.awaited;
    this.lag = 0;
    this.parroted = false;
  }

  receive(bytes: Uint8Array, at: number): void {
    const reply = { bytes, at };
    const equals = (entry: Entry): boolean => firstDifference(entry.bytes, bytes) < 0;
    if (this.awaited && equals(this.awaited)) return this.answer(this.awaited, reply, true);
    const overdue = this.missing.findLast(equals);
    if (overdue) return this.answer(overdue, reply, true);
    const earlier = this.findRecent(equals, MEMORY);
    // What was taken for its answer was something else, such as a buffer that had not been filled yet.
    if (earlier?.class === 'corrupt' && this.next - earlier.index <= NEAR + 1) return this.noteLag(earlier, reply);
    this.receiveWrong({ bytes, at, repeats: earlier });
  }

  /** Ends the wait for the last report. */
  expire(): void {
    const { awaited, held } = this;
    if (!awaited) return;
    this.held = null;
    if (held) return this.answer(awaited, held, false);
    this.classify(awaited, 'lost');
    if (this.missing.push(awaited) > MEMORY) this.missing.shift();
  }

  /** Takes back the last report, which was not given its time. */
  withdraw(): void {
    if (this.awaited) this.next--;
    this.awaited = this.held = null;
  }

  private findRecent(test: (entry: Entry) => boolean, depth: number): Entry | undefined {
    for (let index = this.sent - 1; index >= Math.max(0, this.next - depth); index--)
      if (test(this.recent[index % MEMORY])) return this.recent[index % MEMORY];
    return undefined;
  }

  private receiveWrong(reply: Reply): void {
    const { awaited } = this;
    const gap = awaited ? distance(awaited.bytes, reply.bytes) : 1;
    const resembles = (entry: Entry): boolean =>
      entry.class === 'lost' && distance(entry.bytes, reply.bytes) < Math.min(gap, ALIKE);
    const overdue = reply.repeats ? undefined : this.findRecent(resembles, NEAR);
    if (overdue) return this.answer(overdue, reply, false);
    if (!awaited) return this.surplus(reply);

    // Waiting out the timeout for a better reply would make a board that always damages them crawl.
    const afterDamage = this.recent[(awaited.index - 1) % MEMORY]?.class === 'corrupt';
    const surelyItsOwn = reply.repeats
      ? afterDamage && !this.saidBefore(reply)
      : afterDamage || (gap < ALIKE && awaited.index > 0);
    if (surelyItsOwn) return this.answer(awaited, reply, false);
    if (this.held) this.surplus(this.held);
    this.held = reply;
  }

  private saidBefore({ bytes }: Reply): boolean {
    return this.lastAnswer !== null && firstDifference(this.lastAnswer, bytes) < 0;
  }

  private surplus({ repeats }: Reply): void {
    if (repeats?.class === 'matched') this.classify(repeats, 'duplicated');
    else if (this.lastAnswered < 0) this.stale++;
    else this.unexpected++;
  }

  private noteLag(entry: Entry, { bytes }: Reply): void {
    const lag = this.next - 1 - entry.index;
    if (lag <= NEAR) this.lag = lag;
    this.lastAnswer = bytes;
  }

  private answer(entry: Entry, reply: Reply, right: boolean): void {
    if (entry === this.awaited) {
      if (this.held) this.surplus(this.held);
      this.held = null;
      this.parroted = reply.repeats !== undefined && this.saidBefore(reply);
    } else {
      this.missing.splice(this.missing.lastIndexOf(entry), 1);
      if (right) this.noteLag(entry, reply);
    }
    this.classify(entry, right ? this.timeliness(entry, reply.at) : 'corrupt');
    this.lastAnswer = reply.bytes;
    this.latencies.add(reply.at - entry.sentAt);
    if (!right) this.evidence.showMismatch(entry.index, entry.bytes, reply.bytes);
    if (this.parroted) return;
    this.lastAnswered = Math.max(this.lastAnswered, entry.index);
    this.evidence.add(entry.bytes, reply.bytes, !right);
  }

  private timeliness(entry: Entry, at: number): EchoClass {
    const { timeoutMs } = this;
    const overdueMs = at - entry.sentAt - timeoutMs;
    if (entry === this.awaited && overdueMs <= 0) return 'matched';
    const overtakenBy = this.lastAnswered - entry.index;
    // A slow reply is overtaken too, but by many, or comes at a time of its own.
    if (overtakenBy > 0) return overtakenBy <= NEAR && overdueMs <= timeoutMs / 2 ? 'outOfOrder' : 'late';
    if (overdueMs <= 0) return 'late';
    const onlyQueued = overtakenBy === -1 && at - this.queueMovedAt <= timeoutMs / 4;
    this.queueMovedAt = at;
    return onlyQueued ? 'matched' : 'late';
  }

  private classify(entry: Entry, next: EchoClass): void {
    if (entry === this.awaited) this.awaited = null;
    if (entry.class) this.counts[entry.class]--;
    this.counts[next]++;
    entry.class = next;
  }
}
