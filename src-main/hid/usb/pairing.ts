// Nothing in the bytes says which report descriptor belongs to which interface, so they are paired by length.
import { InputError } from '../../common/user-error';
import type { ReportDescriptor } from '../descriptor/model';
import { parseReportDescriptor } from '../descriptor/parse';
import type { DescriptorBlock } from '../source/model';
import { TYPE } from './layouts';
import { fieldOf, type UsbDescriptor, type UsbTree } from './tree';

export interface Pair {
  hid: UsbDescriptor;
  endpoints: UsbDescriptor[];
  report: DescriptorBlock;
  /** Null if it cannot be parsed. */
  parsed: ReportDescriptor | null;
}

type Claim = Pick<Pair, 'hid' | 'endpoints'>;

/** No device has more HID interfaces than IN endpoints, though each may have alternate settings. */
const MOST_CLAIMS = 64;

function parse({ bytes }: DescriptorBlock): ReportDescriptor | null {
  try {
    return parseReportDescriptor(bytes);
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** The closest lengths pair up first. What is left over belongs to something that was not given. */
function pairUp(claims: Claim[], reports: DescriptorBlock[]): Omit<Pair, 'parsed'>[] {
  const options = claims
    .flatMap((claim) =>
      reports.map((report) => ({
        claim,
        report,
        gap: Math.abs(fieldOf(claim.hid, 'wDescriptorLength') - report.bytes.length),
      })),
    )
    .filter(({ gap }) => gap >= 0)
    .sort((a, b) => a.gap - b.gap);
  const taken = new Set<Claim | DescriptorBlock>();
  return options.flatMap(({ claim, report }) => {
    if (taken.has(claim) || taken.has(report)) return [];
    taken.add(claim).add(report);
    return { ...claim, report };
  });
}

export function pairReports({ all, configurations }: UsbTree, blocks: DescriptorBlock[]): Pair[] {
  const reports = blocks.filter(({ kind }) => kind === 'report');
  const groups = configurations.map(({ interfaces }) =>
    interfaces.flatMap(({ hid, endpoints }) => (hid ? { hid, endpoints } : [])),
  );
  const placed = new Set(groups.flat().map(({ hid }) => hid));
  const loose = all.filter(
    (descriptor) => descriptor.type === TYPE.hid && descriptor.layout && !placed.has(descriptor),
  );
  const parsed = new Map<DescriptorBlock, ReportDescriptor | null>();
  return [...groups, loose.map((hid) => ({ hid, endpoints: [] }))]
    .filter((claims) => claims.length)
    .slice(0, MOST_CLAIMS)
    .flatMap((claims) => pairUp(claims.slice(0, MOST_CLAIMS), reports))
    .map((pair) => {
      if (!parsed.has(pair.report)) parsed.set(pair.report, parse(pair.report));
      return { ...pair, parsed: parsed.get(pair.report) ?? null };
    });
}
