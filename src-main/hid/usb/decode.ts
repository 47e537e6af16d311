import type { DescriptorBlock } from '../source/model';

export interface UsbFieldView {
  name: string;
  offset: number;
  length: number;
  value: number | string;
  meaning: string;
}

export interface UsbDescriptorView {
  block: number;
  offset: number;
  length: number;
  title: string;
  fields: UsbFieldView[];
}

export function decodeUsbBlocks(blocks: DescriptorBlock[]): UsbDescriptorView[] {
  return blocks.flatMap(({ kind, bytes }, block) =>
    kind === 'usb' ? { block, offset: 0, length: bytes.length, title: 'Descriptors', fields: [] } : [],
  );
}
