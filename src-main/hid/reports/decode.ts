import { spaceHex } from '../../common/format';
import { usageAt, type Report, type ReportDescriptor } from '../descriptor/model';
import { formatQuantity } from '../descriptor/units';
import { usageName } from '../descriptor/usages';
import { readBits } from './bits';
import { controlsOf, type Control } from './controls';

/** A logical value, the names of the keys that are down, or bytes in hex. */
export type ControlValue = number | string[] | string;

const COMPASS = ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'];

/** Takes the ID byte off a report as it travels, if the device numbers its reports. */
export function splitReport(
  descriptor: ReportDescriptor | null,
  bytes: Uint8Array,
): { id: number; payload: Uint8Array } {
  return descriptor?.numbered && bytes.length
    ? { id: bytes[0], payload: bytes.subarray(1) }
    : { id: 0, payload: bytes };
}

function readRun(payload: Uint8Array, offset: number, bits: number): string {
  if (offset % 8 === 0 && bits % 8 === 0)
    return Buffer.from(payload.buffer, payload.byteOffset + offset / 8, bits / 8).toString('hex');
  const bytes = Buffer.alloc(Math.ceil(bits / 8));
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = readBits(payload, offset + 8 * index, Math.min(8, bits - 8 * index), false);
  return bytes.toString('hex');
}

function readKeys({ offset, bits, field: { size, min, max, usages } }: Control, payload: Uint8Array): string[] {
  const down: string[] = [];
  for (let at = offset; at + size <= Math.min(offset + bits, 8 * payload.length); at += size) {
    const value = readBits(payload, at, size, min < 0);
    const usage = value <= max ? usageAt(usages, value - min) : null;
    // Usage 0 of any page means nothing.
    if (usage !== null && usage & 0xffff) down.push(usageName(usage));
  }
  return down;
}

/** Undefined if the payload ends before the control. */
export function readControl(control: Control, payload: Uint8Array): ControlValue | undefined {
  const { form, offset, bits, field } = control;
  const available = 8 * payload.length - offset;
  if (available <= 0) return undefined;
  if (form === 'bytes') return readRun(payload, offset, Math.min(bits, available));
  if (form === 'keys') return readKeys(control, payload);
  return bits <= available ? readBits(payload, offset, bits, field.min < 0) : undefined;
}

/** Each control's value by its name. */
export function decodeReport(report: Report, payload: Uint8Array): Record<string, ControlValue> {
  const values: Record<string, ControlValue> = {};
  for (const control of controlsOf(report)) {
    const value = readControl(control, payload);
    if (value !== undefined) values[control.name] = value;
  }
  return values;
}

/** A value in words, with its unit or direction. */
export function describeValue({ form, field }: Control, value: ControlValue): string {
  if (typeof value === 'string') return spaceHex(value);
  if (typeof value !== 'number') return value.join(', ') || 'none';
  const { min, max, nullState } = field;
  const outside = value < min || value > max;
  if (form === 'hat' && outside) return 'centred';
  if (form === 'hat' && COMPASS.length % (max - min + 1) === 0)
    return COMPASS[((value - min) * COMPASS.length) / (max - min + 1)];
  if (outside && nullState) return 'no value';
  return (form !== 'button' && formatQuantity(field, value)) || String(value);
}

/** One line for a whole report. Buttons that are up and empty lists of keys are left out. */
export function summariseReport(report: Report, payload: Uint8Array): string {
  const parts: string[] = [];
  for (const control of controlsOf(report)) {
    const value = readControl(control, payload);
    if (value === undefined || (Array.isArray(value) && !value.length)) continue;
    if (control.form !== 'button') parts.push(`${control.name}: ${describeValue(control, value)}`);
    else if (value) parts.push(control.name);
  }
  return parts.join('; ') || 'all off';
}
