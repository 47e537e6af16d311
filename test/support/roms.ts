// Makes SNES ROMs, patches and zips from their descriptions, with none of the product's code but its CRC.
import { deflateRawSync } from 'node:zlib';
import { crc32 } from '../../src-main/common/crc32';
import { noise } from './helpers';

export const KIB = 1024;
export const MIB = 1024 * KIB;
const HEADERS = { lorom: [0x7fc0, 0x20], hirom: [0xffc0, 0x21], exlorom: [0x407fc0, 0x32], exhirom: [0x40ffc0, 0x35] };

/** The byte of a ROM of `size` that answers at an address: a line that would reach past its end is not connected. */
export function mirroredAddress(address, size) {
  let base = 0;
  while (address >= size) {
    const line = 1 << (31 - Math.clz32(address));
    address -= line;
    if (size > line) [size, base] = [size - line, base + line];
  }
  return base + address;
}

export function sumByAddress(rom) {
  let sum = 0;
  const addresses = 2 ** Math.ceil(Math.log2(rom.length));
  for (let address = 0; address < addresses; address++) sum += rom[mirroredAddress(address, rom.length)];
  return sum & 0xffff;
}

export function checksummed(source, mapping = 'lorom') {
  const rom = Buffer.from(source);
  const at = HEADERS[mapping][0] + 0x1c;
  rom.writeUInt32LE(0xffff, at);
  const sum = sumByAddress(rom);
  rom.writeUInt16LE(sum ^ 0xffff, at);
  rom.writeUInt16LE(sum, at + 2);
  return rom;
}

export function snesRom(size, mapping = 'lorom', seed = 1) {
  const rom = Buffer.from(noise(size, seed));
  const [at, mode] = HEADERS[mapping];
  rom.fill(0, at, at + 0x40).write('TEST CARTRIDGE'.padEnd(21), at);
  rom.set([mode, 0, Math.ceil(Math.log2(size / KIB))], at + 0x15);
  rom.writeUInt16LE(0x8000, at + 0x3c);
  rom[at - 0x7fc0] = 0x78;
  return checksummed(rom, mapping);
}

export function edited(rom, at, bytes) {
  const copy = Buffer.from(rom);
  copy.set(Buffer.from(bytes), at);
  return copy;
}

export function headered(rom, header = Buffer.alloc(512)) {
  return Buffer.concat([header, rom]);
}

export function interleaved(rom) {
  const halves = (first) =>
    Array.from({ length: rom.length / 0x10000 }, (_, bank) => rom.subarray(bank * 0x10000 + first).subarray(0, 0x8000));
  return Buffer.concat([...halves(0x8000), ...halves(0)]);
}

function bigEndian(value, length) {
  const bytes = Buffer.alloc(length);
  bytes.writeUIntBE(value, 0, length);
  return bytes;
}

function littleEndian(...fields) {
  return Buffer.concat(fields.map(([value, length]) => bigEndian(value, length).reverse()));
}

/** Each record is [address, bytes], or [address, count, value] for a run. */
export function ipsOf(records, cutTo) {
  const parts = records.flatMap(([at, data, value]) =>
    value === undefined
      ? [bigEndian(at, 3), bigEndian(data.length, 2), Buffer.from(data)]
      : [bigEndian(at, 3), bigEndian(0, 2), bigEndian(data, 2), Buffer.of(value)],
  );
  const cut = cutTo === undefined ? [] : [bigEndian(cutTo, 3)];
  return Buffer.concat([Buffer.from('PATCH'), ...parts, Buffer.from('EOF'), ...cut]);
}

/** The stretches of the target, each as [start, end, whether the source has the same there]. */
function stretches(source, target) {
  const found = [];
  for (let start = 0, end = 0; start < target.length; start = end) {
    const same = source[start] === target[start];
    while (end < target.length && end - start < 0xffff && (source[end] === target[end]) === same) end++;
    found.push([start, end, same]);
  }
  return found;
}

export function ips(source, target) {
  const changes = stretches(source, target).filter(([, , same]) => !same);
  const records = changes.map(([start, end]) => [start, target.subarray(start, end)]);
  return ipsOf(records, target.length < source.length ? target.length : undefined);
}

export function varint(value) {
  return value < 128 ? [value | 0x80] : [value % 128, ...varint(Math.floor(value / 128) - 1)];
}

/** A BPS or UPS patch around any body, with a right CRC of its own. */
export function framed(magic, source, target, body, targetSize = target.length) {
  const start = Buffer.concat([
    Buffer.from(magic),
    Buffer.from([...varint(source.length), ...varint(targetSize), ...body]),
    littleEndian([crc32(source), 4], [crc32(target), 4]),
  ]);
  return Buffer.concat([start, littleEndian([crc32(start), 4])]);
}

export function bps(source, target) {
  const actions = stretches(source, target).flatMap(([start, end, same]) =>
    same ? varint((end - start - 1) * 4) : [...varint((end - start - 1) * 4 + 1), ...target.subarray(start, end)],
  );
  return framed('BPS1', source, target, [...varint(0), ...actions]);
}

export function ups(source, target) {
  const body = [];
  const change = (at) => (source[at] ?? 0) ^ (target[at] ?? 0);
  for (let at = 0, last = 0; at < Math.max(source.length, target.length); at++) {
    if (!change(at)) continue;
    body.push(...varint(at - last));
    while (change(at)) body.push(change(at++));
    body.push(0);
    last = at + 1;
  }
  return framed('UPS1', source, target, body);
}

/** `lies` replaces what the zip says of each file: its flags, method, crc or size. */
export function zipOf(files, lies = {}) {
  const [contents, directory] = [[], []];
  let at = 0;
  for (const [path, text] of Object.entries(files)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(data);
    const { flags, method, crc, size } = { flags: 0, method: 8, crc: crc32(data), size: data.length, ...lies };
    const facts = littleEndian(
      [20, 2],
      [flags, 2],
      [method, 2],
      [0, 4],
      [crc, 4],
      [packed.length, 4],
      [size, 4],
      [name.length, 4],
    );
    contents.push(Buffer.from('PK\x03\x04'), facts, name, packed);
    directory.push(Buffer.from('PK\x01\x02\x14\x00'), facts, Buffer.alloc(10), littleEndian([at, 4]), name);
    at += 30 + name.length + packed.length;
  }
  const { length: count } = Object.keys(files);
  const end = littleEndian([0, 4], [count, 2], [count, 2], [Buffer.concat(directory).length, 4], [at, 4], [0, 2]);
  return Buffer.concat([...contents, ...directory, Buffer.from('PK\x05\x06'), end]);
}
