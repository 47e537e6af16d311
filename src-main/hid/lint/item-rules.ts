// Rules about single items and their order.
import { formatByte, formatBytes, hex, plural } from '../../common/format';
import { encodeItem, type Item } from '../descriptor/items';
import type { Globals, ReportDescriptor } from '../descriptor/model';
import { exponentOf } from '../descriptor/parse';
import { eachItem, spell, type Hit, type Rule } from './rule';

const USAGE_ITEMS = ['Usage', 'Usage Minimum', 'Usage Maximum'];

/** Each run of local items, with the main item that ends it. */
function* localRuns({ items }: ReportDescriptor): Generator<[locals: Item[], main: Item | null]> {
  let locals: Item[] = [];
  for (const item of items) {
    if (item.scope === 'local') locals.push(item);
    if (item.scope !== 'main') continue;
    yield [locals, item];
    locals = [];
  }
  yield [locals, null];
}

function* unknownItems({ items, bytes }: ReportDescriptor): Generator<Hit> {
  for (const [index, item] of items.entries()) {
    if (item.name !== 'Reserved') continue;
    const prefix = bytes[item.offset];
    if (prefix)
      yield [
        item,
        `${formatByte(prefix)} begins no item of HID 1.11.`,
        'Check the item before it: one with a byte too many or too few puts all after it out of step.',
      ];
    else if (!index || items[index - 1].name !== 'Reserved' || bytes[item.offset - 1]) {
      yield [
        item,
        'A zero byte stands where an item should begin.',
        "Remove it. Zeros at the end mean that the array's declared size is too large.",
      ];
    }
  }
}

function* unbalancedStack({ items }: ReportDescriptor, wanted: 'Push' | 'Pop'): Generator<Hit> {
  const pushes: Item[] = [];
  for (const item of items) {
    if (item.name === 'Push') pushes.push(item);
    else if (item.name === 'Pop' && !pushes.pop() && wanted === 'Pop')
      yield [item, 'This Pop has no Push before it.', 'Remove it, or add a Push (A4).'];
  }
  if (wanted === 'Push')
    for (const item of pushes) yield [item, 'This Push is never popped.', 'Remove it, or add a Pop (B4).'];
}

function* badDelimiters(descriptor: ReportDescriptor): Generator<Hit> {
  const close = 'Close each set with A9 00 before the next set and before the main item.';
  const arrays = new Set(descriptor.fields.filter(({ array }) => array).map(({ item }) => item));
  for (const [locals, main] of localRuns(descriptor)) {
    let open: Item | null = null;
    for (const item of locals) {
      if (item.name !== 'Delimiter') continue;
      if (item.unsigned > 1)
        yield [
          item,
          `A Delimiter takes 1 or 0, not ${item.unsigned}.`,
          'Open a set with A9 01 and close it with A9 00.',
        ];
      else if (item.unsigned && open) yield [item, 'Delimited sets cannot be nested.', close];
      else if (!item.unsigned && !open)
        yield [item, 'This Delimiter closes a set that was not opened.', 'Open it with A9 01, or remove this item.'];
      else if (item.unsigned && main && arrays.has(main))
        yield [item, 'Delimiters cannot be used on an Array.', 'Remove them, or make the item Variable.'];
      open = item.unsigned ? item : null;
    }
    if (open) yield [open, 'This delimited set is never closed.', close];
  }
  let inside = false;
  for (const item of descriptor.items) {
    if (item.name === 'Delimiter' || item.scope === 'main') inside = item.name === 'Delimiter' && item.unsigned !== 0;
    else if (inside && !USAGE_ITEMS.includes(item.name))
      yield [item, `A delimited set may hold only usages, not ${item.name}.`, 'Move it in front of the set.'];
  }
}

function* badUsageRanges(descriptor: ReportDescriptor): Generator<Hit> {
  for (const [locals] of localRuns(descriptor)) {
    const [minimums, maximums] = ['Usage Minimum', 'Usage Maximum'].map((name) =>
      locals.filter((item) => item.name === name),
    );
    for (const item of minimums.slice(maximums.length))
      yield [item, 'This Usage Minimum has no Usage Maximum.', 'Add one, or use Usage (09) for a single usage.'];
    for (const item of maximums.slice(minimums.length))
      yield [item, 'This Usage Maximum has no Usage Minimum.', 'Add one in front of it.'];
    for (const [index, maximum] of maximums.slice(0, minimums.length).entries()) {
      const minimum = minimums[index];
      if ((minimum.length === 5) !== (maximum.length === 5) || minimum.unsigned >>> 16 !== maximum.unsigned >>> 16) {
        yield [
          maximum,
          'The two ends of this usage range differ in form or in page.',
          'Write both on the same page, and both or neither with four bytes.',
        ];
      } else if (minimum.unsigned > maximum.unsigned) {
        yield [
          maximum,
          `The usage range runs backwards, from ${minimum.unsigned} to ${maximum.unsigned}.`,
          'Swap the two values.',
        ];
      }
    }
  }
}

function* unusedUsages(descriptor: ReportDescriptor): Generator<Hit> {
  for (const [locals, main] of localRuns(descriptor)) {
    if (locals.length && (main === null || main.name === 'End Collection')) {
      yield [
        locals[0],
        `No Input, Output, Feature or Collection follows this ${locals[0].name}.`,
        'Add the main item that it was meant for, or remove it.',
      ];
    }
  }
}

function* redundantGlobals({ items }: ReportDescriptor): Generator<Hit> {
  const pushed: Globals[] = [];
  let globals: Globals = {};
  for (const item of items) {
    if (item.name === 'Push') pushed.push({ ...globals });
    else if (item.name === 'Pop') globals = pushed.pop() ?? globals;
    else if (item.scope === 'global') {
      const earlier = globals[item.name];
      if (earlier?.unsigned === item.unsigned && earlier.signed === item.signed) {
        yield [
          item,
          `${item.name} already has this value, from byte ${earlier.offset}.`,
          `It can go, which saves ${plural(item.length, 'byte')}.`,
        ];
      }
      globals[item.name] = item;
    }
  }
}

function overLong(item: Item): Hit | false {
  // Four bytes give a usage its own page, so they are not waste.
  if (item.scope === 'none' || (USAGE_ITEMS.includes(item.name) && item.length === 5)) return false;
  const signed = /^(Logical|Physical|Unit Exponent)/.test(item.name);
  // A shorter form of a negative maximum would read differently on Linux.
  if (signed && item.signed < 0 && item.name.endsWith('Maximum')) return false;
  const shortest = encodeItem(item.name, signed ? item.signed : item.unsigned, signed);
  return (
    shortest.length < item.length && [
      item,
      `This ${item.name} is longer than its value needs.`,
      `${formatBytes(shortest)} says the same.`,
    ]
  );
}

export const ITEM_RULES: Rule[] = [
  {
    rule: 'cut-off-item',
    severity: 'error',
    check: ({ cutOffAt }) =>
      cutOffAt === null
        ? []
        : [
            [
              cutOffAt,
              'The descriptor ends in the middle of this item.',
              'Check that it is whole, and that the length in the HID descriptor is right.',
            ],
          ],
  },
  { rule: 'unknown-item', severity: 'error', check: unknownItems },
  {
    rule: 'long-item',
    severity: 'error',
    check: eachItem(
      (item) =>
        item.name === 'Long Item' && [
          item,
          'No long item is defined, and Linux rejects a descriptor that has one.',
          'Remove it.',
        ],
    ),
  },
  { rule: 'stray-pop', severity: 'error', check: (descriptor) => unbalancedStack(descriptor, 'Pop') },
  { rule: 'unpopped-push', severity: 'warning', check: (descriptor) => unbalancedStack(descriptor, 'Push') },
  { rule: 'delimiter', severity: 'error', check: badDelimiters },
  { rule: 'usage-range', severity: 'warning', check: badUsageRanges },
  { rule: 'unused-usage', severity: 'warning', check: unusedUsages },
  {
    rule: 'report-id-range',
    severity: 'error',
    check: eachItem(
      (item) =>
        item.name === 'Report ID' &&
        (item.unsigned < 1 || item.unsigned > 255) && [
          item,
          `Report ID ${item.unsigned} is outside 1 to 255.`,
          'Number the reports from 1, or leave Report ID out for unnumbered ones.',
        ],
    ),
  },
  {
    rule: 'usage-page-value',
    severity: 'warning',
    check: eachItem(
      (item) =>
        item.name === 'Usage Page' &&
        (item.unsigned === 0 || item.unsigned > 0xffff) && [
          item,
          `There is no Usage Page 0x${hex(item.unsigned, 2)}.`,
          'Use a page of the tables, or 06 00 FF for data of your own.',
        ],
    ),
  },
  {
    rule: 'unit-exponent-form',
    severity: 'warning',
    check: eachItem(
      (item) =>
        item.name === 'Unit Exponent' &&
        item.unsigned > 15 && [
          item,
          `A Unit Exponent is four bits, but this one is written in full. It is read as ${exponentOf(item)}, as Linux does.`,
          item.signed >= -8 && item.signed < 0
            ? `Write ${spell('Unit Exponent', item.signed & 15)}.`
            : 'Keep it from -8 to 7.',
        ],
    ),
  },
  {
    rule: 'unit-system',
    severity: 'warning',
    check: eachItem((item) => {
      const system = item.unsigned & 15;
      const known = item.unsigned === 0 || (system >= 1 && system <= 4) || system === 15;
      return (
        item.name === 'Unit' &&
        !known && [
          item,
          `The lowest four bits of a Unit name its system, and ${system} names none.`,
          'Use 1 or 2 for SI, or 3 or 4 for English units.',
        ]
      );
    }),
  },
  { rule: 'redundant-item', severity: 'note', check: redundantGlobals },
  { rule: 'over-long-item', severity: 'note', check: eachItem(overLong) },
];
