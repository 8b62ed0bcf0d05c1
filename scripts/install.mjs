// Installs the dependencies unless they match the lock file, so that every npm script works on a fresh clone.
// It is plain JavaScript because it runs before anything that could run TypeScript is there.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const manifest = readJson('package.json');
const locked = readJson('package-lock.json').packages;
const isInstalled = (name) =>
  existsSync(`node_modules/${name}/package.json`) &&
  readJson(`node_modules/${name}/package.json`).version === locked[`node_modules/${name}`].version;

if (!Object.keys({ ...manifest.dependencies, ...manifest.devDependencies }).every(isInstalled)) {
  // An outer "npm install --global" of this package passes its own place down, which must not apply here.
  const command =
    'npm ci --ignore-scripts --include=dev --no-global --location=project --prefix=. --no-dry-run --no-audit --no-fund';
  process.exitCode = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
