// Text from a show, made safe to stand in C++.

/** In quotes, on one line. Without the closing quote, a last backslash or ??/ would join the next line to a comment. */
export function quoted(text: string): string {
  return `"${text.replace(/[\p{C}\p{Zl}\p{Zp}]+/gu, ' ')}"`;
}

/** For printable ASCII. A second question mark is escaped, since it could begin a trigraph. */
export function stringLiteral(text: string): string {
  return `"${text.replace(/["\\]|(?<=\?)\?/g, '\\$&')}"`;
}
