// Writes resources/samples/porch.fseq for the sample show: two strips of 50 pixels, then four relays.
import { writeFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';

const [STRIP, RELAYS, STEP_MS, FRAMES, FRAMES_PER_BLOCK] = [50, 4, 25, 800, 200];
const CHANNELS = 2 * STRIP * 3 + RELAYS;
const [SCENE_SECONDS, FADE_SECONDS] = [5, 0.75];

/** @param {number} turns @returns {number} from 0 to 1 */
const wave = (turns) => 0.5 + 0.5 * Math.cos(2 * Math.PI * turns);

/** @param {number[]} from @param {number[]} to @param {number} share */
const blend = (from, to, share) => from.map((level, colour) => level + (to[colour] - level) * share);

/** @type {((pixel: number, seconds: number) => number[])[]} Each repeats within the 20 s, so the loop has no seam. */
const SCENES = [
  (pixel, seconds) => [0, 1, 2].map((colour) => wave(pixel / STRIP - seconds * 0.4 - colour / 3) ** 2),
  (pixel, seconds) => blend([1, 0, 0], [1, 0.9, 0.8], wave(pixel / 10 - seconds) ** 2),
  (pixel, seconds) => {
    const behind = (seconds * 40 - Math.abs(pixel - STRIP + 0.5) + STRIP) % STRIP;
    return blend([0, 0.05, 0.3], [0.5, 1, 1], Math.max(0, 1 - behind / 15) ** 2);
  },
  (pixel, seconds) => blend([0, 0.35, 0.05], [1, 0.75, 0.2], wave(pixel * pixel * 0.618 + seconds / 2) ** 6),
];

/** @param {number} index */
function frame(index) {
  const seconds = (index * STEP_MS) / 1000;
  const scene = Math.floor(seconds / SCENE_SECONDS);
  const fade = Math.max(0, ((seconds % SCENE_SECONDS) - SCENE_SECONDS + FADE_SECONDS) / FADE_SECONDS);
  const pixels = Array.from({ length: 2 * STRIP }, (_, pixel) =>
    blend(SCENES[scene](pixel, seconds), SCENES[(scene + 1) % SCENES.length](pixel, seconds), fade),
  );
  const beat = Math.floor(seconds * 2);
  const relays = Array.from({ length: RELAYS }, (_, relay) =>
    Number(scene % 2 ? relay % 2 === beat % 2 : relay === beat % RELAYS),
  );
  // Steps of five are too fine to see, and compress far better.
  return Buffer.from([...pixels.flat(), ...relays].map((level) => 5 * Math.round(51 * level)));
}

const blocks = Array.from({ length: FRAMES / FRAMES_PER_BLOCK }, (_, block) => {
  const frames = Array.from({ length: FRAMES_PER_BLOCK }, (_, index) => frame(block * FRAMES_PER_BLOCK + index));
  return deflateSync(Buffer.concat(frames), { level: 9 });
});

const header = Buffer.alloc(32 + 8 * blocks.length);
header.write('PSEQ');
header.writeUInt16LE(header.length, 4);
header[7] = 2;
header.writeUInt16LE(header.length, 8);
header.writeUInt32LE(CHANNELS, 10);
header.writeUInt32LE(FRAMES, 14);
header.set([STEP_MS, 0, 2 /* zlib */, blocks.length], 18);
blocks.forEach((block, index) => {
  header.writeUInt32LE(index * FRAMES_PER_BLOCK, 32 + 8 * index);
  header.writeUInt32LE(block.length, 36 + 8 * index);
});
writeFileSync('resources/samples/porch.fseq', Buffer.concat([header, ...blocks]));
