import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

const NATIVE = ['serialport', 'node-hid', 'koffi'];
const FRONT_ENDS = ['desktop', 'cli'];
const FEATURES = ['rom', 'hid', 'lights', 'terminal', 'boards', 'virtual'];
const SYSTEM_PORTS = 'ports/system-.*';

/** Imports run one way. Each folder names the folders and packages that it may not import. */
function layer(folder, forbiddenFolders, ownPackages = []) {
  const packages = ['electron', ...NATIVE].filter((name) => !ownPackages.includes(name));
  return {
    files: [`src-main/${folder}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: packages,
          patterns: [
            { regex: `^(\\.\\./)+(${forbiddenFolders.join('|')})(/|$)`, message: 'See docs/architecture.md.' },
          ],
        },
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'release', '.cache'] },
  js.configs.recommended,
  ts.configs.recommended,
  svelte.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src-main/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['src-main/**', 'src-renderer/**'],
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  layer('desktop', ['cli'], ['electron']),
  layer('cli', ['desktop']),
  layer('app', FRONT_ENDS),
  layer('virtual', [...FRONT_ENDS, 'app', SYSTEM_PORTS]),
  layer('rom', [...FRONT_ENDS, 'app', 'virtual', 'hid', 'lights', 'terminal', SYSTEM_PORTS]),
  layer('hid', [...FRONT_ENDS, 'app', 'virtual', 'rom', 'lights', 'terminal', SYSTEM_PORTS]),
  layer('lights', [...FRONT_ENDS, 'app', 'virtual', 'rom', 'hid', 'terminal', SYSTEM_PORTS]),
  layer('terminal', [...FRONT_ENDS, 'app', 'virtual', 'rom', 'hid', 'lights', 'boards', SYSTEM_PORTS]),
  layer('boards', [...FRONT_ENDS, 'app', 'virtual', 'hid', 'lights', 'terminal', 'rom(?!/image/)', SYSTEM_PORTS]),
  layer('ports', [...FRONT_ENDS, 'app', ...FEATURES], NATIVE),
  layer('common', [...FRONT_ENDS, 'app', ...FEATURES, 'ports']),
  {
    files: ['src-renderer/**'],
    languageOptions: { globals: globals.browser, parserOptions: { parser: ts.parser } },
    rules: {
      // The type checker does this, and knows the names of types too.
      'no-undef': 'off',
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: 'src-main/app/contract$', allowTypeImports: true },
            { regex: 'src-main/(?!app/contract$|common/(format|numbers)$)|^electron$|^node:' },
          ],
        },
      ],
    },
  },
  { files: ['test/desktop/**'], languageOptions: { globals: globals.browser } },
);
