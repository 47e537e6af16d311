import type { Log } from '../app/log';
import { ProgressMeter, type Progress } from '../app/progress';
import { formatDuration, formatSize, printable } from '../common/format';
import { InputError, reportOf, type ErrorReport } from '../common/user-error';
import type { Job } from '../common/job';

const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

function progressLine({ label, done, total, bytesPerSecond, secondsLeft }: Progress): string {
  if (!total) return `${label}...`;
  const filled = Math.floor((20 * done) / total);
  const pace =
    bytesPerSecond && secondsLeft ? `  ${formatSize(bytesPerSecond)}/s, ${formatDuration(secondsLeft)} left` : '';
  return `${label} [${'#'.repeat(filled).padEnd(20)}] ${Math.floor((100 * done) / total)}%${pace}`;
}

/** A command that the hint has already given is not repeated. */
export function describeReport({ message, state, backup, hint, fix = '' }: ErrorReport): string {
  const commands = fix.split('\n').filter((command) => !hint.includes(command));
  return [message, state, backup && `What it held before is in ${backup}`, hint, ...commands]
    .filter(Boolean)
    .join('\n');
}

/** Standard output has the result alone, as text or as one JSON object. All else goes to standard error. */
export class Terminal {
  private barShown = false;
  private drawnAt = 0;

  constructor(
    readonly json: boolean,
    private readonly log?: Log,
  ) {}

  /** Part of the result as text, which JSON has in its fields. */
  say(text: string): void {
    if (!this.json) this.print(process.stdout, text);
  }

  remark(text: string): void {
    this.print(process.stderr, text);
  }

  readonly note = (text: string): void => this.remark(`Note: ${text}`);

  succeed(fields: object, text?: string): void {
    if (this.json) this.printJson({ ok: true, ...fields });
    else if (text) this.say(text);
  }

  fail(error: unknown, fields: object = {}): void {
    const report = reportOf(error);
    this.log?.failure(`wirebench ${process.argv.slice(2).join(' ')}`, error);
    process.exitCode = error instanceof InputError ? 2 : 1;
    if (report.code === 'bug' && error instanceof Error) this.remark(error.stack ?? '');
    if (this.json) return this.printJson({ ok: false, ...fields, error: report });
    this.remark(`Error: ${describeReport(report)}`);
  }

  /** Ctrl-C aborts it; a second one ends the program at once. */
  cancelSignal(): AbortSignal {
    const abort = new AbortController();
    for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => abort.abort());
    return abort.signal;
  }

  /** A line that the next one replaces. Only a terminal shows it, and `line` is called only when it is time to. */
  status(line: () => string, atOnce = false): void {
    if (!process.stderr.isTTY || (!atOnce && performance.now() - this.drawnAt < REDRAW_MS)) return;
    this.drawnAt = performance.now();
    this.barShown = true;
    process.stderr.write(CLEAR_LINE + line().slice(0, (process.stderr.columns || 80) - 1));
  }

  /** A job that draws its progress here. */
  job(): Job<Progress['phase']> {
    const meter = new ProgressMeter();
    let shownPhase = '';
    return {
      signal: this.cancelSignal(),
      note: this.note,
      progress: (phase, done, total) => {
        const progress = meter.measure(phase, done, total);
        const newPhase = phase !== shownPhase;
        shownPhase = phase;
        if (newPhase && !process.stderr.isTTY) this.remark(`${progress.label}...`);
        this.status(() => progressLine(progress), newPhase);
      },
    };
  }

  private printJson(value: object): void {
    this.clearBar();
    process.stdout.write(`${JSON.stringify(value)}\n`);
  }

  private print(stream: NodeJS.WriteStream, text: string): void {
    this.clearBar();
    stream.write(`${printable(text)}\n`);
  }

  private clearBar(): void {
    if (this.barShown) process.stderr.write(CLEAR_LINE);
    this.barShown = false;
  }
}

/** Rows as aligned columns. */
export function table(rows: string[][]): string {
  const widths = rows.reduce<number[]>(
    (widest, row) => row.map((cell, column) => Math.max(cell.length, widest.at(column) ?? 0)),
    [],
  );
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
