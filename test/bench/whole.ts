// The whole process, from starting the program on a CSV file to its last line of output.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Report } from '../../src/analysis/report/report';
import { tabulate } from '../../src/common/arrays';
import { DISTRIBUTION_NAMES } from '../../src/model/distributions/list';
import { OVERLAPPING, skewedAndWide, threeGroups, withGaps, withGrossError } from './shapes';
import { draw, paperGroups } from '../support/scenarios';
import type { scratchFolder } from '../support/scratch';
import { poisson, tableOf } from '../support/tables';
import { judge } from '../support/verdicts';
import { MCLUST } from './peers';
import { inTurn, timed } from './timing';

type Scratch = ReturnType<typeof scratchFolder>;

const scenarioB = (rows: number) => draw(paperGroups('B'), rows, 1).csv;
const TWO_ON_TWO = ['--y=y1', '--y=y2', '--x=x1', '--x=x2'];
const lastOnOthers = (columns: number) => [`--y=${columns}`, ...tabulate(columns - 1, (column) => `--x=${column + 1}`)];

const CASES = [
  { title: 'Scenario B, 300 rows', csv: () => scenarioB(300), flags: TWO_ON_TWO, rounds: 11, target: 1 },
  { title: 'Scenario B, 100,000 rows', csv: () => scenarioB(100_000), flags: TWO_ON_TWO, target: 5 },
  { title: 'The same, the last column on three', csv: () => scenarioB(100_000), flags: lastOnOthers(4), target: 2 },
  { title: 'Overlapping groups, 100,000 rows', csv: () => draw(OVERLAPPING, 100_000, 1).csv, flags: lastOnOthers(2) },
  { title: 'Three groups, 10,000 × 20', csv: () => threeGroups(10_000, 20), flags: lastOnOthers(20), target: 2.5 },
  { title: 'Skewed, 569 × 30', csv: () => skewedAndWide(569, 30), flags: lastOnOthers(30), target: 1 },
];

/** Both tools stop a little short of the maximum. */
const SAME_MAXIMUM = 0.01;
const PRINT_PEAK_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

export const cwm =
  (...args: string[]) =>
  () =>
    timed(() => execFileSync(process.execPath, ['dist/cli.js', ...args], { maxBuffer: Infinity }));

export function withPeakMemory(...args: string[]) {
  const { seconds, result } = timed(() =>
    spawnSync(process.execPath, ['--import', PRINT_PEAK_MEMORY, 'dist/cli.js', ...args], { encoding: 'utf8' }),
  );
  if (result.status !== 0) throw new Error(result.stderr);
  const megabytes = Math.round(Number(result.stderr.trim().split('\n').at(-1)) / 1024);
  return { seconds: +seconds.toFixed(2), megabytes };
}

export function benchWholeProcess(scratch: Scratch) {
  for (const { title, csv, flags, rounds = 3, target } of CASES) {
    const file = scratch.write('table.csv', csv());
    const saved = scratch.path('report.json');
    cwm('fit', file, ...flags, '--report', saved, '--force')();
    const { models }: Report = JSON.parse(readFileSync(saved, 'utf8'));
    const ofFamily = (family: string) =>
      models.filter((model) => model.family === family).map(({ logLikelihood }) => logLikelihood ?? NaN);
    const [ours, checked, theirs] = inTurn(rounds, [
      () => ({ ...cwm('fit', file, ...flags)(), result: ofFamily('gaussian') }),
      () => ({ ...cwm('check', file, ...flags)(), result: [] }),
      ...[MCLUST].flatMap((peer) => (peer ? [() => timed(() => peer.run('whole', [file]))] : [])),
    ]);

    const row = (tool: string, seconds: number, logLikelihoods: number[]) => ({
      tool,
      seconds: +seconds.toFixed(3),
      ...Object.fromEntries(logLikelihoods.map((value, index) => [`k = ${index + 1}`, +value.toFixed(2)])),
    });
    console.log(`\nWhole process: ${title}. Log-likelihoods; one run of cwm fits both families.`);
    console.table([
      row('cwm gaussian', ours.seconds, ours.result),
      row('cwm contaminated', ours.seconds, ofFamily('contaminated')),
      row('cwm check', checked.seconds, []),
      ...(theirs ? [row('mclust', theirs.seconds, theirs.result)] : []),
    ]);
    judge('time of check over that of fit', checked.seconds / ours.seconds, { atMost: 1.5 }, 2);
    if (!theirs) continue;
    const ratio = theirs.seconds / ours.seconds;
    if (target) judge('times faster than mclust', ratio, { atLeast: target }, 2);
    else console.log(`        times faster than mclust: ${ratio.toFixed(2)} (no target)`);
    const leads = theirs.result.flatMap((value, index) => (Number.isNaN(value) ? [] : ours.result[index] - value));
    judge("least lead of a Gaussian maximum over mclust's", Math.min(...leads), { atLeast: -SAME_MAXIMUM });
  }
}

export function benchGrowth(scratch: Scratch) {
  const sizes = [100_000, 1_000_000];
  const runs = sizes.map((rows) => {
    const file = scratch.write(`${rows}.csv`, scenarioB(rows));
    return () => ({ rows, ...withPeakMemory('fit', file, ...TWO_ON_TWO) });
  });
  const [small, large] = inTurn(3, runs);
  console.log('\nGrowth: Scenario B');
  console.table([small, large]);
  judge('time for ten times the rows', large.seconds / small.seconds, { atMost: 12 }, 1);
  judge('peak memory in MB', large.megabytes, { atMost: 1000 }, 0);
}

/** What gaps, a gross error and the cell scores add to the time of a plain fit, and what many columns cost. */
export function benchExtras(scratch: Scratch) {
  const csv = scenarioB(100_000);
  const fitOf = (name: string, text: string, ...flags: string[]) =>
    cwm('fit', scratch.write(name, text), ...TWO_ON_TWO, ...flags);
  const wide = (columns: number) =>
    cwm('fit', scratch.write(`${columns}.csv`, threeGroups(30, columns)), '--k=1', ...lastOnOthers(2));
  // What is added is about as small as the noise in one run, so it takes more rounds.
  const [plain, gaps, gross, scored, narrower, wider] = inTurn(11, [
    fitOf('plain.csv', csv),
    fitOf('gaps.csv', withGaps(csv, 0.1), '--missing=use'),
    fitOf('gross.csv', withGrossError(csv)),
    fitOf('plain.csv', csv, '--suspects', scratch.path('suspects.csv'), '--force'),
    wide(2000),
    wide(20_000),
  ]).map(({ seconds }) => seconds);
  console.log(`\nTimes over that of a plain fit of Scenario B, ${plain.toFixed(2)} s`);
  judge('with 10% of the cells empty', gaps / plain, { atMost: 4 }, 2);
  judge('with one gross error', gross / plain, { atMost: 1.33 }, 2);
  judge('with the cells scored', scored / plain, { atMost: 1.25 }, 2);
  judge(`20,000 columns, ${wider.toFixed(2)} s, over 2,000`, wider / narrower, { atMost: 10 }, 1);
}

/** What subjects, and responses that are no measurements, cost beside the plain fit of the same table. */
export function benchModels(scratch: Scratch) {
  const { csv } = tableOf('subject,x,y,count,answer', 100_000, (row, draws) => {
    const [subject, x] = [Math.floor(row / 10), 5 + 1.6 * draws.normal()];
    const line = subject % 3 ? 2 + 0.2 * x : 0.15 * x;
    const answer = Number(draws.uniform() < 1 / (1 + Math.exp(2 - line)));
    return [
      `S${subject}`,
      x.toFixed(2),
      (line + 0.4 * draws.normal()).toFixed(3),
      poisson(Math.exp(line), draws),
      answer,
    ];
  });
  const fitOf = (...flags: string[]) => cwm('fit', scratch.write('table.csv', csv), '--x=x', ...flags);
  const [plain, subjects, ...discrete] = inTurn(3, [
    fitOf('--y=y'),
    fitOf('--y=y', '--subject=subject'),
    ...DISTRIBUTION_NAMES.map((name) =>
      fitOf(`--y=${name === 'binomial' ? 'answer' : 'count'}`, `--y-distribution=${name}`),
    ),
  ]).map(({ seconds }) => seconds);
  console.log(`\nTimes over that of a plain fit of 100,000 rows, ${plain.toFixed(2)} s`);
  DISTRIBUTION_NAMES.forEach((name, at) => judge(name, discrete[at] / plain, { atMost: 3 }, 2));
  judge('with 10,000 subjects', subjects / plain, { atMost: 1.5 }, 2);
}
