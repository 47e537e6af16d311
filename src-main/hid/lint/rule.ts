import { formatBytes } from '../../common/format';
import { encodeItem, type Item, type ItemName } from '../descriptor/items';
import type { Field, ReportDescriptor } from '../descriptor/model';
import type { Severity } from '../finding';

/** The byte that is at fault, what is wrong, and how to fix it. */
export type Hit = [at: Item | number, message: string, fix: string];

/** An error is what Windows refuses or no host can read; a warning is read, though perhaps not as it was meant. */
export interface Rule {
  rule: string;
  severity: Severity;
  check(descriptor: ReportDescriptor): Iterable<Hit>;
}

/** A check of each field that carries data, which padding does not. */
export function eachDataField(check: (field: Field) => Hit | false | undefined): Rule['check'] {
  return ({ fields }) =>
    fields.flatMap((field) => (field.size && field.count && !field.constant ? [check(field)] : [])).filter(isHit);
}

export function eachItem(check: (item: Item) => Hit | false | undefined): Rule['check'] {
  return ({ items }) => items.map(check).filter(isHit);
}

function isHit(hit: Hit | false | undefined): hit is Hit {
  return Array.isArray(hit);
}

/** An item as it would be typed, such as "Logical Maximum 255 (26 FF 00)". */
export function spell(name: ItemName, value: number): string {
  return `${name} ${value} (${formatBytes(encodeItem(name, value, /^(Logical|Physical)/.test(name)))})`;
}
