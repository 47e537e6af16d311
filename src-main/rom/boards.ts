export type BoardKey = 'teensy' | 'mega';

export interface Board {
  key: BoardKey;
  /** As the hello gives it. */
  id: number;
  name: string;
  /** Bytes a second, from `npm run bench` and test/bench/profile.ts, for the plan's estimate. */
  rates: { program: number; read: number; checksum: number; scan: number };
}

export const BOARDS: Record<BoardKey, Board> = {
  teensy: {
    key: 'teensy',
    id: 1,
    name: 'Teensy++ 2.0',
    rates: { program: 110_000, read: 500_000, checksum: 740_000, scan: 2_850_000 },
  },
  mega: {
    key: 'mega',
    id: 2,
    name: 'Arduino Mega 2560',
    rates: { program: 97_000, read: 98_000, checksum: 740_000, scan: 2_850_000 },
  },
};

/** Someone's port of the firmware to another board is taken to be like the slower of ours. */
export function boardWithId(id: number): Board {
  return Object.values(BOARDS).find((board) => board.id === id) ?? { ...BOARDS.mega, id, name: `board ${id}` };
}
