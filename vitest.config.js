import { configDefaults, defineConfig } from 'vitest/config';

/** These install system-wide, make a user and use the npm registry, so only `npm run test:install` runs them. */
const INSTALL = 'test/package/install/**/*.test.ts';
/** These are written for Debian's builds of other programs, of which another system may have a namesake. */
const LINUX_ONLY = process.platform === 'linux' ? [] : ['test/peers/**', 'test/desktop/**'];

export default defineConfig(({ mode }) => ({
  test: {
    setupFiles: ['test/support/setup.ts'],
    expect: { poll: { timeout: 60_000 } },
    // The timeouts are deadlines against a hang, not measures of speed.
    ...(mode === 'install'
      ? { include: [INSTALL], testTimeout: 600_000, hookTimeout: 600_000, maxWorkers: 1 }
      : {
          include: ['test/**/*.test.ts'],
          exclude: [...configDefaults.exclude, INSTALL, ...LINUX_ONLY],
          testTimeout: 180_000,
          hookTimeout: 180_000,
          maxWorkers: 2,
        }),
  },
}));
