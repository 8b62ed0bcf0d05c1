import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sum } from '../../../src/common/arrays';
import { posteriorsOf } from '../../../src/model/kernel/posteriors';
import { problemsWithGaps } from '../problems';
import { naiveLogLikelihood, observe } from './naive-gaps';

const FEW = { numRuns: 15 };

test('with gaps, the likelihood is that of the cells that are there', () => {
  fc.assert(
    fc.property(problemsWithGaps, ({ specification, likelihood, parameters, rows, known }) => {
      expect(likelihood.step(parameters).logLikelihood).toBeCloseTo(
        naiveLogLikelihood(specification, parameters, rows, known),
        9,
      );
    }),
    FEW,
  );
});

// The gradient is made of all the expected moments, so this holds them too.
test('with gaps, the gradient equals differences of the likelihood in every parameter', () => {
  fc.assert(
    fc.property(problemsWithGaps, ({ likelihood, parameters }) => {
      likelihood.gradient(parameters).forEach((slope, slot) => {
        const at = (shift: number) => likelihood.step(parameters.with(slot, parameters[slot] + shift)).logLikelihood;
        expect(slope).toBeCloseTo((at(1e-5) - at(-1e-5)) / 2e-5, 5);
      });
    }),
    FEW,
  );
});

test('with gaps, no step lowers the likelihood', () => {
  fc.assert(
    fc.property(problemsWithGaps, ({ likelihood, parameters }) => {
      for (let [step, turn] = [likelihood.step(parameters), 0]; turn < 30 && step.next; turn++) {
        const before = step.logLikelihood;
        step = likelihood.step(step.next);
        expect(step.logLikelihood).toBeGreaterThan(before - 1e-8);
      }
    }),
    FEW,
  );
});

test("the covariates' distance is that of those which are there, and the responses add the rest", () => {
  fc.assert(
    fc.property(problemsWithGaps, ({ specification, likelihood, parameters, groups, rows }) => {
      const found = posteriorsOf(likelihood, parameters);
      rows.forEach((row, index) => {
        specification.sides.forEach((_, side) => {
          const upToHere = { ...specification, sides: specification.sides.slice(0, side + 1) };
          const cells = row.map((value, column) => (column > upToHere.sides[side].targets.at(-1)! ? 0 : value));
          expect(sum(found.sides.slice(0, side + 1).map(({ distance }) => distance[index]))).toBeCloseTo(
            observe(upToHere, groups[found.groups[index]], 0, cells).distance,
            8,
          );
        });
      });
    }),
    FEW,
  );
});
