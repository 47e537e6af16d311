import type { Finding } from '../finding';
import type { DescriptorBlock } from '../source/model';

export function checkUsbBlocks(blocks: DescriptorBlock[]): (Finding & { block: number })[] {
  return blocks.flatMap(() => []);
}
