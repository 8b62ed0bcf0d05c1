import { defineConfig } from 'vitest/config';

const MINUTE = 60_000;

// The time limits only catch a hang. Speed is measured by the benchmarks.
export default defineConfig({
  test: {
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: ['test/editor/*.test.ts'],
          testTimeout: 3 * MINUTE,
          setupFiles: ['test/support/seed.ts'],
        },
      },
      {
        test: {
          name: 'editor',
          include: ['test/editor/*.test.ts'],
          testTimeout: 3 * MINUTE,
          hookTimeout: 5 * MINUTE,
          expect: { poll: { timeout: Number(process.env.EDITOR_TIMEOUT ?? MINUTE) / 2, interval: 100 } },
          // One window at a time, and the files share their servers.
          poolOptions: { forks: { singleFork: true, isolate: false } },
        },
      },
    ],
  },
});
