// The AM29F032B's commands and status bits, from AMD's datasheets of the family and its note 22152. Times are in ns.
import { seededRandom } from '../../common/random';

export const FLASH_SIZE = 0x400000;

export interface ChipFaults {
  id?: [manufacturer: number, device: number];
  /** Groups of four sectors. */
  protectedGroups?: number[];
  /** Bits of one cell that will not program. */
  stuckHigh?: { address: number; bits: number };
  /** Bits of one cell that will not erase, though the chip reports success. */
  stuckLow?: { address: number; bits: number };
  /** Bits of one cell that program, and return to 1 when the next byte is programmed. */
  leaky?: { address: number; bits: number };
  /** An erase of this sector ends with DQ5. */
  wornSector?: number;
  /** Programs and erases neither finish nor give up. */
  neverFinishes?: boolean;
}

export interface ChipOptions {
  /** Tests shrink these two, to fit many burns in a short time. */
  sectorSize?: number;
  sectorEraseNs?: number;
}

interface Operation {
  kind: 'program' | 'erase';
  address: number;
  data: number;
  sectors: number[];
  /** Until then, more sectors may join an erase. */
  beginsAt: number;
  endsAt: number;
  fails: boolean;
  gaveUp: boolean;
}

type Step = 'idle' | 'unlocking' | 'unlocked' | 'program' | 'erase-idle' | 'erase-unlocking' | 'erase-unlocked';

const [DQ7, DQ6, DQ5, DQ3, DQ2] = [0x80, 0x40, 0x20, 0x08, 0x04];
const TIME = {
  program: 7e3,
  programLimit: 300e3,
  protectedProgram: 2e3,
  eraseWindow: 50e3,
  protectedErase: 100e3,
  sectorErase: 1e9,
};
const SECTORS_PER_GROUP = 4;
/** Commands compare A10-A0 only. */
const COMMAND_ADDRESS = 0x7ff;

export class Am29f032b {
  faults: ChipFaults = {};
  readonly counts = { programs: 0, sectorErases: 0 };
  private readonly sectorSize: number;
  private readonly sectorEraseNs: number;
  private step: Step = 'idle';
  private identifying = false;
  private operation: Operation | null = null;
  private toggles = 0;
  /** While the chip is busy, DQ7 is the opposite of this byte's. */
  private statusData = 0;
  private lastProgrammed = -1;

  constructor(
    readonly memory: Uint8Array,
    options: ChipOptions = {},
  ) {
    this.sectorSize = options.sectorSize ?? 0x10000;
    this.sectorEraseNs = options.sectorEraseNs ?? TIME.sectorErase;
  }

  /** Whether the chip will change by itself as time passes. */
  isWorking(now: number): boolean {
    const operation = this.current(now);
    return operation !== null && !operation.gaveUp && operation.endsAt < Infinity;
  }

  /** One read cycle. */
  read(address: number, now: number): number {
    const operation = this.current(now);
    if (operation) return this.status(operation, address, now);
    if (!this.identifying) return this.memory[address];
    const [manufacturer, device] = this.faults.id ?? [0x01, 0x41];
    return [manufacturer, device, Number(this.isProtected(this.sectorOf(address))), 0][address & 3];
  }

  /** One write cycle. */
  write(address: number, data: number, now: number): void {
    const operation = this.current(now);
    if (!operation) return this.command(address, data, now);
    if (operation.gaveUp && data === 0xf0) this.operation = null;
    else if (now < operation.beginsAt) {
      this.operation = null;
      if (data === 0x30) this.beginErase([...operation.sectors, this.sectorOf(address)], now + TIME.eraseWindow);
    }
  }

  /** An interrupted erase leaves its sectors in disorder, and an interrupted program only some of its bits. */
  losePower(now: number): void {
    const operation = this.current(now);
    if (operation && !operation.gaveUp && now >= operation.beginsAt) {
      if (operation.kind === 'erase') this.scramble(operation.sectors, now);
      else this.memory[operation.address] &= operation.data | 0xaa;
    }
    this.operation = null;
    this.step = 'idle';
    this.identifying = false;
  }

  private sectorOf(address: number): number {
    return Math.floor(address / this.sectorSize);
  }

  private isProtected(sector: number): boolean {
    return this.faults.protectedGroups?.includes(Math.floor(sector / SECTORS_PER_GROUP)) ?? false;
  }

  private command(address: number, data: number, now: number): void {
    const { step } = this;
    const target = address & COMMAND_ADDRESS;
    // A write that does not continue the sequence ends it.
    this.step = 'idle';
    if (step === 'program') this.beginProgram(address, data, now);
    else if (data === 0xf0) this.identifying = false;
    else if (step === 'idle' || step === 'erase-idle') {
      if (target === 0x555 && data === 0xaa) this.step = step === 'idle' ? 'unlocking' : 'erase-unlocking';
    } else if (step === 'unlocking' || step === 'erase-unlocking') {
      if (target === 0x2aa && data === 0x55) this.step = step === 'unlocking' ? 'unlocked' : 'erase-unlocked';
    } else if (step === 'erase-unlocked') {
      if (data === 0x30) this.beginErase([this.sectorOf(address)], now + TIME.eraseWindow);
      else if (data === 0x10 && target === 0x555)
        this.beginErase([...Array(this.memory.length / this.sectorSize).keys()], now);
    } else if (target === 0x555 && !this.identifying) {
      if (data === 0x90) this.identifying = true;
      else if (data === 0xa0) this.step = 'program';
      else if (data === 0x80) this.step = 'erase-idle';
    }
  }

  private beginProgram(address: number, data: number, now: number): void {
    const { stuckHigh, neverFinishes } = this.faults;
    const locked = this.isProtected(this.sectorOf(address));
    const reachable = data | (stuckHigh?.address === address ? stuckHigh.bits : 0);
    const fails = !locked && (this.memory[address] & reachable) !== data;
    const duration = neverFinishes
      ? Infinity
      : locked
        ? TIME.protectedProgram
        : fails
          ? TIME.programLimit
          : TIME.program;
    this.counts.programs++;
    this.statusData = data;
    this.operation = {
      kind: 'program',
      address,
      data: locked ? 0xff : reachable,
      sectors: [],
      beginsAt: now,
      endsAt: now + duration,
      fails,
      gaveUp: false,
    };
  }

  private beginErase(chosen: number[], beginsAt: number): void {
    const sectors = chosen.filter((sector) => !this.isProtected(sector));
    const duration = this.faults.neverFinishes ? Infinity : sectors.length * this.sectorEraseNs || TIME.protectedErase;
    const fails = sectors.includes(this.faults.wornSector ?? -1);
    this.statusData = 0xff;
    this.operation = {
      kind: 'erase',
      address: 0,
      data: 0xff,
      sectors,
      beginsAt,
      endsAt: beginsAt + duration,
      fails,
      gaveUp: false,
    };
  }

  private current(now: number): Operation | null {
    const { operation } = this;
    if (!operation || operation.gaveUp || now < operation.endsAt) return operation;
    if (operation.kind === 'program') this.finishProgram(operation);
    else this.finishErase(operation, now);
    operation.gaveUp = operation.fails;
    return (this.operation = operation.fails ? operation : null);
  }

  private finishProgram({ address, data }: Operation): void {
    const { leaky } = this.faults;
    if (leaky?.address === this.lastProgrammed) this.memory[leaky.address] |= leaky.bits;
    this.memory[address] &= data;
    this.lastProgrammed = address;
  }

  private finishErase({ sectors, fails }: Operation, now: number): void {
    const { stuckLow } = this.faults;
    this.counts.sectorErases += sectors.length;
    if (fails) return this.scramble(sectors, now);
    for (const sector of sectors) this.memory.fill(0xff, sector * this.sectorSize, (sector + 1) * this.sectorSize);
    if (stuckLow && sectors.includes(this.sectorOf(stuckLow.address))) this.memory[stuckLow.address] &= ~stuckLow.bits;
  }

  private scramble(sectors: number[], seed: number): void {
    const random = seededRandom(seed);
    for (const sector of sectors) {
      for (let offset = 0; offset < this.sectorSize; offset++)
        this.memory[sector * this.sectorSize + offset] = random() * 256;
    }
  }

  private status({ kind, sectors, beginsAt, gaveUp }: Operation, address: number, now: number): number {
    this.toggles ^= kind === 'erase' && sectors.includes(this.sectorOf(address)) ? DQ6 | DQ2 : DQ6;
    return (
      (~this.statusData & DQ7) | this.toggles | (gaveUp ? DQ5 : 0) | (kind === 'erase' && now >= beginsAt ? DQ3 : 0)
    );
  }
}
