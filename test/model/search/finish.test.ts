// The climbs are scripted, so that only the rule for giving up is tested.
import { expect, test, vi } from 'vitest';
import { boundsOf, sidesOf } from '../../../src/fitting/request/sides';
import type { FamilyName } from '../../../src/model/families/list';
import { startAt, type Solution } from '../../../src/model/search/ecm';
import { finish } from '../../../src/model/search/finish';
import { datasetOf, STOPPING } from '../fitted';

vi.mock('../../../src/model/search/ecm', async (original) => ({
  ...(await original<object>()),
  runEcm: (_likelihood: unknown, fit: Solution, _stopping: unknown, passes = Infinity): Solution => {
    const [gainPerCheck, maximum] = fit.parameters;
    const logLikelihood = passes < Infinity ? Math.min(maximum, fit.logLikelihood + gainPerCheck) : maximum;
    return { ...fit, logLikelihood, iterations: fit.iterations + 8, converged: logLikelihood === maximum };
  },
}));

/** The target is 0. */
function finishing(from: number, gainPerCheck: number, maximum: number, family: FamilyName = 't', pauseAt?: number) {
  const sides = sidesOf({ covariates: 1, responses: 0 }, { covariates: 'VVV' });
  const { fit, abandoned, paused } = finish({
    data: datasetOf([[0]]),
    specification: { family, k: 1, sides, bounds: boundsOf({}) },
    settings: { ...STOPPING, seed: 1, starts: 1, keepsSpuriousMaxima: false },
    fit: { ...startAt(Float64Array.of(gainPerCheck, maximum)), logLikelihood: from },
    target: 0,
    pauseAt,
    rule: 'evidence',
    resistant: false,
  });
  return { abandoned, paused, reached: fit.logLikelihood };
}

test('a model that is far behind is finished while its gains could still close the gap', () => {
  expect(finishing(-115, 10, 30)).toEqual({ abandoned: false, reached: 30 });
});

test('a model that is a little behind is finished however slowly it climbs', () => {
  expect(finishing(-19, 0.001, -18)).toEqual({ abandoned: false, reached: -18 });
});

test('a model whose gains cannot close the gap is given up at the first check', () => {
  expect(finishing(-140, 10, -50)).toEqual({ abandoned: true, reached: -130 });
});

test('a Gaussian model that cannot win is given up only once its climb has all but ended', () => {
  expect(finishing(-140, 10, -50, 'gaussian')).toEqual({ abandoned: false, reached: -50 });
  expect(finishing(-140, 1e-6, -50, 'gaussian').abandoned).toBe(true);
});

test('a model that is still in the running pauses when it is told to, and is not given up', () => {
  expect(finishing(-115, 10, 30, 't', 16)).toEqual({ abandoned: false, paused: true, reached: -95 });
});
