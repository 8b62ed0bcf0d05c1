// The built command on folders, as in a pipeline.
import { execFile, execFileSync, spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { promisify } from 'node:util';
import addFormats from 'ajv-formats';
import Ajv from 'ajv/dist/2020';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { tabulate } from '../../src/common/arrays';
import { scratchFolder } from '../support/scratch';
import { people } from '../support/tables';

const ACCEPTED = 'data/.cwm-accepted.json';
const SARIF_SCHEMA = 'node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json';
const SPOILT = people({ 1: '1684' });

let scratch: ReturnType<typeof scratchFolder>;
const write = (name: string, content: string) => {
  mkdirSync(dirname(scratch.path(name)), { recursive: true });
  writeFileSync(scratch.path(name), content);
};
const read = (name: string) => readFileSync(scratch.path(name), 'utf8');
const check = (...args: string[]) => {
  const { status, stdout, stderr } = spawnSync(process.execPath, [resolve('dist/cli.js'), 'check', ...args], {
    cwd: scratch.folder,
    encoding: 'utf8',
  });
  return { status, stdout: stdout.replace(/(?<=data|sub)\\/g, '/'), stderr };
};
const sorted = (csv: string) => {
  const [header, ...rows] = csv.trim().split('\n');
  return [header, ...rows.sort((one, other) => Number(one.split(/,|\t/)[2]) - Number(other.split(/,|\t/)[2]))].join(
    '\n',
  );
};

beforeEach(() => {
  scratch = scratchFolder();
  write('data/b.csv', SPOILT);
  write('data/sub/a b.TSV', people({ 2: '661' }).replaceAll(',', '\t'));
  write('data/clean.tab', people().replaceAll(',', '\t'));
  for (const name of ['data/.hidden/c.csv', 'data/node_modules/c.csv', 'data/c.txt']) write(name, SPOILT);
});
afterEach(() => scratch.remove());

test('a folder fails, is accepted, passes with its rows sorted anew, and fails again on a new mistake', () => {
  expect(check('data', '--fail-on-suspects')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(
      /^data\/b\.csv:62:6: P60x: height is 1684.*\ndata\/sub\/a b\.TSV:62:.*\n\n2 cells in 2 of 3 files are worth checking\.\n$/,
    ),
    stderr: expect.stringMatching(/^Checking 1 of 3/),
  });
  expect(check('data', '--accept-all', '--fail-on-suspects')).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Creating .* to whoever can read it/),
  });
  expect(JSON.parse(read(ACCEPTED)).accepted).toEqual([
    { file: 'b.csv', row: { name: 'P60x' }, values: { height: '1684' }, copy: 1 },
    { file: 'sub/a b.TSV', row: { name: 'P60x' }, values: { weight: '661' }, copy: 1 },
  ]);

  for (const name of ['data/b.csv', 'data/sub/a b.TSV']) write(name, sorted(read(name)));
  expect(check('data', '--fail-on-suspects')).toMatchObject({
    status: 0,
    stdout: 'No cell is left to check in 3 files. 2 accepted values are not listed.\n',
  });
  expect(check('data/sub/a b.TSV', '--fail-on-suspects').status).toBe(0);

  write('data/b.csv', `${read('data/b.csv')}\nP999x,17.15,69.5,41.4\n`);
  expect(check('data', '--fail-on-suspects')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^data\/b\.csv:152:.*P999x.*\n\n1 cell in 1 of 3/),
  });
});

test('one table gets its file beside it, unless there is one above', () => {
  check('data/b.csv', '--accept-all');
  check('data/sub/a b.TSV', '--accept-all');
  expect([JSON.parse(read(ACCEPTED)).accepted.length, existsSync(scratch.path('data/sub/.cwm-accepted.json'))]).toEqual(
    [2, false],
  );
});

test('what Git ignores, what is excluded, leftovers and empty tables are passed over, and named', () => {
  write('.git/HEAD', '');
  write('.gitignore', 'out/\n*.tmp.csv\n');
  write('data/sub/.gitignore', '*.TSV\n!kept.tmp.csv\n');
  for (const name of ['out/x.csv', 'x.tmp.csv', 'sub/kept.tmp.csv', 'raw/x.csv', '._b.csv', 'b.new-a1b2c3.csv'])
    write(`data/${name}`, SPOILT);
  write('data/empty.csv', '');
  write('data/header.csv', 'name,height\n');
  const { status, stdout } = check('data', '--exclude', 'data/raw', '--exclude', '/b.csv', '--fail-on-suspects');
  expect([status, stdout.replaceAll('\\', '/').split('\n').slice(2)]).toEqual([
    3,
    [
      '1 cell in 1 of 2 files is worth checking.',
      "Passed over data/._b.csv (macOS's metadata).",
      'Passed over data/b.csv and data/raw/ (excluded).',
      'Passed over data/b.new-a1b2c3.csv (left by an unfinished export).',
      'Passed over data/out/, data/sub/a b.TSV and data/x.tmp.csv (in .gitignore).',
      'Passed over data/empty.csv and data/header.csv (no rows).',
      '',
    ],
  ]);
  expect(check('data/out', '--fail-on-suspects').status).toBe(3);
  expect(check('data/b.csv', '--exclude', 'b.csv', '--fail-on-suspects').status).toBe(0);
  expect(check('data', '--exclude', '*')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no .* to check.*excluded/),
  });
});

test('runs that accept at once lose no entry', async () => {
  const names = tabulate(8, (index) => `data/t${index}.csv`);
  for (const name of names) write(name, SPOILT);
  const accept = (name: string) =>
    promisify(execFile)(process.execPath, [resolve('dist/cli.js'), 'check', name, '--k', '1', '--accept-all'], {
      cwd: scratch.folder,
    });
  await Promise.all(names.map(accept));
  expect(JSON.parse(read(ACCEPTED)).accepted).toHaveLength(names.length);
  expect(readdirSync(scratch.path('data')).filter((name) => name.includes('accepted'))).toEqual(['.cwm-accepted.json']);
});

test.skipIf(process.platform === 'win32')(
  'an export that is interrupted leaves no draft, and ends by its signal',
  async () => {
    const endless = `const { writeWhole } = require(${JSON.stringify(resolve('src/cli/files.ts'))});
    for (const name of ['a', 'b']) writeWhole(${JSON.stringify(scratch.folder)} + '/' + name + '.csv', (function* () { for (;;) yield 'row'; })());`;
    const child = spawn(process.execPath, ['--import', 'tsx', '-e', endless]);
    const drafts = () => readdirSync(scratch.folder).filter((name) => name.includes('.new-'));
    try {
      await expect.poll(drafts, { timeout: 60_000 }).toHaveLength(2);
    } finally {
      child.kill('SIGTERM');
    }
    expect([await new Promise((resolve) => child.on('exit', (_, signal) => resolve(signal))), drafts()]).toEqual([
      'SIGTERM',
      [],
    ]);
  },
);

test.skipIf(process.platform === 'win32')(
  "the manual's hook stops a commit, whatever the case of the table's name",
  () => {
    const [, hook] = /```sh\n(#!\/bin\/sh[^`]+)```/.exec(readFileSync('docs/teams.md', 'utf8'))!;
    write('UP.CSV', SPOILT);
    for (const args of [
      ['init', '-q'],
      ['add', 'UP.CSV'],
    ])
      execFileSync('git', args, { cwd: scratch.folder });
    const { status, stdout } = spawnSync('sh', ['-c', hook.replace('cwm', resolve('dist/cli.js'))], {
      cwd: scratch.folder,
      encoding: 'utf8',
    });
    expect([status === 0, stdout]).toEqual([false, expect.stringMatching(/^UP\.CSV:62/)]);
  },
);

test('a damaged file of accepted values is refused, and left as it is', () => {
  write(ACCEPTED, '{"version": 1,');
  for (const place of ['data', 'data/b.csv'])
    expect(check(place, '--accept-all')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/^cwm: .*accepted\.json is damaged.*\n$/),
    });
  expect(read(ACCEPTED)).toBe('{"version": 1,');
});

test('a file that cannot be read is named and stops no other, in JSON and in valid SARIF', () => {
  write('data/a.csv', 'version https://git-lfs.github.com/spec/v1\nsize 12345\n');
  write('data/b.csv', SPOILT.replace('height', '[h](x){0}'));
  const { status, stdout, stderr } = check('data', 'data/b.csv', '--json', '--k', '1', '--sarif', 'review.sarif');
  const reports = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([status, reports.map(({ findings }) => findings.length), reports[0].file]).toEqual([
    2,
    [1, 0, 1],
    expect.stringMatching(/b\.csv$/),
  ]);
  expect(stderr).toMatch(/cwm: data.a\.csv: [^]*1 file could not be read/);

  const [review, ajv] = [
    JSON.parse(read('review.sarif')),
    addFormats(new Ajv({ strict: false, unicodeRegExp: false })),
  ];
  ajv.validate(JSON.parse(readFileSync(SARIF_SCHEMA, 'utf8')), review);
  expect(ajv.errors).toBeNull();
  expect(review.runs[0]).toMatchObject({
    invocations: [{ executionSuccessful: false }],
    results: [
      { ruleId: 'cell-score', message: { text: expect.stringContaining('\\[h\\](x){{0}} is 1684') } },
      {
        locations: [
          {
            physicalLocation: {
              artifactLocation: { uri: 'data/sub/a%20b.TSV' },
              region: { startLine: 62, startColumn: 12, endColumn: 15 },
            },
          },
        ],
      },
    ],
  });
});

test.each([
  [['data', '--report', 'r.json'], /--report saves the result of one file/],
  [['data/b.csv', '-'], /Standard input/],
  [['data', '--sarif', 'data/b.csv', '--force'], /is an input/],
  [['-', '--accept-all'], /standard input has none/],
])('%j is refused', (args, message) => {
  expect(check(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});
