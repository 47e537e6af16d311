// The Distributed Display Protocol: bytes at an offset, and a push flag on the packet that ends a frame.
import type { PendingFrame, Receiver } from './receiver';

const HEADER_BYTES = 10;
const TIMECODE_BYTES = 4;
const FLAG = { push: 0x01, query: 0x02, reply: 0x04, storage: 0x08, timecode: 0x10 };
/** The default display and "all devices". 0 is reserved, but some senders leave it so. */
const DISPLAY_IDS = [0, 1, 255];
const SIZE_CODE_OF_16_BITS = 4;
/** After this long without a push, the sender is taken to be one that never pushes. */
const PUSH_MEMORY_MS = 2500;

export class DdpReceiver implements Receiver {
  private pushedAt = -Infinity;
  private lastOffset = -1;

  constructor(private readonly frame: PendingFrame) {}

  receive(packet: Buffer, nowMs: number): string | null {
    if (packet.length < HEADER_BYTES || packet[0] >> 6 !== 1) return 'It is not a packet of DDP version 1.';
    const [flags, , type, id] = packet;
    if (flags & (FLAG.query | FLAG.reply | FLAG.storage) || !DISPLAY_IDS.includes(id))
      return 'It is a DDP query or command, with no levels.';
    if (type < 0x80 && type >> 3 && (type & 7) >= SIZE_CODE_OF_16_BITS) return 'Its levels have more than 8 bits.';
    const start = HEADER_BYTES + (flags & FLAG.timecode ? TIMECODE_BYTES : 0);
    const [offset, length] = [packet.readUInt32BE(4), packet.readUInt16BE(8)];
    if (start + length > packet.length) return 'It is shorter than its header says.';

    const pushing = nowMs - this.pushedAt < PUSH_MEMORY_MS;
    if (length) {
      // Without pushes, a frame ends at the last channel, or when the sender starts over.
      if (!pushing && offset <= this.lastOffset) this.frame.show();
      this.frame.write(offset, packet.subarray(start, start + length));
      this.lastOffset = offset;
    }
    if (flags & FLAG.push) this.pushedAt = nowMs;
    if (flags & FLAG.push || (!pushing && offset + length >= this.frame.channels)) this.frame.show();
    if (length && offset >= this.frame.channels)
      return `It begins at channel ${offset + 1}, and the show ends at ${this.frame.channels}.`;
    return null;
  }

  flush(): void {
    this.frame.show();
  }
}
