// The whole process, from starting the program on a CSV file to its last line of output.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Report } from '../../src/analysis/report/report';
import { draw, line, NOISY, paperGroups } from '../support/scenarios';
import type { scratchFolder } from '../support/scratch';
import { judge } from '../support/verdicts';
import { MCLUST } from './peers';
import { inTurn, timed } from './timing';

type Scratch = ReturnType<typeof scratchFolder>;

/** Three lines that cross within one cloud, which EM takes many iterations to part. */
const OVERLAPPING = [
  line({ weight: 0.5, mean: 0, intercept: 0, slope: 1 }),
  line({ weight: 0.3, mean: 0.8, intercept: 1.5, slope: 0.3 }),
  line({ weight: 0.2, mean: -0.6, intercept: -1, slope: -0.4, contamination: { ...NOISY, inflation: 10 } }),
];

const CASES = [
  { title: 'Scenario B', groups: paperGroups('B'), rows: 300, rounds: 21, target: 1 },
  { title: 'Scenario B', groups: paperGroups('B'), rows: 100_000, rounds: 5, target: 2 },
  { title: 'Overlapping groups', groups: OVERLAPPING, rows: 100_000, rounds: 5 },
];

/** Both tools stop a little short of the maximum. */
const SAME_MAXIMUM = 0.01;
const PRINT_PEAK_MEMORY = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function tableIn(scratch: Scratch, ...drawing: Parameters<typeof draw>) {
  const { csv, request } = draw(...drawing);
  const file = scratch.write(`${drawing[1]}.csv`, csv);
  const columns = [
    ...request.responses.map((name) => `--y=${name}`),
    ...request.covariates.map((name) => `--x=${name}`),
  ];
  return { file, command: ['dist/cli.js', 'fit', file, ...columns] };
}

export function benchWholeProcess(scratch: Scratch) {
  for (const { title, groups, rows, rounds, target } of CASES) {
    const { file, command } = tableIn(scratch, groups, rows, 1);
    const saved = scratch.path('report.json');
    execFileSync(process.execPath, [...command, '--report', saved, '--force']);
    const { models }: Report = JSON.parse(readFileSync(saved, 'utf8'));
    const ofFamily = (family: string) =>
      models.filter((model) => model.family === family).map(({ logLikelihood }) => logLikelihood ?? NaN);
    const [ours, theirs] = inTurn(rounds, [
      () => ({ ...timed(() => execFileSync(process.execPath, command)), result: ofFamily('gaussian') }),
      ...[MCLUST].flatMap((peer) => (peer ? [() => timed(() => peer.run('whole', [file]))] : [])),
    ]);

    const row = (tool: string, seconds: number, logLikelihoods: number[]) => ({
      tool,
      seconds: +seconds.toFixed(3),
      ...Object.fromEntries(logLikelihoods.map((value, index) => [`k = ${index + 1}`, +value.toFixed(2)])),
    });
    console.log(`\nWhole process: ${title}, ${rows} rows. Log-likelihoods; one run of cwm fits both families.`);
    console.table([
      row('cwm gaussian', ours.seconds, ours.result),
      row('cwm contaminated', ours.seconds, ofFamily('contaminated')),
      ...(theirs ? [row('mclust', theirs.seconds, theirs.result)] : []),
    ]);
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
    const { command } = tableIn(scratch, paperGroups('B'), rows, 1);
    return () => {
      const { seconds, result } = timed(() =>
        spawnSync(process.execPath, ['--import', PRINT_PEAK_MEMORY, ...command], { encoding: 'utf8' }),
      );
      if (result.status !== 0) throw new Error(result.stderr);
      return { rows, seconds, megabytes: Math.round(Number(result.stderr.trim().split('\n').at(-1)) / 1024) };
    };
  });
  const [small, large] = inTurn(3, runs);
  console.log('\nGrowth: Scenario B');
  console.table([small, large].map((run) => ({ ...run, seconds: +run.seconds.toFixed(2) })));
  judge('time for ten times the rows', large.seconds / small.seconds, { atMost: 12 }, 1);
  judge('peak memory in MB', large.megabytes, { atMost: 1000 }, 0);
}
