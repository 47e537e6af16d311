// npm runs this before it packs, and in the clone that it makes to install from a git URL.
import { existsSync } from 'node:fs';

// npm hands --global down to its own install in the clone, which then deletes what the outer one has unpacked.
const inNpmsClone = process.env._PACOTE_NO_PREPARE_;
if (inNpmsClone && process.env.npm_config_global === 'true') {
  console.error(
    'npm cannot build a package from a git URL and install it globally in one step. Run "npm pack GIT-URL", and then\n' +
      '"npm install --global" with the .tgz file that it made.',
  );
  process.exit(1);
}

// Where npm has just installed the packages, a second install would only pull them from under it.
if (!existsSync('node_modules/esbuild')) await import('./install.mjs');
await import('./build.mjs');
