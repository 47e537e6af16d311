import type { SerialLink } from '../../ports/serial-link';
import { boardWithId, type Board } from '../boards';
import type { Chip } from '../chips';
import { ERASED, flatten, rangeOf, type Image, type Range } from '../image/image';
import { eraseFailed, neverReady, programFailed } from './chip-errors';
import { encodeChipRequest, encodeRange, REQUEST } from './messages';
import { Session, type Exchange } from './session';

/** No request crosses one, so the firmware sets A16-22 once. */
const BANK = 0x10000;
const SCAN_BLOCK = 0x8000;
const MAX_PROBES = 256;

export interface Probe {
  asMemory: number;
  asId: number;
}

/** What the firmware can do to a chip. Ranges are given in ascending order. */
export class Burner {
  readonly board: Board;

  private constructor(private readonly session: Session) {
    this.board = boardWithId(session.hello.boardId);
  }

  static async connect(link: SerialLink, signal: AbortSignal): Promise<Burner> {
    return new Burner(await Session.open(link, signal));
  }

  get retries(): number {
    return this.session.retries;
  }

  /** Reads each address twice: as memory, and after the chip was told to give its ID. */
  async probe(chip: Chip, addresses: number[]): Promise<Probe[]> {
    const probes: Probe[] = [];
    const busyMs = chip.deadlines.sectorEraseMs;
    const largest = (): number => Math.min(MAX_PROBES, this.session.blockSize >> 2);
    await this.inBlocks([{ start: 0, end: addresses.length }], largest, ({ start, end }) => ({
      type: REQUEST.identify,
      payload: encodeChipRequest(chip.unlock, busyMs * 1000, addresses.slice(start, end)),
      replyLength: 2 * (end - start),
      busyMs,
      done(reply) {
        for (let index = 0; index < end - start; index++)
          probes.push({ asMemory: reply[index], asId: reply[end - start + index] });
      },
      explain: neverReady,
    }));
    return probes;
  }

  async read(ranges: Range[], received: (address: number, data: Uint8Array) => void): Promise<void> {
    await this.inBlocks(
      ranges,
      () => this.session.blockSize,
      (block) => ({
        type: REQUEST.read,
        payload: encodeRange(block),
        replyLength: block.end - block.start,
        done: (data) => received(block.start, data),
      }),
    );
  }

  async readRange(range: Range, progress?: (address: number) => void): Promise<Uint8Array> {
    const bytes = new Uint8Array(range.end - range.start);
    await this.read([range], (address, data) => {
      bytes.set(data, address - range.start);
      progress?.(address + data.length);
    });
    return bytes;
  }

  /** The first address that does not read 0xFF, or null. The board looks, so the bytes do not cross the link. */
  async firstUsed(range: Range): Promise<number | null> {
    let found: number | null = null;
    await this.inBlocks(
      [range],
      () => SCAN_BLOCK,
      (block) => ({
        type: REQUEST.scan,
        payload: encodeRange(block),
        replyLength: 2,
        done(reply) {
          const blankUntil = block.start + reply.readUInt16LE();
          if (blankUntil < block.end) found ??= blankUntil;
        },
      }),
    );
    return found;
  }

  /** Programs every byte of the image but 0xFF. */
  async program(
    chip: Chip,
    image: Image,
    events: { sent(block: Range): void; done(block: Range): void },
  ): Promise<void> {
    const { programUs } = chip.deadlines;
    await this.inBlocks(
      image.map(rangeOf),
      () => this.session.blockSize,
      (block) => ({
        type: REQUEST.program,
        payload: encodeChipRequest(chip.unlock, programUs, [block.start], flatten(image, block)),
        replyLength: 0,
        busyMs: ((block.end - block.start) * programUs) / 1000,
        sent: () => events.sent(block),
        done: () => events.done(block),
        explain: programFailed,
      }),
    );
  }

  /** Erases one sector, or all of them with the chip's own command, and checks that every byte of it is blank. */
  async erase(chip: Chip, sector: Range | 'chip'): Promise<void> {
    const [type, range, busyMs] =
      sector === 'chip'
        ? [REQUEST.eraseChip, { start: 0, end: chip.size }, chip.deadlines.chipEraseMs]
        : [REQUEST.eraseSector, sector, chip.deadlines.sectorEraseMs];
    const payload = encodeChipRequest(chip.unlock, busyMs * 1000, [range.start]);
    await this.session.run(() => [{ type, payload, replyLength: 0, busyMs, done() {}, explain: eraseFailed }].values());
    const address = await this.firstUsed(range);
    if (address === null) return;
    const [read] = await this.readRange({ start: address, end: address + 1 });
    throw eraseFailed({ result: 'wrong-data', address, wanted: ERASED, read });
  }

  /** Cuts the ranges into requests. After a retry it goes on from the last one that was answered. */
  private async inBlocks(
    ranges: Range[],
    largest: () => number,
    exchangeFor: (block: Range) => Exchange,
  ): Promise<void> {
    let answeredUntil = 0;
    await this.session.run(function* () {
      for (const range of ranges) {
        for (let start = Math.max(range.start, answeredUntil); start < range.end;) {
          const end = Math.min(range.end, start + largest(), start - (start % BANK) + BANK);
          const exchange = exchangeFor({ start, end });
          yield {
            ...exchange,
            done(reply: Buffer): void {
              answeredUntil = end;
              exchange.done(reply);
            },
          };
          start = end;
        }
      }
    });
  }
}
