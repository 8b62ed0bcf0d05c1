import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../../src/model/mixture/parameters';
import { climb, unclimbed } from '../../../src/model/search/ascent';
import { problems } from '../problems';

const STOPPING = { tolerance: 1e-6, maxIterations: 5000 };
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

test('a longer accelerated climb never ends lower, and reports the likelihood of its parameters', () => {
  fc.assert(
    fc.property(problems, ({ likelihood, parameters }) => {
      let before = -Infinity;
      // A cycle takes three passes, so these budgets stop one and the same climb ever later.
      for (let passes = 1; passes <= 40; passes += 3) {
        const fit = climb(likelihood, unclimbed(parameters), STOPPING, passes);
        expect(fit.logLikelihood).toBeGreaterThan(before - ROUNDING);
        expect(fit.iterations).toBeLessThanOrEqual(passes);
        expect(likelihood.step(fit.parameters).logLikelihood).toBe((before = fit.logLikelihood));
      }
    }),
  );
});

test('a converged climb is at a stationary point, within its bounds', () => {
  fc.assert(
    fc.property(problems, ({ specification, likelihood, parameters }) => {
      const fit = climb(likelihood, unclimbed(parameters), STOPPING);
      fc.pre(fit.converged && !fit.flaw);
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
