// Intel HEX, as in SRecord's manual page srec_intel(5).
import { hex } from '../../common/format';
import type { Image } from './image';
import {
  badChecksum,
  badLine,
  byteSum,
  ImageBuilder,
  recordBytes,
  recordLines,
  recordPieces,
  type ParsedRecords,
} from './records';

const DATA = 0;
const END = 1;
const SEGMENT_BASE = 2;
const LINEAR_BASE = 4;
/** By record type. Types 3 and 5 are entry points, which mean nothing to a ROM. */
const DATA_LENGTHS = [null, 0, 2, 4, 2, 4];
const BANK = 0x10000;

export function parseIntelHex(text: string): ParsedRecords {
  const builder = new ImageBuilder(text);
  const notes: string[] = [];
  const baseTypes = new Set<number>();
  let base = 0;
  let segmented = false;
  let ended = false;
  let lastLine = 1;
  for (const [record, line] of recordLines(text, /^:/, notes)) {
    if (ended) {
      notes.push(`The records from line ${line} on follow the end record, and are left out.`);
      break;
    }
    lastLine = line;
    const bytes = recordBytes(record.slice(1), 5, line);
    const checksum = -byteSum(bytes.subarray(0, -1)) & 0xff;
    if (checksum !== bytes[bytes.length - 1]) throw badChecksum(line, bytes[bytes.length - 1], checksum);
    const type = bytes[3];
    const data = bytes.subarray(4, -1);
    if (type >= DATA_LENGTHS.length) throw badLine(line, `Intel HEX has no record type ${hex(type, 2)}`);
    if (type !== DATA && data.length !== DATA_LENGTHS[type]) {
      throw badLine(line, `a record of type ${hex(type, 2)} cannot hold ${data.length} bytes`);
    }
    if (type === DATA) {
      const offset = bytes.readUInt16BE(1);
      // Under a segment base a record wraps inside its 64 KiB; under a linear one it carries on.
      const beforeWrap = segmented ? BANK - offset : data.length;
      builder.add(base + offset, data.subarray(0, beforeWrap), line);
      builder.add(base, data.subarray(beforeWrap), line);
    } else if (type === SEGMENT_BASE || type === LINEAR_BASE) {
      segmented = type === SEGMENT_BASE;
      base = data.readUInt16BE() * (segmented ? 16 : BANK);
      baseTypes.add(type);
    }
    ended = type === END;
  }
  if (!ended) throw badLine(lastLine, 'the file is cut off: it stops here without the end record :00000001FF');
  if (baseTypes.size > 1)
    notes.push('The file mixes segment (02) and linear (04) bases. The latest one counts; some tools add them.');
  return { image: builder.build(), notes };
}

function formatRecord(type: number, offset: number, data: Iterable<number>): string {
  const bytes = Buffer.from([0, offset >> 8, offset & 0xff, type, ...data, 0]);
  bytes[0] = bytes.length - 5;
  bytes[bytes.length - 1] = -byteSum(bytes);
  return `:${bytes.toString('hex').toUpperCase()}\n`;
}

export function formatIntelHex(image: Image): string {
  const records: string[] = [];
  let currentBank = 0;
  for (const [address, data] of recordPieces(image)) {
    const bank = Math.floor(address / BANK);
    if (bank !== currentBank) records.push(formatRecord(LINEAR_BASE, 0, [bank >> 8, bank & 0xff]));
    currentBank = bank;
    records.push(formatRecord(DATA, address % BANK, data));
  }
  records.push(formatRecord(END, 0, []));
  return records.join('');
}
