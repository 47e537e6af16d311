import { InputError } from '../../../common/user-error';
import { Damage, type Container, type PacketSink } from './packet';
import { Pcap } from './pcap';
import { Pcapng } from './pcapng';

const MAGIC_LENGTH = 4;
const GZIP_MAGIC = 0x1f8b;

export function notACapture(name: string, why: string): InputError {
  return new InputError(
    'bad-file',
    `${name} cannot be read as a capture: ${why}.`,
    'Save it from Wireshark as pcapng or pcap, without compression.',
  );
}

/** Finds the records of a capture file in chunks of any size. */
export class RecordReader {
  private container: Container | null = null;
  private held: Buffer[] = [];
  private heldLength = 0;
  private needed = MAGIC_LENGTH;
  /** Of the first byte held. */
  private position = 0;
  private damage: string | null = null;

  constructor(
    private readonly name: string,
    private readonly sink: PacketSink,
  ) {}

  /** False once there is no use in reading on. */
  add(chunk: Buffer): boolean {
    this.held.push(chunk);
    this.heldLength += chunk.length;
    if (this.heldLength >= this.needed) {
      const bytes = this.held.length === 1 ? chunk : Buffer.concat(this.held);
      const used = this.readRecords((this.container ??= this.recognise(bytes)), bytes);
      this.position += used;
      this.heldLength = bytes.length - used;
      this.held = this.heldLength ? [bytes.subarray(used)] : [];
    }
    return this.damage === null;
  }

  /** `flaw` says why the file could not be read to its end. */
  finish(): { format: string; flaw: string | null } {
    if (!this.container) throw notACapture(this.name, this.heldLength ? 'it is too short' : 'it is empty');
    const where = `at byte ${this.position.toLocaleString('en-US')}`;
    const cutOff = this.heldLength ? `is cut off in the record ${where}` : null;
    return { format: this.container.name, flaw: this.damage ? `is damaged ${where}, where ${this.damage}` : cutOff };
  }

  private recognise(start: Buffer): Container {
    const container = Pcap.recognise(start, this.sink) ?? Pcapng.recognise(start, this.sink);
    if (container) return container;
    const packed = start.readUInt16BE(0) === GZIP_MAGIC;
    throw notACapture(this.name, packed ? 'it is compressed with gzip' : 'it is neither pcap nor pcapng');
  }

  private readRecords(container: Container, bytes: Buffer): number {
    let at = 0;
    try {
      for (;;) {
        const left = bytes.length - at;
        this.needed = left < container.lead ? container.lead : container.lengthAt(bytes, at);
        if (left < this.needed) break;
        container.read(bytes, at, this.needed);
        at += this.needed;
      }
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      this.damage = error.message;
    }
    return at;
  }
}
