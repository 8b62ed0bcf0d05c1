import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import manifest from '../../package.json';
import { extensionPage } from '../../scripts/extension-page.mts';
import { vsixPath } from '../../scripts/workbench/serve.mts';
import { OPTION_KEYS, OPTIONS, parseOptions, READING_KEYS } from '../../src/fitting/request/options';
import { scratchFolder } from '../support/scratch';

const scratch = scratchFolder();
afterAll(scratch.remove);

test('each option of the fit is a setting, with the same default and choices', () => {
  const settings = Object.assign({}, ...manifest.contributes.configuration.map(({ properties }) => properties));
  for (const key of OPTION_KEYS.filter((each) => !READING_KEYS.includes(each))) {
    const setting = settings[`contaminatedCwm.${key}`];
    const { fallback = '', choices } = OPTIONS[key];
    const offered: string[] | undefined = setting.enum?.filter((choice: string) => choice !== '');
    expect(String(setting.default ?? '')).toBe(fallback);
    if (choices) expect(offered?.toSorted()).toEqual(choices.toSorted());
    for (const choice of offered ?? []) expect(parseOptions({ [key]: choice })[key]).toBeDefined();
  }
});

test('the extension is under 1 MB', () => {
  expect(statSync(vsixPath()).size).toBeLessThan(1e6);
});

test.skipIf(process.platform === 'win32')('the packed command runs elsewhere, with nothing installed beside it', () => {
  execFileSync('npm', ['pack', '--ignore-scripts', '--pack-destination', scratch.folder], { stdio: 'pipe' });
  execFileSync('tar', ['xzf', `${manifest.name}-${manifest.version}.tgz`], { cwd: scratch.folder });
  const args = ['fit', resolve('media/sample/deliveries.csv'), '--k', '2', '--workers', '2', '--encoding', 'latin1'];
  expect(
    execFileSync(scratch.path(`package/${manifest.bin.cwm}`), args, { cwd: scratch.folder, encoding: 'utf8' }),
  ).toContain('2 groups');
});

test('no built file names the folder in which it was built', () => {
  expect(readdirSync('dist').filter((name) => readFileSync(`dist/${name}`).includes(resolve('dist')))).toEqual([]);
});

test("the extension's page has no picture or link that needs an address which it lacks", () => {
  const readme = readFileSync('README.md', 'utf8');
  const targets = (page: string) => [...page.matchAll(/\]\(([^)#]+)/g)].map(([, target]) => target);
  expect(targets(extensionPage(readme, undefined))).toEqual([]);
  const paths = targets(extensionPage(readme, 'https://example.org/team/cwm.git')).map((address) =>
    address.replace(/^https:\/\/example\.org\/team\/cwm\/(?:blob(?=.*(?:md|LICENSE)$)|raw(?=.*png$))\/HEAD\//, ''),
  );
  expect(paths).toEqual(targets(readme));
  expect(paths.filter((path) => !existsSync(path))).toEqual([]);
});

test('the bundles hold their libraries, so only the four that the product is built on are dependencies', () => {
  expect(Object.keys(manifest.dependencies)).toEqual([
    '@vscode/webview-ui-toolkit',
    'chart.js',
    'ml-matrix',
    'papaparse',
  ]);
});
