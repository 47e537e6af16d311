import type { BusTiming, ChipFaults, ChipId, VirtualChip } from './virtual-chip';

/** An EPROM, a mask ROM, or 12 V flash without its 12 V. With an ID it is a 28F008SA, which takes commands even so. */
export class ReadOnlyMemory implements VirtualChip {
  faults: ChipFaults = {};
  readonly counts = { programs: 0, sectorErases: 0 };
  private identifying = false;

  constructor(
    readonly memory: Uint8Array,
    readonly timing: BusTiming,
    private readonly id?: ChipId,
  ) {}

  isWorking(): boolean {
    return false;
  }

  read(address: number): number {
    return this.id && this.identifying ? this.id[address & 1] : this.memory[address];
  }

  write(_address: number, data: number): void {
    if (data === 0x90 || data === 0xff) this.identifying = data === 0x90;
  }

  losePower(): void {
    this.identifying = false;
  }
}
