const UNITS: Record<string, number> = { '': 1, k: 1024, m: 1024 * 1024 };

/** Reads 4096, 0x1000, 4K or 4M, with an optional minus. Returns null for anything else. */
export function parseSize(text: string): number | null {
  const match = /^(-?)(0x[\da-f]+|\d+)(?:([km])(?:i?b)?)?$/.exec(text.trim().toLowerCase());
  if (!match) return null;
  const [, sign, digits, unit = ''] = match;
  const value = Number(digits) * UNITS[unit];
  if (!Number.isSafeInteger(value)) return null;
  return sign && value ? -value : value;
}
