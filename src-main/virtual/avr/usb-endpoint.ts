// One endpoint of the AT90USB1286's device controller (datasheet chapter 23, "USB device operating modes").
export const [FIFOCON, RWAL, RXSTPI, RXOUTI, TXINI] = [0x80, 0x20, 0x08, 0x04, 0x01];

const ALLOC = 0x02;
const DOUBLE_BANK = 0x04;

export class Endpoint {
  enabled = false;
  stalled = false;
  /** UECFG0X, UECFG1X and UEIENX. */
  config0 = 0;
  config1 = 0;
  interruptMask = 0;
  /** Banks that the host has filled, and banks that wait for the host. */
  private fromHost: Uint8Array[] = [];
  private toHost: number[][] = [];
  private filling: number[] = [];
  private readCount = 0;
  private setupPending = false;

  constructor(private readonly violation: (text: string) => void) {}

  get ready(): boolean {
    return this.enabled && (this.config1 & ALLOC) !== 0;
  }

  get size(): number {
    return 8 << ((this.config1 >> 4) & 7);
  }

  get isControl(): boolean {
    return this.config0 >> 6 === 0;
  }

  get isIn(): boolean {
    return (this.config0 & 1) !== 0;
  }

  get empty(): boolean {
    return !this.fromHost.length && !this.toHost.length;
  }

  get hasRoom(): boolean {
    return this.fromHost.length < this.banks;
  }

  private get banks(): number {
    return this.config1 & DOUBLE_BANK ? 2 : 1;
  }

  /** UEBCLX. */
  get byteCount(): number {
    return this.fromHost.length ? this.fromHost[0].length - this.readCount : this.filling.length;
  }

  /** UEINTX. */
  get flags(): number {
    if (!this.ready) return 0;
    if (this.isControl) {
      if (this.setupPending) return RXSTPI;
      return (this.fromHost.length ? RXOUTI : 0) | (this.toHost.length ? 0 : TXINI);
    }
    if (this.isIn)
      return this.toHost.length < this.banks ? FIFOCON | TXINI | (this.filling.length < this.size ? RWAL : 0) : 0;
    return this.fromHost.length ? FIFOCON | RXOUTI | (this.byteCount ? RWAL : 0) : 0;
  }

  /** A written 0 clears a flag that is set, which hands the bank over. */
  writeFlags(value: number): void {
    const cleared = this.flags & ~value;
    const [release, send] = this.isControl ? [RXSTPI | RXOUTI, TXINI] : this.isIn ? [0, FIFOCON] : [FIFOCON, 0];
    if (cleared & release) {
      this.fromHost.shift();
      this.readCount = 0;
      this.setupPending = false;
    }
    if (cleared & send) {
      this.toHost.push(this.filling);
      this.filling = [];
    }
  }

  readData(): number {
    if (this.fromHost.length && this.byteCount) return this.fromHost[0][this.readCount++];
    this.violation('an empty USB bank was read');
    return 0;
  }

  writeData(value: number): void {
    if (this.flags & TXINI && this.filling.length < this.size) this.filling.push(value);
    else this.violation('a USB bank was written while it was not free');
  }

  reset(): void {
    this.fromHost = [];
    this.toHost = [];
    this.filling = [];
    this.readCount = 0;
    this.setupPending = false;
  }

  hostSetup(packet: Uint8Array): void {
    this.reset();
    this.stalled = false;
    this.fromHost.push(packet);
    this.setupPending = true;
  }

  /** Only while `hasRoom`. */
  hostOut(packet: Uint8Array): void {
    this.fromHost.push(packet);
  }

  /** Undefined is a NAK. */
  hostIn(): number[] | undefined {
    return this.toHost.shift();
  }
}
