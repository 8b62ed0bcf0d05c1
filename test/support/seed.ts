import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { afterEach } from 'vitest';

// Every run tries the same cases. Set TEST_SEED and TEST_RUNS to try others.
fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 1), numRuns: Number(process.env.TEST_RUNS ?? 100) });

// A fit never leaves the thread idle, and the runner gives up on a worker that has not answered it for a minute.
afterEach(() => setImmediate());
