import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { reportOf, UserError, type ErrorReport } from '../common/user-error';
import type { BurnResult } from '../rom/burn';
import { loadRomFile } from '../rom/image/rom-file';
import type { RomJob } from '../rom/rom-job';
import { Connections } from './connections';
import type { Places } from './places';
import { RomService } from './rom-service';
import { describeBurn } from './rom-wording';

export interface DemoResult {
  burn: BurnResult;
  /** How the burn to a faulty chip was reported. */
  fault: ErrorReport;
}

/** Burns the sample to a sound virtual chip and to a faulty one. It stores nothing in the user's folders. */
export async function runDemo(places: Places, job: RomJob, say: (text: string) => void): Promise<DemoResult> {
  const home = await mkdtemp(join(tmpdir(), 'wirebench-demo-'));
  try {
    const connections = new Connections(places);
    const roms = new RomService(connections, home);
    const { image, info } = await loadRomFile(places.sampleRom);

    say(`Burning ${info.name} through a virtual Teensy++ 2.0: the real firmware, on an emulated board and chip.`);
    const burn = await roms.write({ port: 'virtual:teensy' }, image, { backup: true }, job);
    say(`Verified. ${describeBurn(burn)}\n`);

    say('The same through a virtual Mega 2560, whose chip has been given a bad cell.');
    connections.virtualBurner('virtual:mega').setFaults(['stuck-cell']);
    try {
      await roms.write({ port: 'virtual:mega' }, image, { backup: true }, job);
    } catch (error) {
      if (!(error instanceof UserError) || error.code !== 'program-failed') throw error;
      say(`Found it. ${error.message}\n\nWith a real board: wirebench rom write game.sfc --port /dev/ttyACM0`);
      return { burn, fault: reportOf(error) };
    }
    throw new Error('the bad cell went unnoticed');
  } finally {
    await rm(home, { recursive: true, force: true });
  }
}
