// npm runs this before it packs, and in the clone that it makes to install from a git URL.
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

/**
 * `npm install --global GIT-URL` hands its flag down to the install in the clone, which therefore links the clone into
 * the global folder. npm would then unpack into that link while it deletes the clone.
 */
function undoLinkToClone() {
  const { npm_config_global: global, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_: cloned } = process.env;
  if (global !== 'true' || !prefix || !cloned) return;
  const link = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'wirebench');
  if (!existsSync(link) || realpathSync(link) !== realpathSync('.')) return;
  unlinkSync(link);
  mkdirSync(link);
}

// Where npm has just installed the packages, a second install would only pull them from under it.
if (!existsSync('node_modules/esbuild')) await import('./install.mjs');
await import('./build.mjs');
undoLinkToClone();
