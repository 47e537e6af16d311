// What simavr behind a pty cannot show: the reset by DTR, the timing around it, and a link that damages bytes.
// The bootloaders follow optiboot.c and stk500boot.c.
import { noise } from '../support/helpers';

const START_UP_MS = 65;

class Board {
  /** Each may change or drop the bytes. */
  toBoard = (bytes) => bytes;
  toHost = (bytes) => bytes;
  replyMs = 2;
  /** Null while the sketch runs. */
  bootloader = null;

  constructor(clock, size) {
    this.clock = clock;
    this.flash = noise(size, 3);
  }

  reset() {
    this.resetAt = this.lastByteAt = this.clock.now();
    this.bootloader = this.run();
    this.bootloader.next();
  }

  feed(byte) {
    if (this.clock.now() - this.lastByteAt > this.patienceMs) this.bootloader = null;
    this.lastByteAt = this.clock.now();
    if (this.bootloader?.next(byte).done) this.bootloader = null;
  }

  send(bytes) {
    this.clock.after(this.replyMs, () => this.listener.data(this.toHost(Uint8Array.from(bytes))));
  }

  *take(count) {
    const bytes = [];
    while (bytes.length < count) bytes.push(yield);
    return bytes;
  }

  link({ autoReset = true } = {}) {
    let dtr = true;
    const set = async (lines) => {
      if (lines.dtr && !dtr) this.reset();
      dtr = lines.dtr ?? dtr;
    };
    return {
      path: 'model',
      clock: this.clock,
      modem: autoReset ? { set } : undefined,
      listen: (listener) => (this.listener = listener),
      write: (bytes) => {
        if (this.clock.now() - this.resetAt >= START_UP_MS) for (const byte of this.toBoard(bytes)) this.receive(byte);
      },
    };
  }

  receive(byte) {
    this.feed(byte);
  }
}

export class Uno extends Board {
  patienceMs = 1000;
  signature = [0x1e, 0x95, 0x0f];
  version = 4;
  held = [];

  constructor(clock) {
    super(clock, 0x8000);
  }

  /** While it blinks, the UART holds two bytes and the latest. */
  receive(byte) {
    const blinkingMs = this.resetAt + START_UP_MS + 375 - this.clock.now();
    if (blinkingMs <= 0) return this.feed(byte);
    if (!this.held.length) this.clock.after(blinkingMs, () => this.held.splice(0).forEach((held) => this.feed(held)));
    this.held[Math.min(this.held.length, 2)] = byte;
  }

  *run() {
    for (let address = 0; ;) {
      const command = String.fromCharCode(yield);
      const args = yield* this.take({ A: 1, U: 2, d: 3, t: 3 }[command] ?? 0);
      const page = command === 'd' ? yield* this.take(args[1]) : [];
      if ((yield) !== 0x20) return;
      if (command === 'U') address = 2 * (args[0] + 256 * args[1]);
      this.flash.set(page, address);
      const reply = { A: [this.version], u: this.signature, t: this.flash.subarray(address, address + args[1]) };
      this.send([0x14, ...(reply[command] ?? []), 0x10]);
      if (command === 'Q') return;
    }
  }
}

export class Mega extends Board {
  patienceMs = 5000;

  constructor(clock) {
    super(clock, 0x40000);
  }

  *run() {
    const xor = (bytes) => bytes.reduce((sum, byte) => sum ^ byte);
    for (let address = 0, eraseAt = 0, expected = 0; ;) {
      if ((yield) !== 0x1b) continue;
      const sequence = yield;
      if (sequence !== 1 && sequence !== expected) continue;
      const header = [0x1b, sequence, ...(yield* this.take(3))];
      if (header[4] !== 0x0e) continue;
      const body = Buffer.from(yield* this.take(256 * header[2] + header[3]));
      if ((yield) !== xor([...header, ...body])) continue;
      const reply = [body[0], body[0] === 0x12 ? 0xc0 : 0];
      if (body[0] === 0x06) address = (body.readUInt32BE(1) << 1) >>> 0;
      if (body[0] === 0x12) eraseAt = 0;
      if (body[0] === 0x1b) reply.push([0x1e, 0x98, 0x01][body[4]], 0);
      if (body[0] === 0x14) reply.push(...this.flash.subarray(address, (address += body.readUInt16BE(1))), 0);
      if (body[0] === 0x13) {
        if (eraseAt < 0x3c000) this.flash.fill(0xff, eraseAt, (eraseAt += 256));
        for (const byte of body.subarray(10)) this.flash[address++] &= byte;
      }
      const frame = [0x1b, sequence, reply.length >> 8, reply.length & 0xff, 0x0e, ...reply];
      this.send([...frame, xor(frame)]);
      expected = (sequence + 1) & 0xff;
      if (body[0] === 0x11) return;
    }
  }
}
