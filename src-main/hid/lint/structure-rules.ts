// Rules about collections and whole reports.
import { plural } from '../../common/format';
import { usageCount, type Collection, type ReportDescriptor } from '../descriptor/model';
import { findUsage } from '../descriptor/usages';
import { spell, type Hit, type Rule } from './rule';

const APPLICATION = 1;
/** The kind of usage that each type of collection is named with. */
const COLLECTION_KINDS = ['CP', 'CA', 'CL', null, 'NAry', 'US', 'UM'];
const KIND_NAMES: Record<string, string> = {
  CP: 'Physical (A1 00)',
  CA: 'Application (A1 01)',
  CL: 'Logical (A1 02)',
  NAry: 'Named Array (A1 04)',
};
const WRAP = 'Begin with a Usage Page, a Usage and Collection Application (A1 01), and end with C0.';

function topOf(collection: Collection | null): Collection | null {
  while (collection?.parent) collection = collection.parent;
  return collection;
}

function topLevel({ collections }: ReportDescriptor): Collection[] {
  return collections.filter(({ parent }) => !parent);
}

function* outsideCollections({ items }: ReportDescriptor, stray: boolean): Generator<Hit> {
  let depth = 0;
  for (const item of items) {
    if (item.name === 'Collection') depth++;
    else if (item.name === 'End Collection' && depth) depth--;
    else if (depth) continue;
    else if (stray && item.name === 'End Collection')
      yield [item, 'This End Collection has no collection to end.', 'Remove it.'];
    else if (!stray && ['Input', 'Output', 'Feature', 'Report ID'].includes(item.name)) {
      yield [
        item,
        `This ${item.name} stands outside any top-level collection.`,
        'Move it inside the Application collection.',
      ];
    }
  }
}

function* unalignedReports({ reports }: ReportDescriptor): Generator<Hit> {
  for (const { kind, id, bits, fields } of reports.filter((report) => report.bits % 8)) {
    const { item } = fields[fields.length - 1];
    const missing = 8 - (bits % 8);
    const padding = `75 0${missing} 95 01 ${{ input: '81', output: '91', feature: 'B1' }[kind]} 03`;
    yield [
      item,
      `The ${kind} report${id ? ` ${id}` : ''} has ${plural(bits, 'bit')}, which is not whole bytes. Windows refuses the device with Code 10.`,
      `Add ${plural(missing, 'bit')} of padding after this item: ${padding}.`,
    ];
  }
}

function* sharedIds({ fields }: ReportDescriptor): Generator<Hit> {
  const owners = new Map<number, Collection | null>();
  for (const { reportId, collection, item, globals } of fields.filter((field) => field.reportId && field.collection)) {
    const top = topOf(collection);
    if (owners.has(reportId) && owners.get(reportId) !== top) {
      const setHere = globals['Report ID'] && top && globals['Report ID'].offset > top.item.offset;
      yield [
        (setHere && globals['Report ID']) || item,
        `Report ID ${reportId} is used in two top-level collections.`,
        'Give each collection IDs of its own.',
      ];
    }
    owners.set(reportId, top);
  }
}

function* kindMismatches({ collections }: ReportDescriptor): Generator<Hit> {
  for (const { item, type, usages } of collections) {
    const usage = usages.length ? findUsage(usages[0].first) : undefined;
    const wanted = COLLECTION_KINDS.at(type);
    if (!usage || !wanted || usage.kinds.includes(wanted)) continue;
    const suits = usage.kinds.map((kind) => KIND_NAMES[kind]).find(Boolean);
    yield [
      item,
      `The tables give "${usage.name}" the kind ${usage.kinds.join('/')}, and this type of collection calls for ${wanted}.`,
      suits ? `Make the collection ${suits}.` : 'Name the collection with a usage that is meant for collections.',
    ];
  }
}

export const STRUCTURE_RULES: Rule[] = [
  {
    rule: 'no-application-collection',
    severity: 'error',
    check: (descriptor) =>
      descriptor.collections.some(({ type }) => type === APPLICATION)
        ? []
        : [[topLevel(descriptor).at(0)?.item ?? 0, 'There is no Application collection.', WRAP]],
  },
  {
    rule: 'top-level-type',
    severity: 'warning',
    check: (descriptor) =>
      topLevel(descriptor)
        .filter(
          ({ type }) => type !== APPLICATION && descriptor.collections.some((other) => other.type === APPLICATION),
        )
        .map(({ item }) => [
          item,
          'This top-level collection is not an Application collection.',
          'Make it A1 01, or move it inside one.',
        ]),
  },
  {
    rule: 'top-level-usage',
    severity: 'error',
    check: (descriptor) =>
      topLevel(descriptor)
        .filter(({ usages }) => usageCount(usages) !== 1)
        .map(({ item, usages }) => [
          item,
          `A top-level collection needs exactly one usage, and this has ${usageCount(usages)}.`,
          'Put one Usage (09 ..) in front of it.',
        ]),
  },
  { rule: 'outside-collection', severity: 'error', check: (descriptor) => outsideCollections(descriptor, false) },
  { rule: 'stray-end-collection', severity: 'error', check: (descriptor) => outsideCollections(descriptor, true) },
  {
    rule: 'unclosed-collection',
    severity: 'error',
    check: ({ collections }) =>
      collections
        .filter(({ closed }) => !closed)
        .map(({ item }) => [
          item,
          'This collection is never ended.',
          'Add End Collection (C0), or check that the descriptor is whole.',
        ]),
  },
  {
    rule: 'collection-type',
    severity: 'warning',
    check: ({ collections }) =>
      collections
        .filter(({ type }) => type >= COLLECTION_KINDS.length && (type < 0x80 || type > 0xff))
        .map(({ item, type }) => [
          item,
          `Collection type ${type} is reserved.`,
          'Use 0 for Physical, 1 for Application or 2 for Logical.',
        ]),
  },
  { rule: 'collection-kind', severity: 'note', check: kindMismatches },
  {
    rule: 'no-reports',
    severity: 'warning',
    check: ({ fields }) =>
      fields.length
        ? []
        : [
            [
              0,
              'There is no Input, Output or Feature item, so there are no reports.',
              'Check that the descriptor is whole.',
            ],
          ],
  },
  { rule: 'report-not-whole-bytes', severity: 'error', check: unalignedReports },
  {
    rule: 'collections-need-ids',
    severity: 'error',
    check: (descriptor) =>
      topLevel(descriptor)
        .slice(descriptor.numbered ? Infinity : 1)
        .map(({ item }) => [
          item,
          'There are several top-level collections, but no Report IDs to tell their reports apart.',
          `Give each its own, such as ${spell('Report ID', 1)}.`,
        ]),
  },
  { rule: 'report-id-shared', severity: 'error', check: sharedIds },
  {
    rule: 'mixed-report-ids',
    severity: 'error',
    check: ({ numbered, fields }) =>
      fields
        .filter(({ globals }) => numbered && !globals['Report ID'])
        .slice(0, 1)
        .map(({ item }) => [
          item,
          `This ${item.name} has no Report ID, though others have one.`,
          'Put a Report ID in front of the first main item.',
        ]),
  },
];
