import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../../src/model/mixture/parameters';
import { runEcm } from '../../../src/model/search/ecm';
import { startAt } from '../../../src/model/search/solution';
import { line } from '../../support/scenarios';
import { fitted, rowsOf, STOPPING } from '../fitted';
import { problems } from '../problems';

const ROUNDING = 1e-8;

test('no ECM step lowers the likelihood', () => {
  fc.assert(
    fc.property(problems, ({ likelihood, parameters }) => {
      let step = likelihood.step(parameters);
      for (let iteration = 0; iteration < 30 && step.next; iteration++) {
        const before = step.logLikelihood;
        step = likelihood.step(step.next);
        expect(step.logLikelihood).toBeGreaterThan(before - ROUNDING);
      }
    }),
  );
});

test('a longer accelerated run never ends lower, and reports the likelihood of its parameters', () => {
  fc.assert(
    fc.property(problems, ({ likelihood, parameters }) => {
      let before = -Infinity;
      // A cycle takes three passes, so these budgets stop one and the same run ever later.
      for (let passes = 1; passes <= 40; passes += 3) {
        const fit = runEcm(likelihood.data, startAt(likelihood.specification, { next: parameters }), STOPPING, passes);
        expect(fit.logLikelihood).toBeGreaterThan(before - ROUNDING);
        expect(fit.iterations).toBeLessThanOrEqual(passes);
        expect(likelihood.step(fit.parameters).logLikelihood).toBe((before = fit.logLikelihood));
      }
    }),
  );
});

test('a run that pauses between cycles ends where an unbroken one does, in as many passes', () => {
  fc.assert(
    fc.property(problems, ({ likelihood, parameters }) => {
      const inParts = [2, 3, 5, 9].reduce(
        (fit, passes) => runEcm(likelihood.data, fit, STOPPING, passes),
        startAt(likelihood.specification, { next: parameters }),
      );
      expect(inParts).toEqual(
        runEcm(likelihood.data, startAt(likelihood.specification, { next: parameters }), STOPPING, 19),
      );
    }),
  );
});

test('a converged run is at a stationary point, within its bounds', () => {
  fc.assert(
    fc.property(problems, ({ specification, likelihood, parameters }) => {
      const fit = runEcm(likelihood.data, startAt(likelihood.specification, { next: parameters }), STOPPING);
      fc.pre(fit.converged && !fit.degeneracy);
      const further = likelihood.step(likelihood.step(fit.parameters).next!);
      expect(further.logLikelihood - fit.logLikelihood).toBeLessThan(10 * STOPPING.tolerance);
      for (const { typicalShare, inflation } of decode(specification, fit.parameters).flatMap(({ blocks }) => blocks)) {
        if (specification.family === 'contaminated')
          expect(typicalShare).toBeGreaterThan(specification.bounds.leastShare - ROUNDING);
        expect(inflation).toBeLessThan(specification.bounds.greatestInflation * (1 + ROUNDING));
        expect(inflation).toBeGreaterThanOrEqual(1);
      }
    }),
  );
});

test.each([
  [5, 'small group'],
  [6, undefined],
])('a group of %s rows in two columns has the degeneracy: %s', (count, degeneracy) => {
  const groups = [line({}), line({ mean: 100 })];
  const rows = [...rowsOf([groups[0]], 50), ...rowsOf([groups[1]], count)];
  expect(fitted(rows, groups, 'gaussian').fit.degeneracy).toBe(degeneracy);
});

test('a run is given up once a group has shrunk to fewer rows than determine it', () => {
  const groups = [line({}), line({ mean: 100 })];
  const rows = [...rowsOf([groups[0]], 200), ...rowsOf([groups[1]], 2)];
  expect(fitted(rows, groups).fit).toMatchObject({ degeneracy: 'small group', converged: false, iterations: 2 });
});
