import { formatAddress, formatByte, formatRuns } from '../common/format';
import { UserError } from '../common/user-error';
import type { SerialLink } from '../ports/serial-link';
import { Burner, type Probe } from './burner/burner';
import { CHIPS, formatId, sectorsOf, type Chip, type Sector } from './chips';
import type { Identity, RomJob, Socket } from './rom-job';

export interface ChipChoice {
  /** Taken in spite of an unknown ID. */
  chip?: Chip;
  /** With `chip`: a chip that ignores commands will do. */
  readOnly?: boolean;
}

/** In ID mode each sector begins with the manufacturer, the device and whether it is protected. */
const ID_BYTES = 3;
const PROTECTED = 0x01;

function noChip(level: number): UserError {
  return new UserError(
    'no-chip',
    `No chip answers: the socket reads ${formatByte(level)} everywhere, also when asked for an ID.`,
    'Check that a chip is in the socket, the right way round, with 5 V, ground and /RESET high. Then check /CE and /OE. A blank chip with a broken /WE looks the same.',
  );
}

function commandsIgnored(id: string): UserError {
  return new UserError(
    'writes-ignored',
    `The chip ignores commands: its "ID" ${id} is only the ROM's own first bytes, so /WE does not seem to arrive.`,
    'Check the /WE wire and joint; on a cartridge, that pin is often tied to 5 V. A fault on A0-A10 or a data line also spoils commands.',
  );
}

/** An ID one bit away from a known one points at a data line more than at another chip. */
function unknownChip(manufacturerId: number, deviceId: number): UserError {
  const near = CHIPS.map((chip) => ({
    chip,
    bits: ((chip.manufacturerId ?? -1) ^ manufacturerId) | ((chip.deviceId ?? -1) ^ deviceId),
  })).find(({ bits }) => (bits & (bits - 1)) === 0);
  return new UserError(
    'unknown-chip',
    `The chip gives the ID ${formatId(manufacturerId, deviceId)}, which Wirebench does not know.`,
    near
      ? `That is the ${near.chip.name}'s ID but for D${Math.log2(near.bits)}. Check that data line.`
      : 'Check the data lines, or name a compatible chip with --chip.',
  );
}

/** `probes` holds the first three bytes of each sector. */
function interpret(probes: Probe[], choice: ChipChoice): Identity {
  const [manufacturerId, deviceId] = probes.map(({ asId }) => asId);
  const answers = probes.some(({ asMemory, asId }) => asMemory !== asId);
  if (!answers) {
    const floating =
      (manufacturerId === 0xff || manufacturerId === 0) && probes.every(({ asId }) => asId === manufacturerId);
    if (floating) throw noChip(manufacturerId);
    if (!(choice.chip && choice.readOnly)) throw commandsIgnored(formatId(manufacturerId, deviceId));
  }
  const known = answers
    ? CHIPS.find((chip) => chip.manufacturerId === manufacturerId && chip.deviceId === deviceId)
    : undefined;
  const chip = choice.chip ?? known;
  if (!chip) throw unknownChip(manufacturerId, deviceId);
  const protectedSectors = sectorsOf(chip)
    .map(({ index }) => index)
    .filter((index) => answers && chip.reportsProtection && probes.at(ID_BYTES * index + 2)?.asId === PROTECTED);
  return { chip, manufacturerId, deviceId, answers, protectedSectors };
}

function probeAddresses(chip: Chip): number[] {
  return sectorsOf(chip).flatMap(({ start }) => Array.from({ length: ID_BYTES }, (_, offset) => start + offset));
}

export async function openSocket(link: SerialLink, job: RomJob, choice: ChipChoice = {}): Promise<Socket> {
  job.progress('connect', 0, 0);
  const burner = await Burner.connect(link, job.signal);
  job.connected?.(burner.board);
  job.progress('identify', 0, 0);
  // The long unlock addresses suit the short ones' chips too.
  const assumed = choice.chip ?? { ...CHIPS[0], unlock: [0x5555, 0x2aaa] };
  const identity = interpret(await burner.probe(assumed, probeAddresses(assumed)), choice);
  const { chip, manufacturerId, deviceId, answers } = identity;
  if (!answers) job.note(`The chip ignores commands. It is read as the ${chip.name} that you named.`);
  else if (manufacturerId !== chip.manufacturerId || deviceId !== chip.deviceId) {
    job.note(
      `The chip gives the ID ${formatId(manufacturerId, deviceId)}. It is treated as the ${chip.name} that you named.`,
    );
  }
  job.identified?.(identity);
  return { ...identity, burner, sectors: sectorsOf(chip), job };
}

/** A chip that has lost contact reads as blank, so what was read counts only if the chip still answers afterwards. */
export async function confirmStillThere({ burner, chip, manufacturerId, deviceId }: Socket): Promise<void> {
  const [first, second] = await burner.probe(chip, [0, 1]);
  if (first.asId === manufacturerId && second.asId === deviceId) return;
  throw new UserError(
    'no-chip',
    `The chip lost contact during the job: its ID now reads ${formatId(first.asId, second.asId)}.`,
    'Seat the chip firmly, check its supply, and repeat the job.',
  );
}

export function checkUnprotected({ protectedSectors, job }: Socket, toChange: Sector[]): void {
  const locked = toChange.filter(({ index }) => protectedSectors.includes(index));
  if (!locked.length) return;
  for (const sector of locked) job.sector?.(sector, 'protected');
  const which = formatRuns(locked.map(({ index }) => index));
  throw new UserError(
    'protected',
    `${locked.length > 1 ? `Sectors ${which} are` : `Sector ${which} is`} protected, from ${formatAddress(locked[0].start)}, and would have to change.`,
    'Lifting protection takes 12 V, which this burner does not have. Use a programmer that can, or another chip.',
    { address: locked[0].start },
  );
}
