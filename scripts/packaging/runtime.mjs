// Electron's runtime: where it is, and what electron-builder must be told to build around it.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';

const DOWNLOAD_DEADLINE_MS = 10 * 60_000;
const FIRST_WITH_FILE_PROTOCOL_FUSE = 29;

/**
 * The electron package downloads its runtime when first asked for the path.
 * @returns {string | null} the executable
 */
export function findElectron() {
  console.error("Looking for Electron's runtime (downloaded once, about 100 MB)...");
  const { status, stdout } = spawnSync(process.execPath, ['-p', 'require("electron")'], {
    encoding: 'utf8',
    timeout: DOWNLOAD_DEADLINE_MS,
  });
  const path = stdout.trim().split('\n').at(-1) ?? '';
  return status === 0 && existsSync(path) ? path : null;
}

/**
 * What is added to electron-builder.yml.
 * @param {string} runtime a folder with an unpacked Electron
 * @param {string} output
 * @returns {import('electron-builder').Configuration}
 */
export function builderConfig(runtime, output) {
  const electronVersion = readFileSync(join(runtime, 'version'), 'utf8').trim().replace(/^v/, '');
  const hasFileProtocolFuse = parseInt(electronVersion) >= FIRST_WITH_FILE_PROTOCOL_FUSE;
  return {
    electronDist: resolve(runtime),
    electronVersion,
    electronFuses: hasFileProtocolFuse ? { grantFileProtocolExtraPrivileges: false } : {},
    directories: { output },
    // electron-builder takes Electron's welcome page only out of a runtime that it has downloaded itself.
    afterPack: ({ packager, appOutDir }) =>
      rmSync(join(packager.getResourcesDir(appOutDir), 'default_app.asar'), { force: true }),
  };
}

/**
 * @param {string} output
 * @returns {string} where the `dir` target puts a Linux build
 */
export function unpackedLinuxApp(output) {
  return join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
}
