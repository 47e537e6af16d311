import type { DescriptorSource } from './model';

export type { DescriptorBlock, DescriptorSource } from './model';

export const MAX_SOURCE = 4 << 20;

export function readDescriptorSource(input: Uint8Array | string): DescriptorSource {
  const text = typeof input === 'string';
  const bytes = text ? Buffer.from(input.replace(/\s/g, ''), 'hex') : input;
  return { format: text ? 'hex' : 'binary', blocks: [{ name: '', kind: 'report', bytes, lines: null }], notes: [] };
}
