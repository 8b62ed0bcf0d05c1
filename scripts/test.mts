// Runs the unit and command-line tests, then the tests in a real VS Code.
import { spawnSync } from 'node:child_process';
import { findChromium } from './programs.mts';
import { installWorkbench } from './workbench/install.mts';

function runProject(name: string): void {
  const { status } = spawnSync(process.execPath, ['node_modules/vitest/vitest.mjs', 'run', '--project', name], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exit(status ?? 1);
}

runProject('unit');

if (findChromium() && process.platform !== 'win32') {
  installWorkbench('newest');
  installWorkbench('oldest');
  runProject('editor');
} else {
  console.log(
    'The tests in a real VS Code were skipped: they need Chromium, on Linux, macOS or WSL.\n' +
      'Install it ("apt-get install chromium" on Debian), or set CHROMIUM to the path of a Chromium or Chrome.',
  );
  if (process.env.CI) process.exit(1);
}
