// One iteration on one thread. Every tool starts from the same partition, so the Gaussian log-likelihoods must agree.
import { sum } from '../../src/common/arrays';
import { planFit } from '../../src/fitting/choosing/plans';
import { dimensionsOf } from '../../src/fitting/frame/frame';
import { frameRows } from '../../src/fitting/frame/framed-rows';
import { boundsOf, candidateSides } from '../../src/fitting/request/sides';
import { Likelihood } from '../../src/model/kernel/likelihood';
import { startFromGroups } from '../../src/model/search/assignment';
import { openSheet } from '../../src/table/open';
import { draw, paperGroups } from '../support/scenarios';
import type { scratchFolder } from '../support/scratch';
import { judge } from '../support/verdicts';
import { MCLUST, SKLEARN } from './peers';
import { inTurn, timed } from './timing';

const COMPARED = ['gaussian', 'contaminated'] as const;
const [ROWS, K, ITERATIONS, ROUNDS] = [100_000, 3, 15, 5];

const CASES = [
  { columns: 2, against: [MCLUST], targets: { gaussian: 10, contaminated: 5 } },
  { columns: 4, against: [MCLUST], targets: { gaussian: 10, contaminated: 5 } },
  { columns: 10, against: [MCLUST, SKLEARN], targets: { gaussian: 4, contaminated: 2 } },
];

export function benchIterations(scratch: ReturnType<typeof scratchFolder>) {
  for (const { columns, against, targets } of CASES) {
    const { csv, request } = draw(paperGroups('B', columns / 2), ROWS, 1);
    const start = Int8Array.from({ length: ROWS }, (_, row) => row % K);
    const lines = csv.trimEnd().split('\n');
    const file = scratch.write(
      'iteration.csv',
      lines.map((line, index) => line.replace(/\w+$/, index === 0 ? 'start' : String(start[index - 1]))).join('\n'),
    );
    const peers = [MCLUST, SKLEARN].filter((peer) => peer !== undefined);
    const results = inTurn(ROUNDS, [
      ...ourIterations(frameRows(planFit(openSheet(csv, {}), request)), start),
      ...peers.map(({ name, run }) => () => {
        const [seconds, logLikelihood] = run('iteration', [file, K, ITERATIONS], true);
        return { name, seconds, logLikelihood };
      }),
    ]);

    console.log(`\nOne iteration: ${ROWS} rows, k = ${K}, ${columns} columns`);
    console.table(
      results.map(({ name, seconds, logLikelihood }) => ({
        tool: name,
        'ns per row': Math.round((1e9 * seconds) / ROWS),
        [`log-likelihood after ${ITERATIONS}`]: +logLikelihood.toFixed(2),
      })),
    );
    const rival = results
      .filter(({ name }) => against.some((peer) => peer?.name === name))
      .sort((left, right) => left.seconds - right.seconds)
      .at(0);
    if (!rival) continue;
    COMPARED.forEach((family, index) => {
      const ratio = rival.seconds / results[index].seconds;
      judge(`${family}: times faster than ${rival.name}`, ratio, { atLeast: targets[family] }, 1);
    });
  }
}

function ourIterations({ data, frame, options }: ReturnType<typeof frameRows>, start: Int8Array) {
  const [sides] = candidateSides(dimensionsOf(frame), options);
  const changeOfUnits = -data.rows * sum(frame.columns.map(({ scale }) => Math.log(scale)));
  return COMPARED.map((family) => () => {
    const likelihood = new Likelihood({ family, k: K, sides, bounds: boundsOf(options) }, data);
    let state = { ...startFromGroups(likelihood, start), logLikelihood: NaN };
    const { seconds } = timed(() => {
      for (let done = 0; done < ITERATIONS; done++) state = likelihood.step(state.next!);
    });
    return { name: `cwm ${family}`, seconds: seconds / ITERATIONS, logLikelihood: state.logLikelihood + changeOfUnits };
  });
}
