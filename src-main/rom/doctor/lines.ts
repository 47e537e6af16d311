export const DATA_BITS = [0, 1, 2, 3, 4, 5, 6, 7];
export const CONTROL_LINES = ['/CE', '/OE', '/WE'];

export const addressLine = (bit: number): string => `A${bit}`;
export const dataLine = (bit: number): string => `D${bit}`;
export const bitOf = (value: number, bit: number): number => (value >> bit) & 1;
export const flip = (value: number, bit: number): number => value ^ (1 << bit);

export function addressBits(chipSize: number): number[] {
  return [...Array(Math.ceil(Math.log2(chipSize))).keys()];
}

export function pairsOf(bits: number[]): [number, number][] {
  return bits.flatMap((first, index) => bits.slice(index + 1).map((second): [number, number] => [first, second]));
}

/** As "A0-A10, D3 and /WE". */
export function listLines(lines: string[], conjunction = 'and'): string {
  const runs: string[][] = [];
  for (const line of lines) {
    const run = runs.at(-1);
    if (run?.at(-1) === `${line[0]}${Number(line.slice(1)) - 1}`) run.push(line);
    else runs.push([line]);
  }
  const parts = runs.flatMap((run) => (run.length > 2 ? [`${run[0]}-${run[run.length - 1]}`] : run));
  return parts.length > 1
    ? `${parts.slice(0, -1).join(', ')} ${conjunction} ${parts[parts.length - 1]}`
    : parts.join('');
}

export function bitsIn(mask: number): number[] {
  return [...Array(32 - Math.clz32(mask)).keys()].filter((bit) => bitOf(mask, bit));
}

export function maskOf(bits: number[]): number {
  return bits.reduce((mask, bit) => mask | (1 << bit), 0);
}

/** The bits at the end of `all` that are in `some` without a gap. */
export function topRun(some: number[], all: number[]): number[] {
  return all.slice(all.findLastIndex((bit) => !some.includes(bit)) + 1);
}
