// Frames built apart from the framer, with js-crc for the CRCs.
import crcs from 'js-crc/models';
import { parseDescription } from '../../src-main/terminal/packets/description';
import { Framer } from '../../src-main/terminal/packets/framer';
import { jsonValues } from '../../src-main/terminal/packets/values';

export const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

export function summedFrame(data) {
  const sum = data.reduce((total, byte) => total + byte, 0);
  return Buffer.from([0xea, ...data, sum >> 8, sum & 0xff, 0xae]);
}

export const LENGTH_AND_CRC = 'start AA 55\nlength u8 counts data\nbytes[] data\ncheck crc-16/modbus little';

export function crcFrame(data) {
  const body = [data.length, ...data];
  return Buffer.from([0xaa, 0x55, ...body, ...crcs.crc_16_modbus.array(body).reverse()]);
}

/** Runs the reads through a framer, to the end of the stream. */
export function decode(description, ...reads) {
  const format = parseDescription(description);
  const frames = [];
  const framer = new Framer(format, { good: (frame, offset) => frames.push({ offset, bytes: Buffer.from(frame) }) });
  for (const read of reads) framer.push(typeof read === 'string' ? bytesOf(read) : read);
  framer.end();
  return { ...framer.counts, frames, values: frames.map(({ bytes }) => jsonValues(format, bytes)) };
}
