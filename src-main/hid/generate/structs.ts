import type { ReportDescriptor } from '../descriptor/model';

export function generateStructs(descriptor: ReportDescriptor, options: { prefix?: string } = {}): string {
  return `/* ${options.prefix ?? 'hid'}: ${descriptor.reports.length} */\n`;
}
