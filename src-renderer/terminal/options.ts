/** Values and their labels, as a Choice takes them. */
export function optionsOf<Value extends string>(labels: Record<Value, string>): [Value, string][] {
  return Object.entries(labels) as [Value, string][];
}

export const ENDINGS = optionsOf({ none: 'No ending', lf: 'LF', cr: 'CR', crlf: 'CRLF' });
export const KINDS = optionsOf({ text: 'Text', hex: 'Hex' });
