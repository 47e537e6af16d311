// Which frame of a source is due, and when.
import type { Clock } from '../../common/clock';
import type { FrameSource } from '../source';
import { Alarm, INSTANT_MS } from './timing';

export interface PlayOptions {
  loop?: boolean;
  fromMs?: number;
  paused?: boolean;
}

export interface FrameTiming {
  dueAt: number;
  /** So many frames before this one were not there in time. */
  skipped: number;
  /** When the source's last frame is due, if that is yet to come. Otherwise Infinity. */
  lastDueAt: number;
}

export interface PlaybackListener {
  frame(levels: Uint8Array, timing: FrameTiming): void;
  ended(): void;
  failed(error: unknown): void;
}

/** Further from another clock than this, we jump to it. */
const JUMP_MS = 150;
/** The share of a smaller difference that is believed, since each report comes with a delay of its own. */
const FOLLOW_GAIN = 0.25;
/** How much of a step a frame may move to make up that difference. */
const MAX_SLEW = 0.04;

/** Frames are numbered on through the laps of a loop, so that their times all count from one origin. */
export class Playback {
  loop: boolean;
  private isPaused: boolean;
  private readonly alarm: Alarm;
  /** The time of frame 0. Null while the position stands at `heldMs`: in a pause, or until a seek has its frame. */
  private origin: number | null = null;
  private heldMs = 0;
  private lap = 0;
  private shown = -1;
  private ahead: { number: number; levels: Uint8Array } | null = null;
  private reading = false;
  private lastWasLate = false;
  private jumps = 0;
  private slewMs = 0;
  private over = false;

  constructor(
    private readonly source: FrameSource,
    private readonly clock: Clock,
    private readonly listener: PlaybackListener,
    { loop = false, paused = false }: PlayOptions,
  ) {
    this.loop = loop;
    this.isPaused = paused;
    this.alarm = new Alarm(clock);
  }

  get paused(): boolean {
    return this.isPaused;
  }

  get positionMs(): number {
    const position = Math.max(0, this.elapsedMs - this.firstOfLap * this.source.stepMs);
    return this.loop && position > this.durationMs ? position % this.durationMs : Math.min(position, this.durationMs);
  }

  /** Also starts it. The time runs from when the frame there has been read. */
  seek(ms: number): void {
    this.origin = null;
    this.heldMs = this.jumpTo(ms);
    this.advance();
  }

  pause(): void {
    this.isPaused = true;
    this.hold();
    this.advance();
  }

  resume(): void {
    this.isPaused = false;
    this.advance();
  }

  follow(positionMs: number): void {
    if (this.origin === null || !Number.isFinite(positionMs)) return;
    const wraps = this.loop && Number.isFinite(this.durationMs);
    let behind = (wraps ? positionMs : Math.min(positionMs, this.durationMs)) - this.positionMs;
    if (wraps) behind -= this.durationMs * Math.round(behind / this.durationMs);
    if (Math.abs(behind) <= JUMP_MS) {
      this.slewMs = behind * FOLLOW_GAIN;
      return;
    }
    this.origin = this.clock.now() - this.jumpTo(wraps ? positionMs % this.durationMs : positionMs);
    this.advance();
  }

  cancel(): void {
    this.over = true;
    this.hold();
    this.alarm.clear();
  }

  private get durationMs(): number {
    return this.source.frames * this.source.stepMs;
  }

  private get elapsedMs(): number {
    return this.origin === null ? this.heldMs : this.clock.now() - this.origin;
  }

  private get firstOfLap(): number {
    return this.lap && this.lap * this.source.frames;
  }

  private get lastOfLap(): number {
    return this.firstOfLap + this.source.frames - 1;
  }

  private frameAt(ms: number): number {
    return Math.floor((ms + INSTANT_MS) / this.source.stepMs);
  }

  private hold(): void {
    this.heldMs = this.elapsedMs;
    this.origin = null;
  }

  /** Forgets what was read and shown. Gives the nearest position that the source has. */
  private jumpTo(ms: number): number {
    const position = Math.min(Math.max(0, ms || 0), this.durationMs);
    this.jumps++;
    this.lap = this.slewMs = 0;
    this.ahead = null;
    this.shown = Math.min(this.frameAt(position), this.lastOfLap) - 1;
    return position;
  }

  private advance(): void {
    if (this.over) return;
    this.alarm.clear();
    if (!this.source.frames) return this.end();
    const reached = this.frameAt(this.elapsedMs);
    if (this.loop && this.origin !== null) this.lap = Math.max(this.lap, Math.floor(reached / this.source.frames));
    const due = Math.min(reached, this.lastOfLap);
    if (this.ahead && this.ahead.number <= due) this.takeAhead(this.ahead, due, reached);
    else if (this.shown >= due && this.origin === null && !this.isPaused) this.origin = this.clock.now() - this.heldMs;
    if (this.over) return;

    if (this.shown < due) return this.read(due);
    if (this.origin !== null) {
      const next = this.origin + (this.shown + 1) * this.source.stepMs;
      if (!this.loop && this.shown === this.lastOfLap && next - this.clock.now() < INSTANT_MS) return this.end();
      this.alarm.at(next, () => this.advance());
    }
    if (!this.ahead && (this.loop || this.shown < this.lastOfLap)) this.read(this.shown + 1);
  }

  private takeAhead({ number, levels }: { number: number; levels: Uint8Array }, due: number, reached: number): void {
    const { stepMs } = this.source;
    this.ahead = null;
    // After one hiccup the frame that is due is worth more. A source that is always late must still be seen.
    const late = number < due;
    const passOver = late && !this.lastWasLate;
    this.lastWasLate = late;
    if (passOver) return;

    const now = this.clock.now();
    if (this.origin === null && !this.isPaused && !late) this.origin = now - this.heldMs;
    // A last frame that comes after its time gets a step all the same.
    if (this.origin !== null && !late && reached > due) this.origin = now - due * stepMs;
    const dueAt = this.origin === null ? now : this.origin + due * stepMs;
    const slew = Math.max(-MAX_SLEW * stepMs, Math.min(MAX_SLEW * stepMs, this.slewMs));
    this.slewMs -= slew;
    if (this.origin !== null) this.origin -= slew;
    const skipped = number - this.shown - 1;
    this.shown = number;
    const endIsAhead = this.origin !== null && !this.loop && due < this.lastOfLap;
    const lastDueAt = endIsAhead ? dueAt + (this.lastOfLap - due) * stepMs : Infinity;
    this.listener.frame(levels, { dueAt, skipped, lastDueAt });
  }

  /** One read at a time, so that a slow disk gathers no queue. */
  private read(number: number): void {
    if (this.reading) return;
    this.reading = true;
    const { jumps, source } = this;
    new Promise<Uint8Array>((resolve) => resolve(source.frame(number % source.frames)))
      .then((levels) => {
        this.reading = false;
        if (jumps === this.jumps) this.ahead = { number, levels };
        if (this.over) return;
        // Through a timer, or a source that computes for longer than a step would never let the event loop turn.
        if (this.origin !== null && number <= this.frameAt(this.elapsedMs)) this.alarm.after(0, () => this.advance());
        else this.advance();
      })
      .catch((error: unknown) => {
        if (this.over) return;
        this.cancel();
        this.listener.failed(error);
      });
  }

  private end(): void {
    this.cancel();
    this.listener.ended();
  }
}
