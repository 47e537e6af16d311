import type { EventEmitter } from 'node:events';
import { writeSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import { systemClock } from '../common/clock';
import { lineOf, type LineSettings } from './line-settings';
import { explainOpenError, noSuchPort } from './open-errors';
import type { LinkListener, Modem, SerialLink } from './serial-link';
import { modemOf } from './system-modem';
import { listSystemPorts, loadSerialPort } from './system-serial-list';

const TEENSY_VENDOR = '16c0';
const CLOSE_DEADLINE_MS = 2000;
const UV_READABLE = 1;
const UV_WRITABLE = 2;

/** A drain that hangs holds one of Node's four threads, and the flush that ends it needs another. So they take turns. */
let lastDrain = Promise.resolve();

/** DTR resets an Arduino. A Teensy ignores it. */
async function dtrMayReset(port: SerialPort): Promise<boolean> {
  const known = await listSystemPorts().catch(() => []);
  return known.find(({ path }) => path === port.path)?.vendorId !== TEENSY_VENDOR;
}

/**
 * On Unix, serialport waits only for the event that it was last asked for. So while a write waits for room the board
 * goes unheard, and a read can make it forget that write.
 */
function pollBothWays(port: SerialPort): void {
  const { poller } = port.port as { poller?: EventEmitter & { poll(events?: number): void } };
  if (!poller) return;
  const poll = poller.poll.bind(poller);
  poller.poll = (events = 0) =>
    poll(
      events | (poller.listenerCount('readable') && UV_READABLE) | (poller.listenerCount('writable') && UV_WRITABLE),
    );
}

class SystemSerialLink implements SerialLink {
  readonly clock = systemClock;
  readonly path: string;
  private listener: LinkListener | null = null;
  private gone = false;

  constructor(
    private readonly port: SerialPort,
    readonly mayHaveReset: boolean,
    readonly modem: Modem | undefined,
  ) {
    this.path = port.path;
    const lose = (): void => {
      this.gone = true;
      this.listener?.lost();
    };
    port.on('close', lose).on('error', lose);
  }

  listen(listener: LinkListener): void {
    this.listener = listener;
    if (this.gone) listener.lost();
    this.port.on('data', (bytes: Buffer) => this.listener?.data(bytes));
  }

  write(bytes: Uint8Array, taken?: () => void): void {
    if (this.gone) return;
    const written = this.writeAtOnce(bytes);
    if (written && written === bytes.length) {
      if (taken) setImmediate(taken);
      return;
    }
    this.port.write(bytes.subarray(written), (error) => {
      if (!error) taken?.();
    });
  }

  async close(drainMs = 0): Promise<void> {
    this.listener = null;
    const drained = drainMs > 0 && this.port.isOpen && (await this.drain(drainMs));
    if (!this.port.isOpen) return;
    await new Promise<void>((resolve) => {
      const cancelDeadline = this.clock.after(CLOSE_DEADLINE_MS, resolve);
      const close = (): void =>
        this.port.close(() => {
          cancelDeadline();
          resolve();
        });
      // Unsent bytes are dropped first, or the system would wait for a board that has stopped reading.
      if (drained) close();
      else this.port.flush(close);
    });
  }

  /** serialport writes from the thread pool, whose waking adds jitter. On Unix the port never blocks, so we need not. */
  private writeAtOnce(bytes: Uint8Array): number {
    const fd = (this.port.port as { fd?: number | null } | undefined)?.fd;
    if (process.platform === 'win32' || typeof fd !== 'number' || this.port.writableLength || !bytes.length) return 0;
    try {
      return writeSync(fd, bytes);
    } catch {
      // serialport meets the same error, and knows whether to wait or to give the port up.
      return 0;
    }
  }

  /** False if the bytes have not all left in time. */
  private drain(ms: number): Promise<boolean> {
    return new Promise((resolve) => {
      let late = false;
      const cancelDeadline = this.clock.after(ms, () => {
        late = true;
        resolve(false);
      });
      // serialport's drain knows only of the write in progress. An empty one ends after all that are queued.
      this.write(new Uint8Array(), () => {
        lastDrain = lastDrain.then(async () => {
          if (late || !this.port.isOpen) return;
          const error = await new Promise((done) => this.port.drain(done));
          cancelDeadline();
          resolve(!error);
        });
      });
    });
  }
}

export async function openSystemPort(path: string, line: number | LineSettings): Promise<SerialLink> {
  const { baud: baudRate, dataBits, parity, stopBits, flow } = lineOf(line);
  const xon = flow === 'xonxoff';
  const stats = process.platform === 'win32' ? null : await stat(path).catch(() => null);
  if (stats?.isCharacterDevice() === false) throw noSuchPort(path, 'This is not a serial port:');
  const port = new (await loadSerialPort())({
    path,
    baudRate,
    dataBits,
    parity,
    stopBits,
    rtscts: flow === 'rtscts',
    xon,
    xoff: xon,
    autoOpen: false,
  });
  try {
    await promisify(port.open.bind(port))();
  } catch (error) {
    throw explainOpenError(path, error);
  }
  pollBothWays(port);
  const modem = await modemOf(port);
  return new SystemSerialLink(port, modem !== undefined && (await dtrMayReset(port)), modem);
}
