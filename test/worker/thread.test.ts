import { readdirSync } from 'node:fs';
import { constants, getPriority } from 'node:os';
import { resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { InputError } from '../../src/common/input-error';
import { analyseInPool, threadsFor } from '../../src/worker/pool';
import { runJob, type JobControls } from '../../src/worker/thread';
import { draw, paperGroups } from '../support/scenarios';
import { scratchFolder } from '../support/scratch';

const WORKER = resolve('dist/worker.js');
const { csv, request } = draw(paperGroups('B'), 300, 1);
const job = { kind: 'analyse', source: csv, request } as const;
const runInThread = (script: string, own: Parameters<typeof runJob>[0] & { kind: 'analyse' }, controls?: JobControls) =>
  runJob(own, controls, script);
const scratch = scratchFolder();
afterAll(scratch.remove);

test('a worker reports as each k is fitted, and then the result', async () => {
  const shares: number[] = [];
  const { report } = await runInThread(WORKER, job, { onProgress: ({ share }) => share > 0 && shares.push(share) });
  expect([shares.length, shares]).toEqual([new Set(report.models.map(({ k }) => k)).size, shares.toSorted()]);
});

test.runIf(process.platform === 'linux')("the editor's fit gives way, and its caller keeps its priority", async () => {
  const own = getPriority();
  const lowestDuring = async (isForPanel: boolean) => {
    let lowest: number | undefined;
    const onProgress = () => (lowest ??= Math.max(...readdirSync('/proc/self/task').map((id) => getPriority(+id))));
    await runInThread(WORKER, { ...job, isForPanel }, { onProgress });
    return lowest;
  };
  expect(await lowestDuring(false)).toBe(own);
  expect(await lowestDuring(true)).toBeGreaterThanOrEqual(constants.priority.PRIORITY_BELOW_NORMAL);
  expect(getPriority()).toBe(own);
});

test('a refusal crosses the thread as a refusal', async () => {
  await expect(runInThread(WORKER, { ...job, source: '' })).rejects.toThrow(InputError);
});

test('cancelling ends a job that would never end by itself', async () => {
  const controller = new AbortController();
  const script = scratch.write(
    'busy.js',
    `require('node:worker_threads').parentPort.postMessage({ kind: 'progress' }); for (;;);`,
  );
  await expect(
    runInThread(script, job, { signal: controller.signal, onProgress: () => controller.abort() }),
  ).rejects.toThrow(/aborted/);
});

test.each([
  ['throws', `throw new Error('broken')`, /broken/],
  ['exits', `require('node:worker_threads').parentPort.on('message', () => process.exit(3))`, /exit code 3/],
  ['ends silently', '', /stopped unexpectedly/],
])('a worker that %s gives an error and no hang, alone or in a pool', async (name, code, message) => {
  const script = scratch.write(`${name}.js`, code);
  await expect(runInThread(script, job)).rejects.toThrow(message);
  await expect(analyseInPool(csv, request, { script, workers: 2 })).rejects.toThrow(message);
});

test.each([
  ['fit', 1e4, 8, 1],
  ['fit', 1e5, 2, 2],
  ['fit', 1e5, 0, 1],
  ['check', 1e5, 2, 1],
  ['check', 1e5, 8, 4],
  ['check', 1e7, 2, 2],
  ['check', 1e7, 16, 6],
] as const)('%s of %d bytes on %d cores takes %d threads', (command, bytes, cores, threads) => {
  expect(threadsFor({ command }, bytes, cores)).toBe(threads);
});
