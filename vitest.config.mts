import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

/** They replace modules, so they cannot share a worker with other tests. */
const MOCKING = ['test/cli/files.test.ts', 'test/model/search/{finish,halving,hopeless}.test.ts'];

/** They need Chromium, but no VS Code. */
const IN_BROWSER = ['test/editor/{panel,page,browser-library}.test.ts'];

// The time limits only catch a hang. Speed is measured by the benchmarks.
const UNIT = { testTimeout: 3 * MINUTE, setupFiles: ['test/support/seed.ts'] };
const DRIVEN = {
  testTimeout: 3 * MINUTE,
  hookTimeout: 5 * MINUTE,
  expect: { poll: { timeout: Number(process.env.EDITOR_TIMEOUT ?? MINUTE) / 2, interval: 100 } },
};

export default defineConfig({
  test: {
    maxWorkers: '100%',
    // The source is loaded, and optimised by V8, once for each worker. Threads stay isolated.
    poolOptions: { forks: { isolate: false } },
    projects: [
      {
        test: {
          ...UNIT,
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/editor/*.test.ts', ...MOCKING],
        },
      },
      { test: { ...UNIT, name: 'unit with mocks', include: MOCKING, pool: 'threads' } },
      { test: { ...DRIVEN, name: 'browser', include: IN_BROWSER } },
      {
        test: {
          ...DRIVEN,
          name: 'editor',
          include: ['test/editor/*.test.ts'],
          exclude: IN_BROWSER,
          // One window at a time, and the files share their servers.
          poolOptions: { forks: { singleFork: true, isolate: false } },
        },
      },
    ],
  },
});
