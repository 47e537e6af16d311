// What Intel HEX and S-records have in common: lines of hex digits, which together make an image.
import { formatAddress, formatByte, plural } from '../../common/format';
import { numberedLines } from '../../common/text';
import { InputError } from '../../common/user-error';
import type { Image } from './image';

export interface ParsedRecords {
  image: Image;
  notes: string[];
}

export function badLine(line: number, problem: string): InputError {
  return new InputError('bad-file', `Line ${line}: ${problem}.`, 'The file is damaged. Export or download it again.', {
    line,
  });
}

export function badChecksum(line: number, stated: number, computed: number): InputError {
  return badLine(
    line,
    `bad checksum: the record says ${formatByte(stated)} but its bytes give ${formatByte(computed)}`,
  );
}

/** Yields the lines that begin with `mark`. Comments and prose are passed over, but a record that lost its mark is not. */
export function* recordLines(text: string, mark: RegExp, notes: string[]): Generator<[record: string, line: number]> {
  let firstProse = 0;
  let proseLines = 0;
  for (const [raw, line] of numberedLines(text)) {
    // Old tools and XMODEM pad with NUL and Ctrl-Z.
    const record = /\p{Cc}/u.test(raw) ? raw.replace(/\p{Cc}/gu, '').trim() : raw;
    if (mark.test(record)) yield [record, line];
    else if (!record || /^(;|#|\/\/)/.test(record)) continue;
    else if (/[\da-f]{10}/i.test(record)) throw badLine(line, 'this looks like a record whose start is damaged');
    else if (proseLines++ === 0) firstProse = line;
  }
  if (proseLines) notes.push(`Passed over ${plural(proseLines, 'line')} without a record, from line ${firstProse}.`);
}

/** The bytes of a record whose first byte is a count, which leaves out `uncounted` of them. */
export function recordBytes(digits: string, uncounted: number, line: number): Buffer {
  const stray = /[^\da-f]/i.exec(digits);
  if (stray) throw badLine(line, `${JSON.stringify(stray[0])} is not a hex digit`);
  const needed = 2 * ((parseInt(digits.slice(0, 2), 16) || 0) + uncounted);
  if (digits.length !== needed) {
    const problem = digits.length < needed ? 'cut off' : 'too long';
    throw badLine(
      line,
      `the record is ${problem}: it has ${digits.length} hex digits and its count calls for ${needed}`,
    );
  }
  return Buffer.from(digits, 'hex');
}

export function byteSum(bytes: Uint8Array): number {
  return bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}

/** Gathers data records in any order, without an object for each, and refuses those that contradict each other. */
export class ImageBuilder {
  private readonly pool: Uint8Array;
  private readonly addresses: number[] = [];
  private readonly lines: number[] = [];
  private readonly offsets = [0];

  constructor(text: string) {
    this.pool = new Uint8Array(text.length >>> 1);
  }

  add(address: number, data: Uint8Array, line: number): void {
    if (!data.length) return;
    const offset = this.offsets[this.addresses.length];
    this.pool.set(data, offset);
    this.addresses.push(address);
    this.lines.push(line);
    this.offsets.push(offset + data.length);
  }

  build(): Image {
    const { addresses, offsets } = this;
    const order = addresses.map((_, record) => record).sort((a, b) => addresses[a] - addresses[b]);
    const bytes = new Uint8Array(offsets[addresses.length]);
    const runs: { address: number; offset: number }[] = [];
    let used = 0;
    let end = -1;
    let furthestRecord = 0;
    for (const record of order) {
      const address = addresses[record];
      const data = this.pool.subarray(offsets[record], offsets[record + 1]);
      if (address > end) {
        runs.push({ address, offset: used });
        end = address;
      }
      const at = used - (end - address);
      const clash = data.subarray(0, end - address).findIndex((byte, index) => byte !== bytes[at + index]);
      if (clash >= 0) {
        const [earlier, later] = [this.lines[record], this.lines[furthestRecord]].sort((a, b) => a - b);
        throw badLine(later, `it gives ${formatAddress(address + clash)} another value than line ${earlier} does`);
      }
      if (address + data.length <= end) continue;
      bytes.set(data, at);
      used = at + data.length;
      end = address + data.length;
      furthestRecord = record;
    }
    return runs.map(({ address, offset }, run) => ({
      address,
      data: bytes.subarray(offset, runs.at(run + 1)?.offset ?? used),
    }));
  }
}

/** The image in pieces of one record, none crossing a multiple of 32 and so none crossing a 64 KiB bank. */
export function* recordPieces(image: Image): Generator<[address: number, data: Uint8Array]> {
  for (const { address, data } of image) {
    for (let offset = 0; offset < data.length;) {
      const piece = data.subarray(offset, offset + 32 - ((address + offset) % 32));
      yield [address + offset, piece];
      offset += piece.length;
    }
  }
}
