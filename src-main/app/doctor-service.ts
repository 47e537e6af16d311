import { join } from 'node:path';
import { UserError } from '../common/user-error';
import { BurnStore } from '../rom/burn-store';
import { BAUD_RATE } from '../rom/burner/messages';
import { checkUsable, chipNamed } from '../rom/chips';
import type { Diagnosis, DoctorOptions } from '../rom/doctor/diagnosis';
import { examineOver } from '../rom/doctor/doctor';
import type { RomJob } from '../rom/rom-job';
import { isVirtual, type Connections } from './connections';
import { RomService, type Target } from './rom-service';

/** The wiring doctor, from opening the port to closing it. Faults are a result, not an error. */
export class DoctorService {
  constructor(
    private readonly connections: Connections,
    private readonly home: string,
  ) {}

  async examine(target: Target, { destructive, passes }: DoctorOptions, job: RomJob): Promise<Diagnosis> {
    const { port, chip } = target;
    const { chips, problems } = await new RomService(this.connections, this.home).chips(target.chips);
    for (const { message } of problems) job.note(`Left out of the list of chips: ${message}`);
    const named = chip === undefined ? undefined : chipNamed(chip, chips);
    if (named) {
      checkUsable(named, 'read', 'named');
      this.connections.offerVirtualChip(port, named.name);
    }
    const store = new BurnStore(isVirtual(port) ? join(this.home, 'virtual') : this.home);
    try {
      return await this.connections.withSerial(port, BAUD_RATE, 'the Burn workspace', (link) =>
        examineOver(link, { chips, named, destructive, passes, store, job }),
      );
    } catch (error) {
      throw error instanceof UserError && error.code === 'no-port'
        ? new UserError('no-burner', error.message, error.hint, error.details)
        : error;
    }
  }
}
