// Whether a command may be sent at all. Flash ignores a spoilt one; an EEPROM or page flash may store it as data.
import { UserError } from '../../common/user-error';
import { CHIPS, rewritesPages, type Chip } from '../chips';
import type { Casebook } from './casebook';
import { LONG_UNLOCK } from './commands';
import type { Repeats } from './contents';
import { bitsIn } from './lines';
import type { Patient } from './patient';
import type { Sample } from './sample';
import { findBlankPage, readPage, takesPlainWrites } from './stray-writes';

/** `paged` may be page flash, which takes a whole, unspoilt command. `needs-name` stores plain writes. */
export type Access = 'flash' | 'paged' | 'withheld' | 'needs-name';

const CARRIERS = bitsIn(LONG_UNLOCK[0] | LONG_UNLOCK[1]);

/** Null if reading leaves it open. */
function accessByReading({ chips, named }: Patient, { live, dead, shorts }: Repeats, book: Casebook): Access | null {
  if (named?.method === 'none') return 'withheld';
  if (named && rewritesPages(named)) {
    book.limits.push(`The ${named.name} may store any write, so it was sent no command.`);
    return 'withheld';
  }
  if (book.blamed.some((line) => line.startsWith('D'))) return 'withheld';
  const liveAbove = (isOfKind: (chip: Chip) => boolean): number => {
    const largest = Math.max(...chips.filter(isOfKind).map(({ size }) => size));
    return live.filter((bit) => 2 ** bit >= largest).length;
  };
  // A short can make one line that the chip does not have look live, but not two.
  if (named || liveAbove(rewritesPages) >= 2) return 'flash';

  const deadCarrier = dead.some((bit) => CARRIERS.includes(bit) && live.some((higher) => higher > bit));
  if (book.blamed.some((line) => line !== '/CE') || shorts.length || deadCarrier) return 'withheld';
  const proven = !book.data.open.length && !book.address.open.some((bit) => CARRIERS.includes(bit));
  return proven && liveAbove(({ method }) => method === 'eeprom') ? 'paged' : null;
}

export async function decideAccess(
  patient: Patient,
  sample: Sample,
  repeats: Repeats,
  book: Casebook,
): Promise<{ access: Access; backup?: string }> {
  const access = accessByReading(patient, repeats, book);
  if (access) return { access };

  const { bus, destructive, store } = patient;
  const blank = await findBlankPage(bus, sample);
  if (!blank && !destructive) {
    book.limits.push(
      'It could be an EEPROM, which would store a command as data, so it was sent none. If it is flash, name it.',
    );
    return { access: 'withheld' };
  }
  const page = blank ?? (await readPage(bus, 0));
  const { start, end, data } = page;
  const backup = blank ? undefined : await store.saveBackup(CHIPS[0], [{ sector: { index: 0, start, end }, data }]);
  try {
    if (!(await patient.shielded(() => takesPlainWrites(bus, page)))) return { access: 'flash', backup };
  } catch (error) {
    throw error instanceof UserError
      ? new UserError(error.code, error.message, error.hint, { ...error.details, backup })
      : error;
  }
  book.reaches('low', '/WE');
  book.reaches('high', '/OE');
  book.limits.push('The chip is an EEPROM or page flash, so it was sent no command. Name it to go further.');
  return { access: 'needs-name', backup };
}
