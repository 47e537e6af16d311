// Motorola S-records, as in SRecord's manual page srec_motorola(5).
import { imageEnd, type Image } from './image';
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

/** By record type: S0 is a header, S1-S3 are data, S5 and S6 count the data records, S7-S9 end the file. */
const ADDRESS_LENGTHS = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];

export function parseSRecords(text: string): ParsedRecords {
  const builder = new ImageBuilder(text);
  const notes: string[] = [];
  let dataRecords = 0;
  let dataRecordsSinceHeader = 0;
  let closed = false;
  let lastLine = 1;
  for (const [record, line] of recordLines(text, /^S(\d|$)/i, notes)) {
    lastLine = line;
    const type = Number(record.charAt(1));
    const bytes = recordBytes(record.slice(2), 1, line);
    const addressLength = ADDRESS_LENGTHS[type];
    if (!addressLength) throw badLine(line, `there is no record type S${type}`);
    const isCount = type === 5 || type === 6;
    if (bytes.length < 2 + (isCount ? 2 : addressLength))
      throw badLine(line, 'the record is too short for its address');
    const checksum = ~byteSum(bytes.subarray(0, -1)) & 0xff;
    if (checksum !== bytes[bytes.length - 1]) throw badChecksum(line, bytes[bytes.length - 1], checksum);
    if (type === 0) {
      dataRecordsSinceHeader = 0;
    } else if (type <= 3) {
      builder.add(bytes.readUIntBE(1, addressLength), bytes.subarray(1 + addressLength, -1), line);
      dataRecords++;
      dataRecordsSinceHeader++;
    } else if (isCount) {
      const width = Math.min(bytes.length - 2, 4);
      const stated = bytes.readUIntBE(1, width);
      // Files joined end to end count from their own headers.
      if (![dataRecords, dataRecordsSinceHeader].some((count) => count % 256 ** width === stated)) {
        throw badLine(line, `it counts ${stated} data records, but there are ${dataRecords}`);
      }
    }
    closed ||= type >= 5;
  }
  if (!closed)
    throw badLine(lastLine, 'the file is cut off: it stops here without a count (S5, S6) or end record (S7, S8, S9)');
  return { image: builder.build(), notes };
}

function formatRecord(type: number, address: number, data: Uint8Array = new Uint8Array()): string {
  const addressLength = ADDRESS_LENGTHS[type];
  const bytes = Buffer.alloc(addressLength + data.length + 2);
  bytes[0] = bytes.length - 1;
  bytes.writeUIntBE(address, 1, addressLength);
  bytes.set(data, 1 + addressLength);
  bytes[bytes.length - 1] = ~byteSum(bytes);
  return `S${type}${bytes.toString('hex').toUpperCase()}\n`;
}

export function formatSRecords(image: Image, header: string): string {
  const end = imageEnd(image);
  const type = end <= 0x10000 ? 1 : end <= 0x1000000 ? 2 : 3;
  const records = Array.from(recordPieces(image), ([address, data]) => formatRecord(type, address, data));
  const count = formatRecord(records.length <= 0xffff ? 5 : 6, records.length);
  return formatRecord(0, 0, Buffer.from(header)) + records.join('') + count + formatRecord(10 - type, 0);
}
