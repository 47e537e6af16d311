import { needsFirmware } from '../ports/setup-advice';
import { Burner } from '../rom/burner/burner';
import { BAUD_RATE } from '../rom/burner/messages';
import type { Diagnosis, DoctorOptions } from '../rom/doctor/diagnosis';
import type { RomJob } from '../rom/rom-job';
import type { Connections } from './connections';
import type { Target } from './rom-service';

/** The wiring doctor, from opening the port to closing it. Faults are a result, not an error. */
export class DoctorService {
  constructor(
    private readonly connections: Connections,
    readonly home: string,
  ) {}

  examine(target: Target, _options: DoctorOptions, job: RomJob): Promise<Diagnosis> {
    return this.connections.withSerial(target.port, BAUD_RATE, 'the Burn workspace', async (link) => {
      await Burner.connect(link, job.signal);
      throw needsFirmware('burner', link, "The burner's firmware cannot run single bus cycles.");
    });
  }
}
