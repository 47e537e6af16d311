import fc from 'fast-check';

const AWKWARD = ['\r', '\n', '\r\n', '\t', 'é', '€', '😀', '\u202e', '\u0085', '\u2028', '\x1b[2J', '‹1B›', 'word '];

/** Text, broken characters and noise, mixed. */
export const awkwardBytes = fc
  .array(
    fc.oneof(
      fc.constantFrom(...AWKWARD).map((text) => Buffer.from(text)),
      fc.string({ unit: 'binary', maxLength: 3 }).map((text) => Buffer.from(text)),
      fc.constantFrom('e282', 'f09f98', 'c080', 'eda080', 'f4908080').map((digits) => Buffer.from(digits, 'hex')),
      fc.uint8Array({ maxLength: 4 }),
    ),
    { maxLength: 60, size: 'max' },
  )
  .map((parts) => Buffer.concat(parts));

export const readSizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });

export function cut(bytes, sizes) {
  const reads = [];
  for (let at = 0; at < bytes.length; at += reads.at(-1).length)
    reads.push(bytes.subarray(at, at + sizes[reads.length % sizes.length]));
  return reads;
}

/** The bytes that escaped text stands for. */
export function unescaped(text) {
  return Buffer.concat(
    Array.from(text.matchAll(/‹U\+(\w+)›|‹(\w\w)›|[^‹]+/gu), ([plain, point, byte]) =>
      byte ? Buffer.from(byte, 'hex') : Buffer.from(point ? String.fromCodePoint(parseInt(point, 16)) : plain),
    ),
  );
}
