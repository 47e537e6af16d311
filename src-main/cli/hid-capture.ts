import { InvalidArgumentError, Option, type Command } from 'commander';
import { loadReportDescriptor } from '../app/hid/descriptor-files';
import { errnoOf } from '../common/files';
import { plural, printable } from '../common/format';
import { throwIfCancelled } from '../common/job';
import { parseSize } from '../common/numbers';
import { InputError, messageOf } from '../common/user-error';
import type { Capture, Selection } from '../hid/capture/capture';
import { readCapture } from '../hid/capture/read-capture';
import type { CapturedReport } from '../hid/capture/report-index';
import { inPieces, spacedHex, summaryOf } from '../hid/capture/report-text';
import { reportsCsv } from '../hid/capture/reports-csv';
import { reportsJson } from '../hid/capture/reports-json';
import { planSave, saveStream } from '../common/save-stream';
import type { Source } from '../hid/capture/sources';
import type { CaptureSummary } from '../hid/capture/types';
import type { ReportDescriptor, ReportKind } from '../hid/descriptor/model';
import { KINDS } from '../hid/descriptor/parse';
import type { Context } from './context';
import type { Terminal } from './terminal';

interface CaptureOptions {
  descriptor?: string;
  device?: string;
  report?: number;
  kind?: ReportKind;
  output?: string;
}

function reportIdOption(text: string): number {
  const id = parseSize(text);
  if (id === null || id < 0 || id > 0xff)
    throw new InvalidArgumentError('A report ID is from 0 to 255, as 17 or 0x11.');
  return id;
}

function chooseSources({ sources }: Capture, wanted: string | undefined): Source[] {
  if (wanted === undefined) return sources;
  const name = wanted
    .toLowerCase()
    .replace(/^(?:0x)?([\da-f]{1,4}):(?:0x)?([\da-f]{1,4})$/, (_, ...ids: string[]) =>
      [ids[0].padStart(4, '0'), ids[1].padStart(4, '0')].join(':'),
    );
  const chosen = sources.filter(({ key, device }) =>
    [key, key.split('/')[0], device.name, [device.vendorId, device.productId].join(':')].includes(name),
  );
  if (chosen.length) return chosen;
  const hint = sources.length ? `It has ${sources.map(({ key }) => key).join(', ')}.` : 'It has none at all.';
  throw new InputError('no-device', `The capture has no HID device ${wanted}.`, hint);
}

/** A captured descriptor gives way only if the user has named a device that lacks none. Gives a warning, if any. */
function supply(capture: Capture, sources: Source[], descriptor: ReportDescriptor, named: boolean): string[] {
  const lacking = sources.filter(({ captured }) => !captured);
  const takers = named && !lacking.length ? sources : lacking;
  for (const source of takers) capture.supplyDescriptor(source, descriptor);
  if (!takers.length)
    return ['The descriptor is not used, since no interface lacks one. --device makes it replace one.'];
  const keys = takers.map(({ key }) => key).join(', ');
  return takers.length > 1 ? [`The descriptor is used for each of ${keys}. --device can name one of them.`] : [];
}

function devicesOf({ sources }: Capture, summary: CaptureSummary): object[] {
  return sources.map(({ device: { name, vendorId, productId, product }, interface: number }, index) => ({
    device: name,
    interface: number,
    vendorId,
    productId,
    product,
    ...summary.sources[index],
  }));
}

function lineOf(captured: CapturedReport): string {
  const { source, kind, id, route } = captured.stream;
  const request = route.inbound ? 'get ' : 'set ';
  const report = `${route.via === 'control' ? request : ''}${kind}${id ? ` ${id}` : ''}`;
  const contents =
    printable(summaryOf(captured) ?? spacedHex(captured.data)) + (captured.note ? ` (${captured.note})` : '');
  return `${captured.time.toFixed(6).padStart(12)}  ${source.key.padEnd(9)}  ${report.padEnd(15)}  ${contents}\n`;
}

function* jsonOf(facts: object, selection: Selection): Generator<string> {
  yield `${JSON.stringify({ ok: true, ...facts }).slice(0, -1)},"reports":[`;
  yield* reportsJson(selection);
  yield ']}\n';
}

/** Waits for each piece to be taken, so that a slow reader does not make the rest pile up in memory. */
async function print(terminal: Terminal, pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) {
    const error = await new Promise((resolve) => process.stdout.write(piece, resolve));
    if (!error) continue;
    // A reader such as `head` has had all it wants.
    if (errnoOf(error) === 'EPIPE') return;
    process.exitCode = 2;
    return terminal.remark(`Error: The output is incomplete: ${messageOf(error)}`);
  }
}

function* untilCancelled(pieces: Iterable<string>, signal: AbortSignal): Generator<string> {
  for (const piece of pieces) {
    throwIfCancelled(signal);
    yield piece;
  }
}

async function runCapture(terminal: Terminal, path: string, options: CaptureOptions): Promise<void> {
  const plan = options.output === undefined ? null : await planSave(options.output);
  const descriptor = options.descriptor === undefined ? null : await loadReportDescriptor(options.descriptor);
  const capture = await readCapture({ path });
  const sources = chooseSources(capture, options.device);
  const remarks = descriptor ? supply(capture, sources, descriptor, options.device !== undefined) : [];
  const selection = capture.select({ kind: options.kind, id: options.report }, sources);
  const summary = capture.summary();
  if (summary.reports && !selection.length) remarks.push('No report passes the filter.');
  const { format, packets } = summary;
  const facts = { format, packets, devices: devicesOf(capture, summary), warnings: [...summary.warnings, ...remarks] };
  for (const warning of facts.warnings) terminal.remark(`Warning: ${warning}`);

  if (plan) {
    await saveStream(plan, untilCancelled(reportsCsv(selection), terminal.job().signal));
    const saved = selection.length;
    return terminal.succeed({ ...facts, output: plan.path, saved }, `Saved ${plural(saved, 'report')} to ${plan.path}`);
  }
  if (terminal.json) return print(terminal, jsonOf(facts, selection));
  for (const { key, label } of sources) terminal.remark(`${key} is ${label}`);
  return print(terminal, inPieces(selection, lineOf));
}

export function addHidCaptureCommand(hid: Command, { terminal }: Context): void {
  hid
    .command('capture')
    .description('decode the HID reports in a capture from usbmon or USBPcap')
    .argument('<file>', 'pcap or pcapng')
    .option('--descriptor <file>', 'the report descriptor, for interfaces whose own is not in the capture')
    .option('-d, --device <device>', 'only this one: bus.address as 1.11, an interface as 1.11/0, or VID:PID')
    .option('--report <id>', 'only reports with this ID', reportIdOption)
    .addOption(new Option('--kind <kind>', 'only reports of this kind').choices(KINDS))
    .option('-o, --output <file>', 'save the reports as CSV instead of printing them')
    .action((path: string, options: CaptureOptions) => runCapture(terminal, path, options));
}
