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

/** Leaves the encoding tables in a bundle of their own, which few files need. */
const apart: BuildOptions = { alias: { 'iconv-lite': './encodings.js' }, external: ['./encodings.js', 'vscode'] };

await buildKernel();
await Promise.all([
  build({ ...forNode, entryPoints: { encodings: 'iconv-lite' } }),
  build({ ...forNode, ...apart, entryPoints: { worker: 'src/worker/main.ts' } }),
  build({ ...forNode, ...apart, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
]);
