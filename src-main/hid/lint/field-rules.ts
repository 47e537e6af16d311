// Rules about the size, limits and usages of Input, Output and Feature items.
import { formatBytes, plural } from '../../common/format';
import type { ItemName } from '../descriptor/items';
import { usageCount, type Field, type ReportDescriptor } from '../descriptor/model';
import { unitSymbol } from '../descriptor/units';
import { findUsage, isVendorUsage, pageOf, usageName } from '../descriptor/usages';
import { eachDataField, spell, type Hit, type Rule } from './rule';

const HAT_SWITCH = 0x10039;
const SIZES: ItemName[] = ['Report Size', 'Report Count'];

function isVendorData({ usages }: Field): boolean {
  return usages.every(({ first }) => isVendorUsage(first));
}

function* missingGlobals(fields: Field[], names: ItemName[]): Generator<Hit> {
  for (const name of names) {
    const first = fields.find(({ globals }) => !globals[name]);
    if (first)
      yield [
        first.item,
        `${name} is never set before this ${first.item.name}. It is read as 0, as Linux does.`,
        `Add ${name === 'Logical Minimum' ? spell(name, 0) : `a ${name}`} in front of it.`,
      ];
  }
}

function signedMaximum(field: Field, scale: 'Logical' | 'Physical'): Hit | false {
  const { globals } = field;
  const [minimum, maximum] = [globals[`${scale} Minimum`], globals[`${scale} Maximum`]];
  if (!maximum || maximum.signed >= 0 || (minimum?.signed ?? 0) < 0) return false;
  const meant = (scale === 'Logical' && swappedMaximum(field)) || maximum.unsigned;
  return [
    maximum,
    `${scale} Maximum is signed, so this is ${maximum.signed}, below the minimum. It is read as ${maximum.unsigned}, as Linux does.`,
    maximum.length < 5 ? `Write ${spell(maximum.name, meant)}.` : 'Keep it at most 2147483647 (FF FF FF 7F).',
  ];
}

function reversedLimits({ globals, min, max, physicalMin, physicalMax }: Field): Hit | false {
  const [maximum, low, high] =
    max < min ? [globals['Logical Maximum'], min, max] : [globals['Physical Maximum'], physicalMin, physicalMax];
  return (
    maximum !== undefined &&
    high < low && [
      maximum,
      `${maximum.name} ${high} is below the minimum, ${low}.`,
      'Swap the two, or check their signs and byte order.',
    ]
  );
}

function bitsNeeded(min: number, max: number): number {
  const width = (value: number): number => (value > 0 ? value.toString(2).length : 0);
  return min < 0 ? 1 + Math.max(width(-min - 1), width(max)) : width(max);
}

/** The Logical Maximum with its two bytes exchanged, if that is just what the field's size calls for. */
function swappedMaximum({ min, max, size, globals: { 'Logical Maximum': maximum } }: Field): number | null {
  const swapped = maximum?.length === 3 ? ((maximum.unsigned & 0xff) << 8) | (maximum.unsigned >> 8) : 0;
  return swapped && bitsNeeded(min, max) > size && max > 0xff && bitsNeeded(min, swapped) === size ? swapped : null;
}

function rangeTooWide(field: Field): Hit | false {
  const { min, max, size, globals, item } = field;
  const needed = bitsNeeded(min, max);
  if (needed <= size) return false;
  const [maximum, swapped] = [globals['Logical Maximum'], swappedMaximum(field)];
  const message = `The range ${min} to ${max} needs ${needed} bits, but the Report Size of the ${item.name} at byte ${item.offset} is ${size}.`;
  return maximum && swapped
    ? [maximum, message, `The bytes look swapped; the low one comes first. Write ${spell('Logical Maximum', swapped)}.`]
    : [item, message, `Narrow the limits, or use ${spell('Report Size', needed)}.`];
}

function surplusUsages({ array, usages, count, item }: Field): Hit | false {
  const listed = usageCount(usages);
  return (
    !array &&
    listed > count && [
      item,
      `There are ${listed} usages for ${plural(count, 'field')}; the rest are dropped.`,
      `Use ${spell('Report Count', listed)}, or list only ${count}.`,
    ]
  );
}

/** Calls `check` with each data field and the first one that the same item of this name was in force for. */
function* inherited(
  { fields }: ReportDescriptor,
  name: ItemName,
  check: (field: Field, first: Field) => boolean,
): Generator<[Field, number]> {
  const firstUsers = new Map<number, Field>();
  const reported = new Set<number>();
  for (const field of fields.filter(({ constant }) => !constant)) {
    const setAt = field.globals[name]?.offset;
    if (setAt === undefined || reported.has(setAt)) continue;
    const first = firstUsers.get(setAt);
    if (!first) firstUsers.set(setAt, field);
    else if (check(field, first)) {
      reported.add(setAt);
      yield [field, setAt];
    }
  }
}

function* leakedPhysicalLimits(descriptor: ReportDescriptor): Generator<Hit> {
  const leaks = (field: Field, first: Field): boolean =>
    (!field.array || usageCount(field.usages) === 1) &&
    (field.min !== first.min || field.max !== first.max) &&
    field.physicalMax !== 0 &&
    (field.physicalMin !== field.min || field.physicalMax !== field.max);
  for (const [{ item, physicalMax }, setAt] of inherited(descriptor, 'Physical Maximum', leaks)) {
    yield [
      item,
      `Physical Maximum ${physicalMax}, set at byte ${setAt} for another range, is still in force here and rescales the values.`,
      'Clear the physical limits in front of this item: 35 00 45 00.',
    ];
  }
}

function* leakedUnits(descriptor: ReportDescriptor): Generator<Hit> {
  const page = ({ usages }: Field): number => pageOf(usages.at(0)?.first ?? 0);
  const leaks = (field: Field, first: Field): boolean =>
    field.unit !== 0 &&
    (field.size === 1 ||
      field.array ||
      page(field) !== page(first) ||
      (first.usages.at(0)?.first === HAT_SWITCH && field.usages.at(0)?.first !== HAT_SWITCH));
  for (const [{ item, unit }, setAt] of inherited(descriptor, 'Unit', leaks)) {
    yield [
      item,
      `The Unit (${unitSymbol(unit) || 'none'}) set at byte ${setAt} for another field is still in force here.`,
      'Clear it in front of this item: 65 00.',
    ];
  }
}

function usagesWithoutPage({ items, usageOfItem }: ReportDescriptor): Hit[] {
  const firstPage = items.find(({ name }) => name === 'Usage Page')?.offset ?? Infinity;
  const first = [...usageOfItem].find(([offset, usage]) => offset < firstPage && pageOf(usage) === 0);
  return first
    ? [
        [
          first[0],
          'No Usage Page is set for this usage.',
          'Put a Usage Page in front of it, such as 05 01 or 06 00 FF.',
        ],
      ]
    : [];
}

function* unknownUsages({ items, usageOfItem }: ReportDescriptor): Generator<Hit> {
  for (const item of items.filter(({ name }) => name === 'Usage')) {
    const usage = usageOfItem.get(item.offset) ?? 0;
    if (pageOf(usage) && usage & 0xffff && !isVendorUsage(usage) && !findUsage(usage)) {
      yield [
        item,
        `The usage tables do not have ${usageName(usage)}.`,
        'Check the Usage Page in force. Usages of your own belong on a page from 0xFF00.',
      ];
    }
  }
}

function spansTooManyBytes({ offset, size, count }: Field): boolean {
  // Offsets within a byte repeat after eight elements.
  return Array.from({ length: Math.min(count, 8) }, (_, index) => (offset + index * size) % 8).some(
    (shift) => shift + size > 32,
  );
}

export const FIELD_RULES: Rule[] = [
  { rule: 'missing-size', severity: 'error', check: ({ fields }) => missingGlobals(fields, SIZES) },
  {
    rule: 'zero-size',
    severity: 'warning',
    check: ({ fields }) =>
      fields.flatMap(({ globals, item }) =>
        SIZES.flatMap((name): Hit[] =>
          globals[name]?.unsigned === 0
            ? [
                [
                  globals[name],
                  `${name} is 0, so the ${item.name} at byte ${item.offset} has no bits.`,
                  'Give it a value, or remove that item.',
                ],
              ]
            : [],
        ),
      ),
  },
  {
    rule: 'missing-limit',
    severity: 'warning',
    check: ({ fields }) =>
      missingGlobals(
        fields.filter(({ constant }) => !constant),
        ['Logical Minimum', 'Logical Maximum'],
      ),
  },
  {
    rule: 'signed-maximum',
    severity: 'warning',
    check: (descriptor) =>
      (['Logical', 'Physical'] as const).flatMap((scale) => [
        ...eachDataField((field) => signedMaximum(field, scale))(descriptor),
      ]),
  },
  { rule: 'maximum-below-minimum', severity: 'warning', check: eachDataField(reversedLimits) },
  { rule: 'range-exceeds-size', severity: 'warning', check: eachDataField(rangeTooWide) },
  {
    rule: 'missing-usage',
    severity: 'error',
    check: eachDataField(
      ({ usages, item }) =>
        !usages.length && [
          item,
          `This ${item.name} carries data but has no usage. Each main item uses up the usages before it.`,
          'Add a Usage in front of it, or make it Constant if it is padding.',
        ],
    ),
  },
  { rule: 'missing-usage-page', severity: 'warning', check: usagesWithoutPage },
  { rule: 'unknown-usage', severity: 'note', check: unknownUsages },
  {
    rule: 'too-many-usages',
    severity: 'warning',
    check: eachDataField((field) => !isVendorData(field) && surplusUsages(field)),
  },
  {
    rule: 'spare-vendor-usages',
    severity: 'note',
    check: eachDataField((field) => isVendorData(field) && surplusUsages(field)),
  },
  {
    rule: 'too-few-usages',
    severity: 'note',
    check: eachDataField((field) => {
      const listed = usageCount(field.usages);
      const short = !field.array && !isVendorData(field) && listed > 1 && listed < field.count;
      return (
        short && [
          field.item,
          `There are ${listed} usages for ${field.count} fields, so the last one repeats.`,
          'List a usage for each, or make the rest Constant padding.',
        ]
      );
    }),
  },
  {
    rule: 'array-meant-as-data',
    severity: 'warning',
    check: eachDataField(
      ({ array, usages, min, max, item }) =>
        array &&
        usageCount(usages) === 1 &&
        max - min > 1 && [
          item,
          'This is declared an Array, whose values pick from a list of usages, but it has only one. It looks meant as plain data, and is shown as bytes.',
          `Make it Variable: change its flags to ${formatBytes(Uint8Array.of(item.unsigned | 2))}.`,
        ],
    ),
  },
  {
    rule: 'array-range',
    severity: 'note',
    check: eachDataField(({ array, usages, min, max, item }) => {
      const listed = usageCount(usages);
      const unreachable = array && max >= min && listed > max - min + 1;
      return (
        unreachable && [
          item,
          `This Array lists ${listed} usages, but its range picks from only ${max - min + 1}.`,
          `Use ${spell('Logical Maximum', min + listed - 1)}.`,
        ]
      );
    }),
  },
  {
    rule: 'hat-without-null',
    severity: 'warning',
    check: eachDataField(
      ({ usages, nullState, array, item }) =>
        !array &&
        !nullState &&
        usages.some(({ first }) => first === HAT_SWITCH) && [
          item,
          'The hat switch has no null state, so it cannot rest.',
          `Change the flags to ${formatBytes(Uint8Array.of(item.unsigned | 0x40))}, and send a value outside its range when it is centred.`,
        ],
    ),
  },
  { rule: 'physical-limits-left-in-force', severity: 'warning', check: leakedPhysicalLimits },
  { rule: 'unit-left-in-force', severity: 'warning', check: leakedUnits },
  {
    rule: 'field-too-wide',
    severity: 'warning',
    check: eachDataField(
      (field) =>
        spansTooManyBytes(field) && [
          field.item,
          'An element of this item spans more than four bytes, which hosts may not read.',
          'Align it to a byte, or split it into smaller elements.',
        ],
    ),
  },
  {
    rule: 'field-alignment',
    severity: 'note',
    check: eachDataField(
      ({ size, offset, item }) =>
        size % 8 === 0 &&
        offset % 8 !== 0 && [
          item,
          `This ${size}-bit field begins at bit ${offset % 8} of a byte.`,
          `If the firmware sends it in bytes of its own, add ${plural(8 - (offset % 8), 'bit')} of padding before it.`,
        ],
    ),
  },
];
