// Builds the kernel, then bundles each entry point into dist/.
import { build, type BuildOptions } from 'esbuild';
import { buildKernel } from './build-kernel.mts';

const debugging = process.argv.includes('--debug');
const common: BuildOptions = {
  bundle: true,
  outdir: 'dist',
  minify: !debugging,
  sourcemap: debugging,
  logLevel: 'warning',
};
const forNode: BuildOptions = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

await buildKernel();
await Promise.all([
  build({ ...forNode, entryPoints: { worker: 'src/worker/main.ts' }, external: ['vscode'] }),
  build({ ...forNode, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
]);
