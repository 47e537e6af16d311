import crc from 'crc-32';

/** CRC-32 as in zlib. Node's own is missing from Electron 25 and from early Node.js 20. */
export function crc32(data: Uint8Array): number {
  return crc.buf(data) >>> 0;
}
