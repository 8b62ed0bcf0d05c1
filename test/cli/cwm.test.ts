// The built command, run as a user runs it.
import { spawnSync } from 'node:child_process';
import { linkSync, openSync, readdirSync, readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { afterAll, expect, test } from 'vitest';
import { flagOf, OPTION_KEYS } from '../../src/fitting/request/options';
import { draw, paperGroups } from '../support/scenarios';
import { scratchFolder } from '../support/scratch';
import { people, shops } from '../support/tables';

const SAMPLE = 'media/sample/deliveries.csv';
const COLUMNS = ['--y', 'minutes', '--x', 'distance_km'];
const scratch = scratchFolder();
afterAll(scratch.remove);

const cwm = (args: string[], input?: string) =>
  spawnSync(process.execPath, ['dist/cli.js', ...args], { encoding: 'utf8', input, maxBuffer: 2 ** 28 });

test('the summary has the finding, the table, the equations, their uncertainty and the atypical rows', () => {
  const { status, stdout } = cwm(['fit', SAMPLE, ...COLUMNS, '--compare', 'vehicle']);
  expect(status).toBe(0);
  for (const part of [
    /^2 groups\. For group 2, minutes rises faster.* Of 300 rows/m,
    /higher is better/,
    /contaminated +2 .* best, labels/,
    /minutes = 16.7\d \+ 1.26\d × distance_km/,
    /95% interval/,
    /0 of 300 rows are misclassified/,
    /5 +group 1 .* bad leverage/,
  ]) {
    expect(stdout).toMatch(part);
  }
});

test('the report has its promised fields, and the sample has all four labels on its first screen', () => {
  const report = JSON.parse(cwm(['fit', SAMPLE, '--y', ' MINUTES', '--x', '3', '--json']).stdout);
  const block = { covariance: [[expect.any(Number)]], alpha: expect.any(Number), eta: expect.any(Number) };
  const group = {
    weight: expect.any(Number),
    covariates: { mean: [expect.any(Number)], ...block },
    responses: { coefficients: [[expect.any(Number)], [expect.any(Number)]], ...block },
  };
  expect(report).toMatchObject({
    formatVersion: 1,
    responses: ['minutes'],
    covariates: ['distance_km'],
    rowCount: 300,
    skipped: [],
    notes: [],
    best: 3,
    shown: 3,
  });
  expect(report.models[3]).toMatchObject({
    family: 'contaminated',
    k: 2,
    status: 'converged',
    parameterCount: 19,
    groups: [group, group],
  });
  expect(Object.keys(report.rows[0])).toEqual([
    'line',
    'group',
    'label',
    'groupProbability',
    'outlierProbability',
    'leverageProbability',
    'score',
  ]);
  expect(new Set(report.rows.slice(0, 24).map(({ label }) => label)).size).toBe(4);
});

test('the report does not depend on the number of workers', () => {
  const { csv } = draw(paperGroups('B'), 5000, 1);
  const reports = ['1', '2', '3'].map(
    (workers) => cwm(['fit', '-', '--x', 'x1', '--x', 'x2', '--y', 'y1', '--json', '--workers', workers], csv).stdout,
  );
  expect(JSON.parse(reports[0]).rowCount).toBe(5000);
  expect(new Set(reports).size).toBe(1);
});

test('a saved report scores its own file, and outputs keep the encoding', () => {
  const source = scratch.write(
    'latin.csv',
    iconv.encode(readFileSync(SAMPLE, 'utf8').replace('order', 'coût €'), 'windows-1252'),
  );
  const [report, labelled, cleaned] = ['fit.json', 'labelled.csv', 'cleaned.csv'].map(scratch.path);
  expect(
    cwm([
      'fit',
      source,
      ...COLUMNS,
      '--k',
      '2',
      '--report',
      report,
      '--output',
      labelled,
      '--cleaned',
      cleaned,
      '--drop',
      'bad-leverage',
    ]).status,
  ).toBe(0);
  expect(JSON.parse(cwm(['score', report, source, '--json']).stdout).rows).toEqual(
    JSON.parse(readFileSync(report, 'utf8')).rows,
  );
  expect(iconv.decode(readFileSync(labelled), 'windows-1252')).toMatch(
    /^coût €,vehicle,distance_km,minutes,cwm_group,/,
  );
  expect(readFileSync(cleaned, 'latin1')).toBe(readFileSync(source, 'latin1').replace(/^1004,.*\n/m, ''));
  expect(cwm(['score', report, '-'], 'distance_km\n20\n').stdout).toMatch(
    /Expected responses.*\n.*minutes\n +2 +group 1 .* 4\d \(3\d to 4\d\)/,
  );
  expect(readdirSync(scratch.folder).filter((name) => name.endsWith('.part'))).toEqual([]);
});

test('the source is never replaced, and another file only by force', () => {
  const content = readFileSync(SAMPLE, 'utf8');
  const [source, other, link] = [
    scratch.write('source.csv', content),
    scratch.write('other.csv', 'mine'),
    scratch.path('link.csv'),
  ];
  linkSync(source, link);
  const output = (...flags: string[]) => cwm(['fit', source, '--k', '1', '--output', ...flags]);
  for (const target of [source, link])
    expect(output(target, '--force')).toMatchObject({ status: 2, stderr: expect.stringMatching(/is an input/) });
  expect(output(other)).toMatchObject({ status: 2, stderr: expect.stringMatching(/--force/) });
  expect([readFileSync(source, 'utf8'), readFileSync(other, 'utf8')]).toEqual([content, 'mine']);
  expect(output(other, '--force').status).toBe(0);
});

test.each([
  [[], /No command is given/],
  [['fit'], /takes one file/],
  [['fit', 'absent.csv'], /Cannot read absent.csv. There is no such file/],
  [['fit', 'media'], /It is a folder/],
  [['fit', SAMPLE, '--wat'], /no option "--wat"/],
  [['fit', SAMPLE, '--x', '--y', 'minutes'], /--x needs a value/],
  [['fit', SAMPLE, '--y', 'minutes'], /No covariate is chosen/],
  [['fit', SAMPLE, '--y', 'vehicle', '--x', '3'], /"vehicle" holds text/],
  [['fit', SAMPLE, '--k', '21'], /limit of 20/],
  [['fit', SAMPLE, '--known', 'order'], /300 different values/],
  [['fit', SAMPLE, '--output', 'absent/out.csv'], /folder .* does not exist/],
  [['fit', SAMPLE, '--output', '-'], /cannot go to standard output/],
  [['score', SAMPLE, SAMPLE], /not valid JSON/],
  [['score', SAMPLE, 'fit.json'], /a saved report and then a file/],
])('%j exits with 2 and one plain line', (args, message) => {
  const { status, stdout, stderr } = cwm(args);
  expect({ status, stdout, lines: stderr.trimEnd().split('\n') }).toEqual({
    status: 2,
    stdout: '',
    lines: [expect.stringMatching(message)],
  });
});

test("a file's text cannot send codes to the terminal", () => {
  const { stdout } = cwm(['fit', '-', '--k', '1'], readFileSync(SAMPLE, 'utf8').replace('minutes', 'min\u001b[2Jutes'));
  expect(stdout).toContain('min [2Jutes');
  expect(stdout).not.toContain('\u001b');
});

test("the help fits one screen, and each command's own names its options", () => {
  const lines = cwm(['--help']).stdout.split('\n');
  expect([lines.length <= 24, lines.every(({ length }) => length <= 80)]).toEqual([true, true]);
  expect(cwm(['help', 'score']).stdout).toMatch(/^(?![^]*--seed)[^]*--missing[^]*--details/);
  const { stdout } = cwm(['check', '--help']);
  expect(OPTION_KEYS.filter((key) => !stdout.includes(`--${flagOf(key)} `))).toEqual([]);
});

test('check leads with places that a terminal can follow, and can guard a pipeline', () => {
  const csv = shops(120, (cells, row) => row === 9 && (cells[4] = (10 * Number(cells[4])).toFixed(1)));
  const [spoiled, clean] = [scratch.write('spoiled.csv', csv), scratch.write('clean.csv', shops(120))];
  const { status, stdout } = cwm(['check', spoiled, '--k', '1-2']);
  const character = csv.split('\n')[10].split(',').slice(0, 4).join().length + 2;
  expect([status, stdout.split(' is ')[0]]).toEqual([0, `${spoiled}:11:${character}: Shop 10: rent`]);
  expect(stdout).toMatch(/1 cell in 120 rows is worth checking[^]*\n2 groups\.[^]*Took logs/);

  const saved = scratch.path('shops.json');
  expect(cwm(['check', clean, '--k', '1-2', '--fail-on-suspects', '--report', saved]).status).toBe(0);
  const guards = [
    ['check', spoiled, '--k', '1'],
    ['score', saved, spoiled, '--suspects', scratch.path('cells.csv')],
  ];
  expect(guards.map((args) => cwm([...args, '--fail-on-suspects']).status)).toEqual([3, 3]);
  expect(readFileSync(scratch.path('cells.csv'), 'utf8')).toMatch(/\n11,Shop 10,rent,/);
});

test('a file on standard input is an input too', () => {
  const source = scratch.write('piped.csv', readFileSync(SAMPLE));
  const args = ['dist/cli.js', 'fit', '-', '--cleaned', source, '--force'];
  const { status, stderr } = spawnSync(process.execPath, args, {
    encoding: 'utf8',
    stdio: [openSync(source, 'r'), 'pipe', 'pipe'],
  });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/is an input/)]);
});

test('--fixed saves a copy with the named fixes, and says what it changed beside a summary or a report', () => {
  const [file, copy] = [scratch.write('people.csv', people({ 1: '1684' })), scratch.path('mended.csv')];
  const change = /people\.csv:62:6: P60x: height was changed from 1684 to 168\.4\.\nSaved .*with 1 cell changed/;
  expect(cwm(['check', file, '--k', '1', '--fixed', copy]).stdout).toMatch(change);
  expect(readFileSync(copy, 'utf8')).toBe(people());
  const { stdout, stderr } = cwm(['check', file, '--k', '1', '--fixed', copy, '--force', '--json']);
  expect(JSON.parse(stdout).rowCount).toBe(150);
  expect(stderr).toMatch(change);
  expect(cwm(['check', file, '--fixed', file, '--force']).stderr).toMatch(/inputs are never changed/);
});

const inShell = (script: string) =>
  spawnSync('sh', ['-c', script, process.execPath, 'dist/cli.js'], { encoding: 'utf8' });

test.runIf(process.platform === 'linux').each(['--version', `check ${SAMPLE} --k 1`, 'check media/sample --k 1'])(
  'a full disk under the output of "%s" gets one plain message',
  (args) => {
    const { status, stderr } = inShell(`"$0" "$1" ${args} > /dev/full`);
    expect([status, stderr.replace(/^Checking.*\n/, '')]).toEqual([
      2,
      'cwm: Cannot write the output. The disk is full. Free some space.\n',
    ]);
  },
);

test.runIf(process.platform === 'linux')('a limit on address space gets a plain message, whose remedies work', () => {
  const under = (kilobytes: number, setting = '') =>
    inShell(`ulimit -v ${kilobytes}; ${setting} "$0" "$1" check ${SAMPLE} --k 1 --workers 2`);
  expect(under(2e6)).toMatchObject({ status: 2, stderr: expect.stringMatching(/^cwm: .*ulimit -v.*\n$/) });
  expect([under(12 * 2 ** 20).status, under(2e6, 'NODE_OPTIONS=--disable-wasm-trap-handler').status]).toEqual([0, 0]);
});
