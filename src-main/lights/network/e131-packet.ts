// The packets of ANSI E1.31 (sACN).
export interface DataPacket {
  kind: 'data';
  sender: string;
  priority: number;
  /** The universe whose sync packet shows these levels, or 0. */
  syncAddress: number;
  sequence: number;
  preview: boolean;
  terminated: boolean;
  universe: number;
  startCode: number;
  levels: Buffer;
}

export interface SyncPacket {
  kind: 'sync';
  syncAddress: number;
}

const PREAMBLE = Buffer.from('\x00\x10\x00\x00ASC-E1.17\x00\x00\x00', 'latin1');
const ROOT_VECTOR = { data: 4, extended: 8 };
const FRAMING_VECTOR = { sync: 1, data: 2 };
const SET_PROPERTY = 0x02a1;
const SYNC_BYTES = 49;
const START_CODE_AT = 125;
const MAX_SLOTS = 512;

/** A string says why it is neither. The layers' own lengths are not checked, as some senders get them wrong. */
export function parseE131(packet: Buffer): DataPacket | SyncPacket | string {
  if (packet.length < SYNC_BYTES || !PREAMBLE.equals(packet.subarray(0, PREAMBLE.length)))
    return 'It is not an E1.31 packet.';
  const [root, framing] = [packet.readUInt32BE(18), packet.readUInt32BE(40)];
  if (root === ROOT_VECTOR.extended && framing === FRAMING_VECTOR.sync)
    return { kind: 'sync', syncAddress: packet.readUInt16BE(45) };
  if (root !== ROOT_VECTOR.data || framing !== FRAMING_VECTOR.data) return 'It is an E1.31 packet with no levels.';
  if (packet.length <= START_CODE_AT) return 'It is cut off in its header.';
  const slots = packet.readUInt16BE(123) - 1;
  if (packet.readUInt16BE(117) !== SET_PROPERTY || slots < 0 || slots > MAX_SLOTS) return 'Its DMX layer is malformed.';
  if (START_CODE_AT + 1 + slots > packet.length) return 'It is shorter than its header says.';
  return {
    kind: 'data',
    sender: packet.toString('hex', 22, 38),
    priority: packet[108],
    syncAddress: packet.readUInt16BE(109),
    sequence: packet[111],
    preview: (packet[112] & 0x80) !== 0,
    terminated: (packet[112] & 0x40) !== 0,
    universe: packet.readUInt16BE(113),
    startCode: packet[START_CODE_AT],
    levels: packet.subarray(START_CODE_AT + 1, START_CODE_AT + 1 + slots),
  };
}
