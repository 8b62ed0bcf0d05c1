// Speed may not cost the maximum: on long tables, each seed has to reach mclust's likelihoods, and the same answer.
import { execFileSync } from 'node:child_process';
import type { Report } from '../../src/analysis/report/report';
import type { scratchFolder } from '../support/scratch';
import { judge } from '../support/verdicts';
import { LONG_TABLES } from './long-tables';
import { MCLUST } from './peers';
import { timed } from './timing';

const SEEDS = [1, 2, 3];

export function benchMaxima(scratch: ReturnType<typeof scratchFolder>) {
  const results = Object.entries(LONG_TABLES).map(([table, csv]) => {
    const file = scratch.write('long.csv', csv());
    const theirs = MCLUST?.run('whole', [file]) ?? [];
    const { seconds, result: reports } = timed(() =>
      SEEDS.map((seed): Report => {
        const args = ['dist/cli.js', 'fit', file, '--seed', String(seed), '--json'];
        return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 }));
      }),
    );
    const leads = reports.flatMap(({ models }) =>
      models.flatMap(({ family, k, logLikelihood }) =>
        family === 'gaussian' && theirs[k - 1] ? logLikelihood! - theirs[k - 1] : [],
      ),
    );
    const best = reports.map(({ models, best }) => models[best!]);
    const bics = best.map(({ bic }) => bic!);
    const [leastLead, bicRange] = [Math.min(...leads), Math.max(...bics) - Math.min(...bics)].map(
      (value) => +value.toFixed(2),
    );
    return {
      table,
      k: [...new Set(best.map(({ k }) => k))].join(),
      bicRange,
      leastLead,
      seconds: +(seconds / SEEDS.length).toFixed(1),
    };
  });
  console.log(`\nMaxima on long tables, with ${SEEDS.length} seeds`);
  console.table(results);
  if (MCLUST)
    judge(
      "least lead of a Gaussian maximum over mclust's",
      Math.min(...results.map(({ leastLead }) => leastLead)),
      { atLeast: -1 },
      2,
    );
  judge('tables on which the seeds differ in k', results.filter(({ k }) => k.includes(',')).length, { atMost: 0 }, 0);
  judge('widest range of the best BIC', Math.max(...results.map(({ bicRange }) => bicRange)), { atMost: 2 }, 2);
}
