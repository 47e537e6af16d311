// Renard, with its escapes, so that every level arrives as it is.
const PAD = 0x7d;
const SYNC = 0x7e;
const ESCAPE = 0x7f;
const FIRST_BOARD = 0x80;
/** What follows ESCAPE in place of PAD. SYNC and ESCAPE take the next two. */
const ESCAPED_PAD = 0x2f;
/** A board drops pads, which gives one with a slow clock the time to pass the rest along. */
const BYTES_BETWEEN_PADS = 100;

export const RENARD_START = Uint8Array.of(SYNC, FIRST_BOARD);
export const RENARD_ESCAPED_LEVEL = SYNC;

export function escapeRenard(levels: Uint8Array): Uint8Array {
  const bytes = new Uint8Array(2 * levels.length + Math.ceil((2 * levels.length) / BYTES_BETWEEN_PADS));
  let length = 0;
  let padAt = BYTES_BETWEEN_PADS - RENARD_START.length;
  for (const level of levels) {
    if (length >= padAt) {
      bytes[length++] = PAD;
      padAt = length + BYTES_BETWEEN_PADS;
    }
    if (level >= PAD && level <= ESCAPE) {
      bytes[length++] = ESCAPE;
      bytes[length++] = ESCAPED_PAD + level - PAD;
    } else bytes[length++] = level;
  }
  return bytes.subarray(0, length);
}
