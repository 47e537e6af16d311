// Our command line against Arduino's real bootloaders, as Debian builds them.
import { execFile, execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { flatten, imageEnd, overlay } from '../../src-main/rom/image/image';
import { formatIntelHex, parseIntelHex } from '../../src-main/rom/image/intel-hex';
import { readHex } from '../support/emulated';
import { expectSameBytes, noise, scratch } from '../support/helpers';
import { ARDUINO, describeWith } from '../support/needs';
import { cli, serveOnPty } from '../support/processes';

const STK500BOOT = `${ARDUINO}/bootloaders/stk500v2/stk500boot_v2_mega2560.hex`;
const OPTIBOOT = `${ARDUINO}/bootloaders/optiboot/optiboot_atmega328.hex`;

/**
 * Debian's build is 20 bytes too long for 0x7E00, and has its version on top of an instruction. All its jumps are
 * relative, so it runs unchanged in the next larger boot section, without the version.
 */
function optiboot() {
  const [{ data }] = parseIntelHex(readFileSync(OPTIBOOT, 'utf8').replace(/^:027FFE00.*/m, '')).image;
  return { address: 0x7c00, data };
}

const BOARDS = {
  mega: { mcu: 'atmega2560', size: 0x40000, page: 256, programmer: 'wiring', bootloader: () => readHex(STK500BOOT)[0] },
  uno: { mcu: 'atmega328p', size: 0x8000, page: 128, programmer: 'arduino', bootloader: optiboot },
};

describeWith(['gcc', 'socat', 'avrdude', '/usr/include/simavr', STK500BOOT, OPTIBOOT], 'installing on simavr', () => {
  let build;
  beforeAll(() => {
    build = mkdtempSync(join(tmpdir(), 'wirebench-test-'));
    execFileSync('gcc', ['-O2', '-o', join(build, 'board'), 'test/peers/simavr-bootloader.c', '-lsimavr', '-lelf']);
  });
  afterAll(() => rmSync(build, { recursive: true }));

  /** Its flash is full of an old sketch, which only loops. */
  function newBoard(key) {
    const { mcu, size, page } = BOARDS[key];
    const bootloader = BOARDS[key].bootloader();
    const at = scratch();
    const before = overlay(noise(size, 7), 0, [{ address: 0, data: Uint8Array.of(0xff, 0xcf) }, bootloader]);
    writeFileSync(at('flash'), before);
    let pty;
    let plugs = 0;
    onTestFinished(() => pty?.stop());
    const board = {
      async plugIn(...fault) {
        await pty?.stop();
        const port = at(`port${plugs++}`);
        const args = [mcu, at('flash'), `${bootloader.address}`, `${port}.ready`, ...fault];
        pty = await serveOnPty(port, [join(build, 'board'), ...args]);
        await expect.poll(() => existsSync(`${port}.ready`)).toBe(true);
        return port;
      },
      async install(firmware, { as = key, fault = [] } = {}) {
        return cli(['firmware', 'install', firmware, '--board', as, '--port', await board.plugIn(...fault)], at());
      },
      save(image) {
        writeFileSync(at('own.hex'), formatIntelHex(image));
        return at('own.hex');
      },
      /** The image, blank in its gaps and to the end of its page, and all above as before. */
      expectHolds(image) {
        const end = Math.ceil(imageEnd(image) / page) * page;
        const expected = overlay(before.slice(), 0, [{ address: 0, data: flatten(image, { start: 0, end }) }]);
        expectSameBytes(readFileSync(at('flash')), expected);
      },
    };
    return board;
  }

  test.each([
    ['burner', 'mega'],
    ['lights', 'mega'],
    ['lights', 'uno'],
  ])('%s on the %s equals its .hex, and avrdude agrees', async (firmware, key) => {
    const board = newBoard(key);
    const file = `resources/firmware/${firmware}-${key}.hex`;
    const { status, json, stderr } = await board.install(firmware);
    expect(json).toMatchObject({ ok: true, verified: true, answers: true, board: key, firmware });
    expect(status).toBe(0);
    expect(stderr).toContain('replaces the sketch');
    board.expectHolds(readHex(file));

    const { mcu, programmer } = BOARDS[key];
    const args = ['-p', mcu, '-c', programmer, '-b', '115200', '-P', await board.plugIn(), '-U', `flash:v:${file}:i`];
    expect((await promisify(execFile)('avrdude', args)).stderr).toContain(`${json.bytes} bytes of flash verified`);
  });

  test.each(['mega', 'uno'])('a sparse file leaves nothing of the old sketch in its gaps on the %s', async (key) => {
    const board = newBoard(key);
    const image = [
      { address: 0, data: Uint8Array.of(0xff, 0xcf, 1) },
      { address: 0x5f1, data: noise(301) },
    ];
    expect((await board.install(board.save(image))).json).toMatchObject({ verified: true, answers: null });
    board.expectHolds(image);
  });

  test('a file above 128 KiB, full of the "!!!" that starts the monitor', async () => {
    const board = newBoard('mega');
    const image = [
      { address: 0, data: Uint8Array.of(0xff, 0xcf) },
      { address: 0xd000, data: new Uint8Array(0x3000).fill(0x21) },
      { address: 0x1ff80, data: noise(700) },
    ];
    expect((await board.install(board.save(image))).json).toMatchObject({ verified: true });
    board.expectHolds(image);
  });

  test.each([
    ['uno', 'mega', 'ATmega328P'],
    ['mega', 'uno', 'ATmega2560'],
  ])('the %s is named, and left alone, when taken for the %s', async (key, as, processor) => {
    const board = newBoard(key);
    const { status, json } = await board.install('lights', { as });
    expect([status, json.error.code]).toEqual([1, 'wrong-board']);
    expect(json.error.message).toContain(`has an ${processor} (signature`);
    expect(json.error.hint).toContain(`--board ${key}`);
    board.expectHolds([]);
  });

  test.each(['mega', 'uno'])('a stuck bit in the flash of the %s fails the install', async (key) => {
    const board = newBoard(key);
    const file = board.save([{ address: 0, data: new Uint8Array(600).fill(0x55) }]);
    const { status, json } = await board.install(file, { fault: ['stuck', '517'] });
    expect(json).toMatchObject({ ok: false, error: { code: 'verify-failed', address: 517, wanted: 0x55, read: 0x54 } });
    expect(status).toBe(1);
  });

  test.each(['mega', 'uno'])('an unplug halfway is told, and the next install on the %s works', async (key) => {
    const board = newBoard(key);
    const { status, json } = await board.install('lights', { fault: ['cut', '2000'] });
    expect([status, json.error.code]).toEqual([1, 'link-lost']);
    expect(json.error.state).toContain('not complete');
    expect((await board.install('lights')).json.verified).toBe(true);
    board.expectHolds(readHex(`resources/firmware/lights-${key}.hex`));
  });
});
