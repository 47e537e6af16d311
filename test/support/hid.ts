import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { parseReportDescriptor } from '../../src-main/hid/descriptor/parse';
import { SHARED_DATA } from './needs';

export const fromHex = (text) => Buffer.from(text.replace(/\s/g, ''), 'hex');
export const descriptorOf = (text) => parseReportDescriptor(fromHex(text));

/** Real devices' descriptors, each with the layout that hid-tools gives it. */
export function realDescriptors() {
  const expected = JSON.parse(gunzipSync(readFileSync(`${SHARED_DATA}/descriptors/expected.json.gz`)));
  return Object.entries(expected).map(([name, layout]) => ({
    name,
    bytes: readFileSync(`${SHARED_DATA}/descriptors/${name}`),
    ...layout,
  }));
}
