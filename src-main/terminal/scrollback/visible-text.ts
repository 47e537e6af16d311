import { characterAt, CR, escapeByte, escapeOf, lengthFrom, LF, UNFINISHED } from './characters';

/**
 * Turns one direction of a stream into text that is safe to print, wherever the reads were cut.
 * CR, LF and CRLF each become a newline. A byte that is not text becomes ‹1B›, and a character that is invisible or
 * reorders others ‹U+202E›. So does a ‹ that was really sent, so nothing else looks like an escape.
 */
export class VisibleText {
  private unfinished = new Uint8Array();
  private afterCr = false;

  /** Holds back only the first bytes of a character that is not complete. */
  push(read: Uint8Array): string {
    const bytes = this.unfinished.length ? Buffer.concat([this.unfinished, read]) : read;
    let text = '';
    let at = 0;
    while (at < bytes.length) {
      const point = characterAt(bytes, at);
      if (point === UNFINISHED) break;
      if (point < 0) text += escapeByte(bytes[at]);
      else if (point !== CR && point !== LF) text += escapeOf(point) ?? String.fromCodePoint(point);
      else if (point === CR || !this.afterCr) text += '\n';
      this.afterCr = point === CR;
      at += point < 0 ? 1 : lengthFrom(bytes[at]);
    }
    this.unfinished = Uint8Array.from(bytes.subarray(at));
    return text;
  }

  /** What was held back. Another stream may follow. */
  end(): string {
    const text = Array.from(this.unfinished, escapeByte).join('');
    this.unfinished = new Uint8Array();
    this.afterCr = false;
    return text;
  }
}
