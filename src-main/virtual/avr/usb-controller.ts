// The registers of the AT90USB1286's USB device controller (datasheet chapters 22 and 23).
import type { Machine } from './machine';
import { Endpoint } from './usb-endpoint';

const [PLLCSR, UHWCON, USBCON, UDCON, UDINT, UDIEN, UDADDR] = [0x49, 0xd7, 0xd8, 0xe0, 0xe1, 0xe2, 0xe3];
const [UEINTX, UENUM, UERST, UECONX, UECFG0X, UECFG1X, UESTA0X] = [0xe8, 0xe9, 0xea, 0xeb, 0xec, 0xed, 0xee];
const [UEIENX, UEDATX, UEBCLX] = [0xf0, 0xf1, 0xf2];
const [PLLE, PLOCK, PLL_PRESCALER, PLL_FOR_16_MHZ] = [0x02, 0x01, 0x1c, 0x14];
const [USBE, FRZCLK, OTGPADE, UVREGE, DETACH, ADDEN] = [0x80, 0x20, 0x10, 0x01, 0x01, 0x80];
const [EORSTI, SOFI, STALLRQ, EPEN, CFGOK] = [0x08, 0x04, 0x20, 0x01, 0x80];
const [GENERAL_VECTOR, ENDPOINT_VECTOR] = [10, 11];
const ENDPOINT_INTERRUPTS = 0x5f;

export class UsbController {
  readonly endpoints: Endpoint[];
  private readonly data: Uint8Array;
  private readonly raiseGeneral: (raised: boolean) => void;
  private readonly raiseEndpoint: (raised: boolean) => void;

  constructor(machine: Machine, violation: (text: string) => void) {
    const { readHooks, writeHooks, data } = machine.cpu;
    this.data = data;
    this.endpoints = Array.from({ length: 8 }, () => new Endpoint(violation));
    this.raiseGeneral = machine.interruptLine(GENERAL_VECTOR);
    this.raiseEndpoint = machine.interruptLine(ENDPOINT_VECTOR);
    data[USBCON] = FRZCLK;
    data[UDCON] = DETACH;

    const selected = (): Endpoint => this.endpoints[data[UENUM] & 7];
    const onWrite = (register: number, write: (value: number) => void): void => {
      writeHooks[register] = (value) => {
        write(value);
        if (register !== UEDATX) this.updateInterrupts();
        return true;
      };
    };
    onWrite(PLLCSR, (value) => (data[PLLCSR] = value & PLLE ? value | PLOCK : value & ~PLOCK));
    onWrite(UDINT, (value) => (data[UDINT] &= value));
    onWrite(UDIEN, (value) => (data[UDIEN] = value));
    onWrite(UERST, (value) => this.endpoints.forEach((endpoint, index) => (value >> index) & 1 && endpoint.reset()));
    onWrite(UECONX, (value) =>
      Object.assign(selected(), { enabled: (value & EPEN) !== 0, stalled: (value & STALLRQ) !== 0 }),
    );
    onWrite(UECFG0X, (value) => (selected().config0 = value));
    onWrite(UECFG1X, (value) => (selected().config1 = value));
    onWrite(UEIENX, (value) => (selected().interruptMask = value));
    onWrite(UEINTX, (value) => selected().writeFlags(value));
    onWrite(UEDATX, (value) => selected().writeData(value));
    readHooks[UEINTX] = () => selected().flags;
    readHooks[UEDATX] = () => selected().readData();
    readHooks[UEBCLX] = () => selected().byteCount;
    readHooks[UESTA0X] = () => (selected().ready ? CFGOK : 0);
  }

  /** Whether a host would see the device: regulator on, 48 MHz from the PLL, and the pull-up connected. */
  get attached(): boolean {
    const { data } = this;
    return (
      (data[PLLCSR] & (PLL_PRESCALER | PLLE)) === (PLL_FOR_16_MHZ | PLLE) &&
      (data[USBCON] & (USBE | FRZCLK | OTGPADE)) === (USBE | OTGPADE) &&
      (data[UHWCON] & UVREGE) !== 0 &&
      (data[UDCON] & DETACH) === 0
    );
  }

  get address(): number {
    return this.data[UDADDR] & ADDEN ? this.data[UDADDR] & ~ADDEN : 0;
  }

  busReset(): void {
    for (const endpoint of this.endpoints) {
      endpoint.reset();
      endpoint.enabled = false;
    }
    this.data[UDADDR] = 0;
    this.data[UDINT] |= EORSTI;
    this.updateInterrupts();
  }

  startOfFrame(): void {
    this.data[UDINT] |= SOFI;
    this.updateInterrupts();
  }

  updateInterrupts(): void {
    this.raiseGeneral((this.data[UDINT] & this.data[UDIEN]) !== 0);
    this.raiseEndpoint(
      this.endpoints.some(
        (endpoint) => endpoint.interruptMask && endpoint.interruptMask & endpoint.flags & ENDPOINT_INTERRUPTS,
      ),
    );
  }
}
