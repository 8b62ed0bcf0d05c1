// The runs are scripted, so that only the rule for giving up is tested.
import { expect, test, vi } from 'vitest';
import { OUT_OF_REACH, runUnlessHopeless } from '../../../src/model/search/hopeless';
import { startAt, type Solution } from '../../../src/model/search/solution';
import { STOPPING } from '../fitted';

vi.mock('../../../src/model/search/ecm', () => ({
  runEcm: (_data: unknown, solution: Solution, _stopping: unknown, passes = Infinity): Solution => {
    const [gainOfPass, maximum] = solution.parameters;
    const logLikelihood = Math.min(maximum, solution.logLikelihood + passes * gainOfPass);
    return { ...solution, logLikelihood, converged: logLikelihood === maximum };
  },
}));

/** The run starts at 0, and climbs evenly to its maximum. */
function end(gainOfPass: number, maximum: number, rival: number, settledGain?: number) {
  const start = startAt(undefined as never, { next: Float64Array.of(gainOfPass, maximum) });
  return runUnlessHopeless(undefined as never, { ...start, logLikelihood: 0 }, STOPPING, rival, settledGain);
}

test('a run that creeps far behind its rival is given up', () => {
  expect(end(0.1, 50, 1000)).toMatchObject({ logLikelihood: 0.4, converged: false });
});

test('a run that is far behind goes on while it gains fast', () => {
  expect(end(50, 1200, 1000)).toMatchObject({ logLikelihood: 1200, converged: true });
});

test('a run within reach is finished, however slowly it climbs', () => {
  expect(end(0.001, 5, OUT_OF_REACH)).toMatchObject({ logLikelihood: 5, converged: true });
});

test('a run that has to settle goes on whatever the gap', () => {
  expect(end(0.1, 50, 1000, 0.01)).toMatchObject({ logLikelihood: 50, converged: true });
});
