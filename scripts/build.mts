// Builds the kernel, then bundles each entry point into dist/.
import { chmod, rm, writeFile } from 'node:fs/promises';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build, type BuildOptions } from 'esbuild';
import { buildKernel } from './build-kernel.mts';
import { thirdPartyNotices } from './notices.mts';

const debugging = process.argv.includes('--debug');
const common: BuildOptions = {
  bundle: true,
  outdir: 'dist',
  minify: !debugging,
  sourcemap: debugging,
  metafile: true,
  logLevel: 'warning',
};
const forNode: BuildOptions = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

/** Leaves the encoding tables in a bundle of their own, which few files need. */
const apart: BuildOptions = { alias: { 'iconv-lite': './encodings.js' }, external: ['./encodings.js', 'vscode'] };

await buildKernel();
await rm('dist', { recursive: true, force: true });
const results = await Promise.all([
  build({ ...forNode, entryPoints: { encodings: 'iconv-lite' } }),
  build({
    ...forNode,
    ...apart,
    entryPoints: { extension: 'src/extension.ts', index: 'src/index.ts', worker: 'src/worker/main.ts' },
  }),
  build({ ...common, entryPoints: { panel: 'webview/main.ts' }, target: 'es2022' }),
  build({ ...forNode, ...apart, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
]);
await writeFile('dist/THIRD-PARTY-NOTICES.txt', thirdPartyNotices(results.flatMap(({ metafile }) => metafile ?? [])));
const [types] = generateDtsBundle([
  { filePath: 'src/index.ts', output: { exportReferencedTypes: false, noBanner: true } },
]);
await writeFile('dist/index.d.ts', types);
await chmod('dist/cli.js', 0o755);
