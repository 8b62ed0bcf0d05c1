// Builds the kernel, then bundles each entry point into dist/.
import { existsSync } from 'node:fs';
import { chmod, readFile, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { generateDtsBundle } from 'dts-bundle-generator';
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { buildKernel } from './build-kernel.mts';
import { thirdPartyNotices } from './notices.mts';

/** ml-matrix's own entry is one piece, so its source is taken. These libraries then go only where they are called. */
const onlyWhatIsUsed: Plugin = {
  name: 'only what is used',
  setup(builder) {
    builder.onResolve({ filter: /^ml-matrix$/ }, () => ({
      path: resolve('node_modules/ml-matrix/src/index.js'),
      sideEffects: false,
    }));
    builder.onResolve({ filter: /^@stdlib\// }, async ({ path, importer, kind, resolveDir }) =>
      kind === 'import-statement' && importer
        ? { ...(await builder.resolve(path, { kind, resolveDir })), sideEffects: false }
        : undefined,
    );
  },
};

const debugging = process.argv.includes('--debug');
const common: BuildOptions = {
  bundle: true,
  outdir: 'dist',
  minify: !debugging,
  sourcemap: debugging,
  metafile: true,
  logLevel: 'warning',
  plugins: [onlyWhatIsUsed],
};
const forNode: BuildOptions = { ...common, platform: 'node', target: 'node20', mainFields: ['module', 'main'] };

/** Leaves the encoding tables in a bundle of their own, which few files need. */
const apart: BuildOptions = { alias: { 'iconv-lite': './encodings.js' }, external: ['./encodings.js', 'vscode'] };

/** Takes x.browser.ts for x.ts, wherever there is one. */
const browserTwins: Plugin = {
  name: 'browser twins',
  setup: (builder) =>
    builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const twin = join(resolveDir, `${path}.browser.ts`);
      return existsSync(twin) ? { path: twin } : undefined;
    }),
};
const forBrowser: BuildOptions = { ...common, target: 'es2022', plugins: [onlyWhatIsUsed, browserTwins] };

/** The worker takes these from src/worker/host.ts, whichever build of that it is run with. */
const hostApart: Plugin = {
  name: 'host apart',
  setup: (builder) =>
    builder.onResolve({ filter: /^\..*\/(platform|codecs)$/ }, () => ({ path: './host.js', external: true })),
};

await buildKernel();
await rm('dist', { recursive: true, force: true });
const [worker, host] = await Promise.all([
  build({ ...forBrowser, entryPoints: { worker: 'src/worker/main.ts' }, plugins: [onlyWhatIsUsed, hostApart] }),
  build({ ...forBrowser, entryPoints: ['src/worker/host.ts'], globalName: 'host', sourcemap: false, write: false }),
]);
const prelude = `${host.outputFiles[0].text}const require = () => host;\n`;
const withCode = (code: string): BuildOptions => ({ ...forBrowser, define: { WORKER_CODE: JSON.stringify(code) } });
const results = await Promise.all([
  build({
    ...withCode(prelude),
    entryPoints: { 'extension.browser': 'src/extension.ts' },
    format: 'cjs',
    external: ['vscode'],
  }),
  build({
    ...withCode(prelude + (await readFile('dist/worker.js', 'utf8'))),
    entryPoints: { 'index.browser': 'src/index.ts' },
    format: 'esm',
    outExtension: { '.js': '.mjs' },
  }),
  build({ ...forNode, entryPoints: { encodings: 'iconv-lite' } }),
  build({
    ...forNode,
    ...apart,
    entryPoints: { extension: 'src/extension.ts', index: 'src/index.ts', host: 'src/worker/host.ts' },
  }),
  build({ ...forBrowser, entryPoints: { panel: 'webview/main.ts', report: 'media/report.css' } }),
  build({ ...forNode, ...apart, entryPoints: { cli: 'src/cli/main.ts' }, banner: { js: '#!/usr/bin/env node' } }),
]);
await writeFile(
  'dist/THIRD-PARTY-NOTICES.txt',
  thirdPartyNotices([worker, ...results].flatMap(({ metafile }) => metafile ?? [])),
);
const [types] = generateDtsBundle([
  { filePath: 'src/index.ts', output: { exportReferencedTypes: false, noBanner: true } },
]);
await writeFile('dist/index.d.ts', types);
await chmod('dist/cli.js', 0o755);
