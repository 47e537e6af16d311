/** Frames of levels at a steady step: a sequence, an effect or the faders. A frame's first level is channel 1. */
export interface FrameSource {
  readonly stepMs: number;
  /** Infinity for one that never ends. */
  readonly frames: number;
  /** Frames may be asked for in any order, but going forwards is the quickest. The caller must not change the result. */
  frame(index: number): Uint8Array | Promise<Uint8Array>;
}
