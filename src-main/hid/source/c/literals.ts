const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };
const INTEGER = /^(0x[\da-f]{1,16}|0b[01]{1,64}|0o[0-7]{1,22}|\d{1,20})(?:[ul]{0,3}|[ui](?:8|16|32|64|size))$/i;

/** Null for what is no integer. */
export function integerOf(text: string): bigint | null {
  const plain = text.replace(/['_]/g, '').replace(/^\$(.*)|^(\d[\da-f]*)h$/i, '0x$1$2');
  const digits = INTEGER.exec(plain)?.[1];
  return digits === undefined ? null : BigInt(digits.replace(/^0(?=[0-7]+$)/, '0o'));
}

export function isWide(literal: string): boolean {
  return /^[LuU]["']/.test(literal);
}

/** The characters between the quotes. */
export function charactersOf(literal: string): number[] {
  const body = literal.slice(literal.search(/["']/) + 1, -1);
  const piece = new RegExp(
    `\\\\(?:x([\\da-fA-F]{1,${isWide(literal) ? 4 : 2}})|u([\\da-fA-F]{4})|([0-7]{1,3})|([^]))|[^]`,
    'g',
  );
  return [...body.matchAll(piece)].flatMap(([whole, hex, unicode, octal, escaped]) => {
    if (hex || unicode) return parseInt(hex || unicode, 16);
    if (octal) return parseInt(octal, 8);
    if (escaped === '\n') return [];
    return escaped ? (ESCAPES[escaped] ?? escaped.charCodeAt(0)) : whole.charCodeAt(0);
  });
}
