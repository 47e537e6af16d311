// Builds this system's installers around dist/, and says of each whether it was built.
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { Argument, program } from 'commander';
import { archFromString, build, Platform } from 'electron-builder';
import { buildDeb } from './packaging/deb.mjs';
import { builderConfig, findElectron, unpackedLinuxApp } from './packaging/runtime.mjs';

/** @type {Record<string, string[]>} */
const BY_SYSTEM = { linux: ['deb', 'AppImage'], win32: ['nsis'], darwin: ['dmg'] };
const TARGETS = BY_SYSTEM[process.platform] ?? [];
const TEST_RUNTIME = '.cache/electron';

program
  .name('npm run package --')
  .addArgument(new Argument('[targets...]', 'what must be built; without any, all that can be').choices(TARGETS))
  .option('--electron <folder>', 'an unpacked Electron to build around, in place of the current one')
  .option('--output <folder>', 'where the packages go', 'release')
  .parse();
const { electron: namedRuntime, output } = program.opts();

/** @returns {string} */
function chooseRuntime() {
  if (namedRuntime) return namedRuntime;
  if (findElectron()) return process.env.ELECTRON_OVERRIDE_DIST_PATH ?? 'node_modules/electron/dist';
  if (existsSync(TEST_RUNTIME)) return TEST_RUNTIME;
  return program.error(
    'Electron\'s runtime could not be downloaded; "npx install-electron" shows why. Name a copy with --electron FOLDER.',
  );
}

const runtime = chooseRuntime();
if (!existsSync(join(runtime, 'version')))
  program.error(`${runtime} is not an unpacked Electron: it has no file named "version".`);

/** @type {(target: string) => Promise<string>} the package's path */
async function buildTarget(target) {
  console.error(`Building ${target}...`);
  const artifacts = await build({
    targets: Platform.current().createTarget(target === 'deb' ? 'dir' : target, archFromString(process.arch)),
    config: builderConfig(runtime, output),
    publish: 'never',
  });
  if (target === 'deb') return buildDeb(unpackedLinuxApp(output), output);
  const made = artifacts.find((path) => !path.endsWith('.blockmap'));
  if (!made) throw new Error('electron-builder made no file.');
  return made;
}

/** @type {(error: unknown) => string} */
function reasonOf(error) {
  if (!(error instanceof Error)) return String(error);
  const { name, message, cause } = error;
  const text = `${message.split('\n')[0]}${cause instanceof Error ? ` (${cause.message})` : ''}`;
  return /HTTPError|RequestError|TimeoutError|fetch failed/.test(`${name} ${message}`)
    ? `electron-builder could not download its tools for it: ${text}`
    : text;
}

const targets = program.args.length ? program.args : TARGETS;
/** @type {string[][]} */
const [built, failed] = [[], []];
for (const target of targets) {
  try {
    built.push(`Built: ${relative('.', await buildTarget(target))}`);
  } catch (error) {
    failed.push(`NOT built: ${target}. ${reasonOf(error)}`);
  }
}

console.log(
  ['', `Electron ${builderConfig(runtime, output).electronVersion}, from ${runtime}`, ...built, ...failed].join('\n'),
);
if (resolve(runtime) === resolve(TEST_RUNTIME))
  console.log('That runtime is the old copy that the tests use. Do not publish these packages.');
const enough = program.args.length ? !failed.length : built.length > 0;
// electron-builder sets its own exit code when a target fails.
process.exit(enough ? 0 : 1);
