import { join } from 'node:path';
import { checkCanSave, saveFile } from '../common/files';
import { formatAddress } from '../common/format';
import { InputError, UserError } from '../common/user-error';
import { burn, planBurn, type BurnResult } from '../rom/burn';
import { BurnStore } from '../rom/burn-store';
import { BAUD_RATE } from '../rom/burner/messages';
import { checkUsable, chipNamed, CHIPS } from '../rom/chips';
import { eraseChip, type EraseOptions, type EraseResult } from '../rom/erase';
import { openSocket } from '../rom/identify';
import { imageSize, type Image } from '../rom/image/image';
import { checkFits, formatRomFile } from '../rom/image/rom-file';
import { checkBlank, readChip, verify } from '../rom/inspect';
import type { PlanSummary } from '../rom/plan';
import type { Identity, RomJob, Socket } from '../rom/rom-job';
import { isVirtual, type Connections } from './connections';

export interface Target {
  port: string;
  /** A name from the chip table, to use in spite of the ID. */
  chip?: string;
}

export interface ChipReport {
  name: string;
  maker: string;
  manufacturerId: number;
  deviceId: number;
  size: number;
}

export function reportChip({ chip: { name, maker, size }, manufacturerId, deviceId }: Identity): ChipReport {
  return { name, maker, manufacturerId, deviceId, size };
}

/** Refuses before the port is opened what no chip could hold. */
function checkFitsAnyChip(image: Image): void {
  checkFits(
    image,
    Math.max(...CHIPS.filter(({ volts }) => volts === 5).map(({ size }) => size)),
    'the largest chip that Wirebench knows',
  );
}

/** Each job on a chip, from opening the port to closing it. */
export class RomService {
  constructor(
    private readonly connections: Connections,
    private readonly home: string,
  ) {}

  identify(target: Target, job: RomJob): Promise<{ chip: ChipReport; board: string; protectedSectors: number[] }> {
    return this.withSocket(target, job, 'write', (socket) =>
      Promise.resolve({
        chip: reportChip(socket),
        board: socket.burner.board.name,
        protectedSectors: socket.protectedSectors,
      }),
    );
  }

  async plan(target: Target, image: Image, job: RomJob): Promise<PlanSummary> {
    checkFitsAnyChip(image);
    return this.withSocket(
      target,
      job,
      'write',
      async (socket) => (await planBurn(socket, image, this.storeFor(target))).summary,
    );
  }

  async write(target: Target, image: Image, options: { backup: boolean }, job: RomJob): Promise<BurnResult> {
    checkFitsAnyChip(image);
    return this.withSocket(target, job, 'write', (socket) => burn(socket, image, this.storeFor(target), options));
  }

  async verify(target: Target, image: Image, job: RomJob): Promise<{ verified: true; bytesVerified: number }> {
    checkFitsAnyChip(image);
    await this.withSocket(target, job, 'read', (socket) => verify(socket, image));
    return { verified: true, bytesVerified: imageSize(image) };
  }

  /** A binary file begins with the first byte read; HEX and S-records keep the addresses. */
  async read(
    target: Target,
    path: string,
    part: { offset?: number; size?: number },
    job: RomJob,
  ): Promise<{ file: string; size: number }> {
    await checkCanSave(path);
    const { offset: start = 0 } = part;
    const data = await this.withSocket(target, job, 'read', (socket) => {
      const { size, name } = socket.chip;
      const end = part.size === undefined ? size : start + part.size;
      if (start >= 0 && start < end && end <= size) return readChip(socket, { start, end });
      throw new InputError(
        'bad-arguments',
        `That range is not inside the ${name}, which ends at ${formatAddress(size - 1)}.`,
        'Check --offset and --size.',
      );
    });
    await saveFile(path, formatRomFile(path, [{ address: start, data }], start));
    return { file: path, size: data.length };
  }

  erase(target: Target, options: EraseOptions, job: RomJob): Promise<EraseResult> {
    return this.withSocket(target, job, 'write', (socket) => eraseChip(socket, this.storeFor(target), options));
  }

  async checkBlank(target: Target, job: RomJob): Promise<{ blank: true }> {
    await this.withSocket(target, job, 'read', checkBlank);
    return { blank: true };
  }

  /** A virtual chip's backups and journals stay apart from those of real ones. */
  private storeFor({ port }: Target): BurnStore {
    return new BurnStore(isVirtual(port) ? join(this.home, 'virtual') : this.home);
  }

  private async withSocket<Result>(
    target: Target,
    job: RomJob,
    access: 'read' | 'write',
    work: (socket: Socket) => Promise<Result>,
  ): Promise<Result> {
    const choice = {
      chip: target.chip === undefined ? undefined : chipNamed(target.chip),
      readOnly: access === 'read',
    };
    if (choice.chip) checkUsable(choice.chip, access, 'named');
    if (choice.chip) this.connections.offerVirtualChip(target.port, choice.chip.name);
    try {
      return await this.connections.withSerial(target.port, BAUD_RATE, 'the Burn workspace', async (link) =>
        work(await openSocket(link, job, choice)),
      );
    } catch (error) {
      // To a script, a missing port and a silent one both mean that there is no burner.
      throw error instanceof UserError && error.code === 'no-port'
        ? new UserError('no-burner', error.message, error.hint, error.details)
        : error;
    }
  }
}
