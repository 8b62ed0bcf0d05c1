import fc from 'fast-check';

// Every run tries the same cases. Set TEST_SEED and TEST_RUNS to try others.
fc.configureGlobal({ seed: Number(process.env.TEST_SEED ?? 1), numRuns: Number(process.env.TEST_RUNS ?? 100) });
