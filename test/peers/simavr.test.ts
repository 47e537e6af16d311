import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { expectSameBytes, noise, scratch } from '../support/helpers';
import { ARDUINO, describeWith } from '../support/needs';
import { cli, serveOnPty } from '../support/processes';

describeWith(
  ['gcc', 'avr-gcc', 'make', 'socat', '/usr/include/simavr', ARDUINO],
  'simavr, with a second chip model',
  () => {
    test.each(['atmega2560', 'atmega32u4'])(
      'the command line erases, burns and verifies through an %s',
      async (mcu) => {
        const at = scratch();
        execFileSync('gcc', ['-O2', '-o', at('board'), 'test/peers/simavr-burner.c', '-lsimavr', '-lelf']);
        let firmware = 'resources/firmware/burner-mega.hex';
        if (mcu === 'atmega32u4') {
          firmware = at('burner-teensy.hex');
          execFileSync('make', [
            '-s',
            '-C',
            'resources/firmware',
            `OUT=${at()}`,
            `TEENSY_MCU=${mcu}`,
            'EXTRA_CFLAGS=-DMAX_BLOCK=256',
            firmware,
          ]);
        }
        const chip = Buffer.alloc(0x400000, 0xff);
        chip.set(noise(3000, 1), 0x2bf000);
        writeFileSync(at('chip.bin'), chip);
        const image = noise(20_000, 2);
        writeFileSync(at('image.bin'), image);
        const board = await serveOnPty(at('tty'), [at('board'), mcu, firmware, at('chip.bin')]);
        onTestFinished(board.stop);

        const { json } = await cli(
          ['rom', 'write', at('image.bin'), '--offset', '0x2bf800', '--port', at('tty')],
          at('home'),
        );
        expect(json).toMatchObject({ ok: true, verified: true, sectorsErased: 1 });
        chip.set(image, 0x2bf800);
        expectSameBytes(readFileSync(at('chip.bin')), chip);
      },
    );
  },
);
