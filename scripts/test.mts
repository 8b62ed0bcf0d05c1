// Runs the tests in a real VS Code, which spend much of their time waiting, and all the others beside them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism, constants, setPriority } from 'node:os';
import { text } from 'node:stream/consumers';
import { findChromium } from './programs.mts';
import { installWorkbench } from './workbench/install.mts';

const VITEST = ['node_modules/vitest/vitest.mjs', 'run'];

/** They give way to the editor, whose tests press keys as a user would, and their report comes in one piece. */
async function otherTestsPass(projects: readonly string[], workers: number): Promise<boolean> {
  const child = spawn(
    process.execPath,
    [...VITEST, ...projects.map((name) => `--project=${name}`), `--maxWorkers=${workers}`],
    {
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  if (child.pid !== undefined) setPriority(child.pid, constants.priority.PRIORITY_BELOW_NORMAL);
  const [report] = await Promise.all([text(child.stdout), once(child, 'close')]);
  console.log(report);
  return child.exitCode === 0;
}

async function editorTestsPass(): Promise<boolean> {
  const child = spawn(process.execPath, [...VITEST, '--project=editor'], { stdio: 'inherit' });
  await once(child, 'close');
  return child.exitCode === 0;
}

const hasEditor = findChromium() !== undefined && process.platform !== 'win32';
if (hasEditor) {
  installWorkbench('newest');
  installWorkbench('oldest');
} else {
  console.log(
    'The tests in a real VS Code are skipped: they need Chromium, on Linux, macOS or WSL.\n' +
      'Install it ("apt-get install chromium" on Debian), or set CHROMIUM to the path of a Chromium or Chrome.',
  );
}
const passes = await Promise.all([
  otherTestsPass(hasEditor ? ['unit*', 'browser'] : ['unit*'], Math.max(1, availableParallelism() - Number(hasEditor))),
  hasEditor ? editorTestsPass() : !process.env.CI,
]);
process.exitCode = passes.every(Boolean) ? 0 : 1;
