import { hex } from '../../common/format';
import type { Item } from './items';
import type { ReportDescriptor } from './model';
import { exponentOf } from './parse';
import { unitSymbol } from './units';
import { pageName, pageOf, usageName } from './usages';

export interface ItemLine {
  offset: number;
  length: number;
  /** How many collections it is inside. */
  depth: number;
  name: string;
  value: string;
}

const COLLECTION_TYPES = [
  'Physical',
  'Application',
  'Logical',
  'Report',
  'Named Array',
  'Usage Switch',
  'Usage Modifier',
];
/** By bit: its name when clear, and when set. Only the first three are worth naming when clear. */
const MAIN_FLAGS = [
  ['Data', 'Constant'],
  ['Array', 'Variable'],
  ['Absolute', 'Relative'],
  ['', 'Wrap'],
  ['', 'Non-linear'],
  ['', 'No Preferred State'],
  ['', 'Null State'],
  ['', 'Volatile'],
  ['', 'Buffered Bytes'],
];

function valueOf(item: Item, { usageOfItem }: ReportDescriptor): string {
  const { name, unsigned, signed } = item;
  const usage = usageOfItem.get(item.offset);
  if (usage !== undefined)
    return item.length === 5 ? `${pageName(pageOf(usage))}: ${usageName(usage)}` : usageName(usage);
  switch (name) {
    case 'Input':
    case 'Output':
    case 'Feature':
      return MAIN_FLAGS.map((names, bit) => names[(unsigned >> bit) & 1])
        .filter(Boolean)
        .join(', ');
    case 'Collection':
      return COLLECTION_TYPES.at(unsigned) ?? `0x${hex(unsigned, 2)}`;
    case 'Usage Page':
      return pageName(unsigned);
    case 'Unit':
      return unitSymbol(unsigned) || 'none';
    case 'Unit Exponent':
      return String(exponentOf(item));
    case 'Delimiter':
      return unsigned ? 'Open' : 'Close';
    case 'End Collection':
    case 'Push':
    case 'Pop':
    case 'Long Item':
    case 'Reserved':
      return '';
    default:
      return String(/^(Logical|Physical)/.test(name) ? signed : unsigned);
  }
}

export function itemLines(descriptor: ReportDescriptor): ItemLine[] {
  let depth = 0;
  return descriptor.items.map((item) => {
    const { offset, length, name } = item;
    if (name === 'End Collection' && depth) depth--;
    return { offset, length, depth: name === 'Collection' ? depth++ : depth, name, value: valueOf(item, descriptor) };
  });
}
