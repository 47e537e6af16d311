// Vixen 2 sequences: XML around base64 levels, one row of frames for each channel.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { plural } from '../../../common/format';
import { InputError } from '../../../common/user-error';
import type { ByteSource } from '../byte-source';
import { looksGzipped, unpackGzip } from '../gzip';
import { checkDimensions, MAX_STEP_MS, quoted, tooLarge, type Contents, type SequenceOptions } from '../sequence';
import { findProfile, profileFileName, readProfile, routesOf, type Route } from './routing';
import { readXml, type XmlElement } from './xml';

const PARTS = ['Time', 'EventPeriodInMilliseconds', 'Channels', 'Profile', 'Audio', 'EventValues'];
const BASE64_PIECE = 64 << 10;
const MAX_ROWS = 500_000;

/** Vixen 3 exports it with a fraction, after the decimal sign of its locale. */
function durationMs(time: XmlElement): number {
  const [, whole = time.text, fraction = ''] = /^\s*(\d+)[.,](\d+)\s*$/.exec(time.text) ?? [];
  return time.whole(1, 2 ** 31, whole) + Number(`0.${fraction}`);
}

/** Buffer.from skips what is not base64, which would shift every level after it. */
async function decodeBase64(element: XmlElement): Promise<Buffer> {
  const { text } = element;
  const bytes = Buffer.allocUnsafe(Math.ceil(text.length * 0.75));
  let [length, carried, padded] = [0, '', false];
  for (let at = 0; at < text.length; at += BASE64_PIECE) {
    const piece = text.slice(at, at + BASE64_PIECE);
    const stray: RegExpExecArray | null = (padded ? /[^=\s]/ : /[^A-Za-z\d+/=\s]|(?<==)\s*[^=\s]/).exec(piece);
    if (stray)
      throw element.fault(`has ${quoted(stray[0])} as its character ${at + stray.index + 1}, which is not base64`);
    padded ||= piece.includes('=');
    const digits = carried + piece.replace(/[\s=]+/g, '');
    const whole = digits.length - (digits.length % 4);
    length += bytes.write(digits.slice(0, whole), length, 'base64');
    carried = digits.slice(whole);
    await nextTurn();
  }
  if (carried.length === 1) throw element.fault('ends in the middle of a level');
  return bytes.subarray(0, length + bytes.write(carried, length, 'base64'));
}

async function readLevels(element: XmlElement, frames: number): Promise<Uint8Array> {
  const bytes = await decodeBase64(element);
  if (!looksGzipped(bytes)) return bytes;
  const unpacked = await unpackGzip(element.file, bytes);
  // Plain levels may begin like gzip by chance.
  if (!unpacked && bytes.length % frames) throw element.fault('is a gzip stream that is damaged or cut off');
  return unpacked ?? bytes;
}

async function profileRoutes(
  program: XmlElement,
  path: string | null,
  chosen: string | undefined,
  notes: string[],
): Promise<Route[] | null> {
  if (chosen !== undefined) return readProfile(chosen);
  const named = program.child('Profile')?.text.trim();
  if (!named) return null;
  const fileName = profileFileName(named);
  const found = path === null ? null : await findProfile(path, fileName);
  if (found) return readProfile(found);
  notes.push(
    `Its profile, ${fileName}, was not found beside it or in ../Profiles, so channels go out in the sequence's order.`,
  );
  return null;
}

/** The length of a row. Some exporters round the duration the other way, which only a count of channels can show. */
function rowLength(levels: number, frames: number, channels: number, fromProfile: boolean): number | null {
  // A profile may have gained or lost channels since the sequence was saved.
  if (levels % frames === 0 && (fromProfile || !channels)) return frames;
  return channels && levels % channels === 0 && Math.abs(levels / channels - frames) <= 1 ? levels / channels : null;
}

function routingNotes(routes: Route[], rows: number): string[] {
  const disabled = routes.filter(({ enabled }) => !enabled).length;
  const shared = routes.length - new Set(routes.map(({ output }) => output)).size;
  const fate = rows > routes.length ? 'are left out' : 'stay dark';
  return [
    rows !== routes.length && `It has ${plural(rows, 'channel')} and its profile ${routes.length}; the others ${fate}.`,
    disabled && `Disabled, and so dark: ${plural(disabled, 'channel')}.`,
    shared && `Left out, because a later channel has the same output: ${plural(shared, 'channel')}.`,
  ].filter((note) => typeof note === 'string');
}

export async function readVix(source: ByteSource, path: string | null, options: SequenceOptions): Promise<Contents> {
  const { name } = source;
  const program = await readXml(source, PARTS);
  if (program.name === 'Profile')
    throw new InputError('bad-file', `${name} is a Vixen 2 profile, which holds no levels.`, 'Open the .vix file.');
  if (program.name !== 'Program') throw program.fault('is not the <Program> of a Vixen 2 sequence');
  const stepMs = program.required('EventPeriodInMilliseconds').whole(1, MAX_STEP_MS);
  const timed = Math.ceil(durationMs(program.required('Time')) / stepMs);
  const values = program.required('EventValues');
  const levels = await readLevels(values, timed);
  if (!levels.length) throw values.fault('is empty');

  const notes: string[] = [];
  const fromProfile = await profileRoutes(program, path, options.profile, notes);
  const listed = fromProfile ?? routesOf(program.child('Channels'));
  const frames = rowLength(levels.length, timed, listed.length, fromProfile !== null);
  if (!frames) {
    const channels = listed.length ? plural(listed.length, 'channel') : 'whole channels';
    throw values.fault(`has ${plural(levels.length, 'level')}, which do not make ${channels} of ${timed} frames`);
  }
  const rows = levels.length / frames;
  if (rows > MAX_ROWS) throw tooLarge(name, `has ${plural(rows, 'channel')}; the most in a .vix file is ${MAX_ROWS}`);
  const routes = listed.length ? listed : Array.from({ length: rows }, (_, output) => ({ output, enabled: true }));
  const channels = routes.reduce((count, { output }) => Math.max(count, output + 1), 0);
  checkDimensions(name, channels, frames);
  const played = routes.slice(0, rows);
  return {
    format: 'Vixen 2',
    channels,
    frames,
    stepMs,
    audio: program.child('Audio')?.attributes.filename || null,
    notes: [...notes, ...routingNotes(routes, rows)],
    frame(index) {
      const frame = new Uint8Array(channels);
      played.forEach(({ output, enabled }, row) => (frame[output] = enabled ? levels[row * frames + index] : 0));
      return frame;
    },
  };
}
