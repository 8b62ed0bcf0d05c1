// The runs are scripted, so that only the rules for giving up and for the nested family are tested.
import { expect, test, vi } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { DEFAULTS } from '../../../src/fitting/request/request';
import { boundsOf, sidesOf } from '../../../src/fitting/request/sides';
import type { FamilyName } from '../../../src/model/families/list';
import { finish } from '../../../src/model/search/finish';
import { penalisedLikelihood, startAt, type Solution } from '../../../src/model/search/solution';
import { STRATEGIES } from '../../../src/model/search/strategy';
import { datasetOf } from '../fitted';

vi.mock('../../../src/model/search/ecm', () => ({
  runEcm: (_data: unknown, solution: Solution, _stopping: unknown, passes = Infinity): Solution => {
    const [gainPerLook, maximum] = solution.parameters;
    const logLikelihood = passes < Infinity ? Math.min(maximum, solution.logLikelihood + gainPerLook) : maximum;
    return { ...solution, logLikelihood, iterations: solution.iterations + 8, converged: logLikelihood === maximum };
  },
}));
vi.mock('../../../src/model/search/resistant', () => ({
  comparedWithResistant: (_: unknown, solution: Solution) => solution,
}));
vi.mock('../../../src/model/search/solution', async (original) => ({
  ...(await original<object>()),
  criteriaOn: () => undefined,
}));

function scripted(from: number, gainPerLook: number, maximum: number, family: FamilyName = 't'): Solution {
  const sides = sidesOf({ covariates: 1, terms: 0, responses: 0 }, { covariates: 'VVV' });
  const next = Float64Array.of(gainPerLook, maximum, 0, 0, 0);
  return { ...startAt({ family, k: 1, sides, bounds: boundsOf({}) }, { next }), logLikelihood: from };
}

/** It draws level with the leader at a log-likelihood of 0. */
function finished(solution: Solution, rows = 3000, nested?: Solution, work = Infinity, averagesModels = false) {
  const target = penalisedLikelihood({ ...solution, logLikelihood: 0, degeneracy: undefined }, 'bic', rows);
  const strategy = { ...STRATEGIES.fit, averagesModels, budget: { ...STRATEGIES.fit.budget, work } };
  const [data, settings] = [datasetOf(tabulate(rows, () => [0])), { ...DEFAULTS.fit, highestMaximum: true }];
  const { isAbandoned, logLikelihood } = finish({ data, strategy, settings, solution, nested, target });
  return { isAbandoned, reached: logLikelihood };
}

test('a model that is far behind is finished while its gains could still close the gap', () => {
  expect(finished(scripted(-115, 10, 30))).toEqual({ isAbandoned: false, reached: 30 });
});

test('a model that is a little behind is finished however slowly it gains', () => {
  expect(finished(scripted(-19, 0.001, -18))).toEqual({ isAbandoned: false, reached: -18 });
});

test('a model whose gains cannot close the gap is given up at the first look, unless passes cost little', () => {
  expect(finished(scripted(-140, 10, -50), 300, undefined, 1)).toEqual({ isAbandoned: true, reached: -130 });
  expect(finished(scripted(-140, 10, -50))).toEqual({ isAbandoned: true, reached: -130 });
  expect(finished(scripted(-140, 10, -50), 300)).toEqual({ isAbandoned: false, reached: -50 });
});

test('a model that is averaged with the others is finished although its passes are costly', () => {
  expect(finished(scripted(-140, 10, -50), 300, undefined, 1, true)).toEqual({ isAbandoned: false, reached: -50 });
});

test('a Gaussian model that cannot win is given up only once its run has all but ended', () => {
  expect(finished(scripted(-140, 10, -50, 'gaussian'))).toEqual({ isAbandoned: false, reached: -50 });
  expect(finished(scripted(-140, 1e-6, -50, 'gaussian')).isAbandoned).toBe(true);
});

test("a family's result is its nested family's when that is higher, or the only sound one", () => {
  const at = (maximum: number) => scripted(maximum, 0, maximum, 'contaminated');
  const own = [at(1), at(-1), { ...at(1), degeneracy: 'small group' as const }];
  expect(own.map((each) => finished(each, 300, scripted(0, 0, 0, 'gaussian')).reached)).toEqual([1, 0, 0]);
});
