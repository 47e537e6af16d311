import { formatAddress, formatByte } from '../../common/format';
import { UserError } from '../../common/user-error';
import type { Failure } from './messages';

const WHY: Record<Failure['result'], string> = {
  'gave-up': 'the chip gave up (DQ5)',
  'timed-out': 'the chip stayed busy past its deadline',
  'wrong-data': 'the chip is not busy, but does not hold the value',
};

export function describeMismatch(wanted: number, read: number): string {
  const lines = [7, 6, 5, 4, 3, 2, 1, 0].filter((bit) => ((wanted ^ read) >> bit) & 1).map((bit) => `D${bit}`);
  const values = `wanted ${formatByte(wanted)}, read ${formatByte(read)}`;
  return lines.length && lines.length <= 2 ? `${values}, which differ in ${lines.join(' and ')}` : values;
}

export function programFailed({ result, address, wanted, read }: Failure): UserError {
  return new UserError(
    'program-failed',
    `The byte at ${formatAddress(address)} will not program: ${describeMismatch(wanted, read)}; ${WHY[result]}.`,
    result === 'wrong-data'
      ? 'The command did not arrive as it was sent. Check that the chip sits firmly, then /WE and the data lines.'
      : 'If it fails at the same address again, the cell is worn or an address line is loose. If the address moves, check the data lines and the 5 V supply.',
    { address, wanted, read },
  );
}

export function eraseFailed({ result, address, wanted, read }: Failure): UserError {
  return new UserError(
    'erase-failed',
    `The chip will not erase at ${formatAddress(address)}: ${describeMismatch(wanted, read)}; ${WHY[result]}.`,
    'Check the 5 V supply and that /RESET is tied high. If it fails there again, the chip is worn out.',
    { address, wanted, read },
  );
}

export function neverReady(): UserError {
  return new UserError(
    'chip-busy',
    'The chip stays busy and takes no commands.',
    'Unplug the burner for a moment. If that does not help, check D6 and that /RESET is tied high.',
  );
}
