// Renews the committed icons from icon.svg. Needs rsvg-convert (Debian's librsvg2-bin).
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';

const FOLDER = 'resources/icons';
const LINUX_SIZES = [16, 24, 32, 48, 64, 128, 256, 512];
const WINDOWS_SIZES = [16, 24, 32, 48, 64, 256];
const MAC_SIZES = { ic11: 32, ic12: 64, ic07: 128, ic08: 256, ic13: 256, ic09: 512, ic14: 512, ic10: 1024 };
/** Icons in the Dock leave a wider margin than ours has. */
const MAC_MARGIN = 1 / 16;

/** @type {(size: number, margin?: number) => Buffer} */
function png(size, margin = 0) {
  const inner = size - 2 * margin;
  const page = [`--page-width=${size}`, `--page-height=${size}`, `--left=${margin}`, `--top=${margin}`];
  return execFileSync('rsvg-convert', [`--width=${inner}`, `--height=${inner}`, ...page, `${FOLDER}/icon.svg`]);
}

/** @returns {Buffer} */
function ico() {
  const images = WINDOWS_SIZES.map((size) => png(size));
  const directory = Buffer.alloc(6 + 16 * images.length);
  directory.writeUInt16LE(1, 2);
  directory.writeUInt16LE(images.length, 4);
  let offset = directory.length;
  images.forEach((image, index) => {
    const entry = directory.subarray(6 + 16 * index);
    entry.fill(WINDOWS_SIZES[index] % 256, 0, 2);
    entry.writeUInt16LE(1, 4);
    entry.writeUInt16LE(32, 6);
    entry.writeUInt32LE(image.length, 8);
    entry.writeUInt32LE(offset, 12);
    offset += image.length;
  });
  return Buffer.concat([directory, ...images]);
}

/** @type {(type: string, body: Buffer) => Buffer} */
function icnsBlock(type, body) {
  const header = Buffer.alloc(8, type);
  header.writeUInt32BE(header.length + body.length, 4);
  return Buffer.concat([header, body]);
}

for (const size of LINUX_SIZES) writeFileSync(`${FOLDER}/${size}x${size}.png`, png(size));
writeFileSync(`${FOLDER}/icon.ico`, ico());
const macImages = Object.entries(MAC_SIZES).map(([type, size]) => icnsBlock(type, png(size, size * MAC_MARGIN)));
writeFileSync(`${FOLDER}/icon.icns`, icnsBlock('icns', Buffer.concat(macImages)));
