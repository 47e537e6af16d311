import { formatByte } from '../../../common/format';
import type { Severity } from '../../finding';
import type { Pair } from '../pairing';
import { fieldOf, type UsbDescriptor, type UsbTree } from '../tree';

export interface Device extends UsbTree {
  pairs: Pair[];
}

export interface Fault {
  at: UsbDescriptor;
  field: string;
  message: string;
  fix: string;
}

export interface UsbRule {
  rule: string;
  severity: Severity;
  find: (device: Device) => Iterable<Fault>;
}

type Complaint = [message: string, fix: string] | false;

/** Looks at one field of every descriptor of a type. */
export function eachField(
  type: number,
  field: string,
  test: (value: number, descriptor: UsbDescriptor, usbVersion: number) => Complaint,
): UsbRule['find'] {
  return function* ({ all }) {
    // NaN where there is no device descriptor.
    const usbVersion = all.map((descriptor) => fieldOf(descriptor, 'bcdUSB')).find((version) => version >= 0) ?? NaN;
    for (const at of all) {
      const value = at.type === type ? fieldOf(at, field) : NaN;
      const complaint = !Number.isNaN(value) && test(value, at, usbVersion);
      if (complaint) yield { at, field, message: complaint[0], fix: complaint[1] };
    }
  };
}

/** As "41 (0x29, 0x00)". */
export function asWord(value: number): string {
  return `${value} (${formatByte(value & 0xff)}, ${formatByte((value >> 8) & 0xff)})`;
}

/** Whether a field is there, and has another value. */
export function differs(descriptor: UsbDescriptor, field: string, value: number): boolean {
  return Math.abs(fieldOf(descriptor, field) - value) > 0;
}
