import fc from 'fast-check';
import { expect, test } from 'vitest';
import { VisibleText } from '../../src-main/terminal/scrollback/visible-text';
import { awkwardBytes, cut, readSizes, unescaped } from './streams';

function visible(...reads) {
  const decoder = new VisibleText();
  return reads.map((read) => decoder.push(Buffer.from(read))).join('') + decoder.end();
}

test.each([
  [['a\r', '\nb\rc\n\nd'], 'a\nb\nc\n\nd'],
  [[[0xe2], [0x82], [0xac]], '€'],
  [['\x1b[2J\0\x7f\tC:\\x1B'], '‹1B›[2J‹00›‹7F›\tC:\\x1B'],
  [['‹1B›'], '‹U+2039›1B›'],
  [['\u202eabc\u009b\ufeff'], '‹U+202E›abc‹U+009B›‹U+FEFF›'],
  [[[0xff, 0xe2, 0x82, 0x41, 0xf0, 0x9f]], '‹FF›‹E2›‹82›A‹F0›‹9F›'],
])('%j reads as %j', (reads, text) => expect(visible(...reads)).toBe(text));

test('any cutting gives the same text, which holds no control and loses no byte', () => {
  fc.assert(
    fc.property(awkwardBytes, readSizes, (bytes, sizes) => {
      const text = visible(...cut(bytes, sizes));
      expect(text).toBe(visible(bytes));
      expect(text.replace(/[\n\t]/g, '')).not.toMatch(/[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u);
      expect(unescaped(text).toString('latin1')).toBe(bytes.toString('latin1').replace(/\r\n?/g, '\n'));
    }),
    { seed: 7, numRuns: 500 },
  );
});

test("takes for text just what the platform's decoder does", () => {
  fc.assert(
    fc.property(awkwardBytes, (bytes) => {
      const ours = unescaped(visible(bytes).replace(/‹[89A-F]\w›/g, '\ufffd')).toString();
      const theirs = bytes.toString().replace(/\r\n?/g, '\n');
      expect(ours.replace(/\ufffd+/g, '?')).toBe(theirs.replace(/\ufffd+/g, '?'));
    }),
    { seed: 7, numRuns: 500 },
  );
});
