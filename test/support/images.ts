import fc from 'fast-check';

/** Sparse images that cross 64 KiB boundaries often. */
export const anyImage = fc
  .array(
    fc.tuple(
      fc.oneof(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 0xff80, max: 0xffff })),
      fc.uint8Array({ minLength: 1, maxLength: 200, size: 'max' }),
    ),
    { minLength: 1, maxLength: 6 },
  )
  .map((pieces) => {
    let end = -1;
    return pieces.map(([gap, data]) => ({ address: (end += gap + data.length) - data.length, data }));
  });

export function hexRecord(type, offset, data = []) {
  const bytes = [data.length, offset >> 8, offset & 0xff, type, ...data];
  return `:${Buffer.from([...bytes, -bytes.reduce((a, b) => a + b)])
    .toString('hex')
    .toUpperCase()}\n`;
}

export const HEX_END = ':00000001FF\n';
