// The built library, installed from its tarball into a project elsewhere.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { runInNewContext } from 'node:vm';
import { afterAll, beforeAll, expect, test } from 'vitest';
import manifest from '../../package.json';
import type * as Library from '../../src';
import { draw, TWO_LINES } from '../support/scenarios';
import { scratchFolder } from '../support/scratch';
import { people } from '../support/tables';

const scratch = scratchFolder();
const home = scratch.path(`node_modules/${manifest.name}`);
const node = (...args: string[]) => execFileSync(process.execPath, args, { cwd: scratch.folder, encoding: 'utf8' });
const { csv: withTruth, drawn } = draw(TWO_LINES, 120, 1);
const csv = withTruth.replace(/,[^,\n]*$/gm, '');
const REQUEST = { responses: ['y1'], covariates: ['x1'], k: 2 };
let library: typeof Library;

beforeAll(() => {
  execFileSync('npm', ['pack', '--ignore-scripts', '--pack-destination', scratch.folder], {
    stdio: 'pipe',
    shell: process.platform === 'win32',
  });
  mkdirSync(home, { recursive: true });
  execFileSync('tar', ['xzf', scratch.path(`${manifest.name}-${manifest.version}.tgz`), '--strip-components=1'], {
    cwd: home,
  });
  copyFileSync('media/sample/deliveries.csv', scratch.path('deliveries.csv'));
  library = createRequire(scratch.path('main.js'))(manifest.name);
});
afterAll(scratch.remove);

test("the manual's examples print what their comments say, and nothing else", () => {
  const examples = [...readFileSync('docs/library.md', 'utf8').matchAll(/```js\n([^`]+)```/g)].map(([, code]) => code);
  expect(examples).toHaveLength(2);
  for (const code of examples) {
    const printed = node(`--input-type=${code.includes('require(') ? 'commonjs' : 'module'}`, '-e', code);
    expect(printed).toBe([...code.matchAll(/; \/\/ (.*\n)/g)].map(([, line]) => line).join(''));
  }
});

test('its types check in both kinds of module, with no other package, and catch a wrong option', () => {
  const code = `import { fit, type Report } from '${manifest.name}';
    export const report: Promise<Report> = fit([{ a: 1 }], { k: { least: 1, most: 2 }, criterion: 'icl' });
    // @ts-expect-error
    void fit('', { criterion: 'best' });`;
  const files = ['use.mts', 'use.cts'].map((name) => scratch.write(name, code));
  expect(
    node(resolve('node_modules/typescript/bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', ...files),
  ).toBe('');
});

test.each(readdirSync('test/fixtures/programs'))(
  '%s, which was written against an earlier release, compiles',
  (name) => {
    copyFileSync(`test/fixtures/programs/${name}`, scratch.path(name));
    expect(node(resolve('node_modules/typescript/bin/tsc'), '--strict', '--noEmit', '--module', 'nodenext', name)).toBe(
      '',
    );
  },
);

test('text, bytes, records and columns all give the report that the command prints', async () => {
  const [x1, y1] = [0, 1].map((column) => drawn.map(({ values }) => Number(values[column].toFixed(5))));
  const command = [
    resolve(home, manifest.bin.cwm),
    'fit',
    scratch.write('t.csv', csv),
    '--y=y1',
    '--x=x1',
    '--k=2',
    '--json',
  ];
  const printed = JSON.parse(node(...command));
  const records = x1.map((value, row) => ({ x1: value, y1: String(y1[row]) }));
  for (const table of [csv, Buffer.from(csv), records, { x1: Float64Array.from(x1), y1 }])
    expect(await library.fit(table, REQUEST)).toStrictEqual(printed);
});

test('a report scores as an object and as JSON, and null, NaN and a missing key are gaps', async () => {
  const report = await library.fit(csv, REQUEST);
  const table = [{ x1: 10, y1: 45 }, { x1: 10, y1: null }, { x1: 10, y1: NaN }, { x1: 10 }];
  const scored = await library.score(report, table);
  expect(scored.rows.map(({ label, expected }) => [label, expected?.length])).toEqual([
    ['outlier', undefined],
    ...Array(3).fill(['typical', 1]),
  ]);
  expect(await library.score(JSON.stringify(report), table)).toEqual(scored);
});

test('accepted values are no findings, for the table that they name', async () => {
  const [table, accepted] = [people({ 1: '1684' }), readFileSync('test/fixtures/accepted-v1.json')];
  const count = async (request: object) => (await library.check(table, { k: 1, ...request })).findings.length;
  expect([await count({}), await count({ accepted }), await count({ accepted, acceptedAs: 'other.csv' })]).toEqual([
    1, 0, 1,
  ]);
});

test('typed options reach the fit', async () => {
  const request = {
    ...REQUEST,
    k: { least: 1, most: 2 },
    fixedCovariates: true,
    seed: 7,
    resistant: true,
    missingCodes: [-1, { column: 'y1', value: 99 }],
  };
  expect((await library.fit(csv, request)).options).toMatchObject({
    k: request.k,
    covariates: 'fixed',
    seed: 7,
    resistant: true,
    missingCodes: [{ value: -1 }, request.missingCodes[1]],
  });
});

test('progress only rises, and a cancelled fit rejects with its reason and leaves no thread', async () => {
  const [shares, controller, reason] = [[] as number[], new AbortController(), new Error('enough')];
  const onProgress = (share: number) => shares.push(share) === 3 && controller.abort(reason);
  const ports = () => process.getActiveResourcesInfo().filter((kind) => kind === 'MessagePort').length;
  const before = ports();
  await expect(library.fit(draw(TWO_LINES, 3000, 1).csv, { onProgress, signal: controller.signal })).rejects.toBe(
    reason,
  );
  expect(shares).toEqual(shares.toSorted());
  await expect.poll(ports).toBe(before);
});

test.each([
  [42, {}, /of type number.*CSV text/],
  [[], {}, /no columns/],
  [[[1, 2]], {}, /entry 0 is not a record/],
  [{ a: [1, 2], b: [1] }, {}, /"b" has 1 cell, and "a" has 2/],
  [[{ a: {} }], {}, /"a" holds a value of type object at index 0/],
  [csv, { response: 'y1' }, /no option "response".*responses/],
  [csv, { responses: 'y1' }, /"responses" must name columns/],
  [csv, { k: 0 }, /It must be a number/],
  [csv, { responses: ['z'], covariates: ['x1'] }, /no column "z"/],
])('bad input gets the one input error: %#', async (table, request, message) => {
  const error = await library.fit(table as never, request as never).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(library.InputError);
  expect(error.message).toMatch(message);
});

test('a table and a report may be bytes from another realm', async () => {
  const foreign = (text: string) => runInNewContext('Uint8Array.from(bytes)', { bytes: Buffer.from(text) });
  const report = await library.fit(foreign(csv), REQUEST);
  expect((await library.score(foreign(JSON.stringify(report)), foreign(csv))).rows).toEqual(report.rows);
});

test('a code for "missing" may be given for a column with a comma in its name', async () => {
  const missingCodes = [-1, { column: 'Price, EUR', value: 99 }, { column: 'x1', value: 1e21 }];
  const report = await library.fit(csv.replace('y1', '"Price, EUR"'), { k: 1, missingCodes });
  expect(report.columns.map((column) => column.missingCodes)).toEqual([
    [-1, 1e21],
    [-1, 99],
  ]);
});
