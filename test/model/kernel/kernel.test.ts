import fc from 'fast-check';
import { expect, test } from 'vitest';
import { indices } from '../../../src/common/arrays';
import { selectRows } from '../../../src/model/data/dataset';
import { Likelihood } from '../../../src/model/kernel/likelihood';
import { decode, encode } from '../../../src/model/mixture/parameters';
import { problems } from '../problems';
import { naiveExpectation, naiveStep } from './naive';

function expectClose(actual: ArrayLike<number>, expected: ArrayLike<number>, digits: number) {
  expect(Array.from(actual)).toEqual(Array.from(expected, (value) => expect.closeTo(value, digits)));
}

test('the one-pass iteration equals a naive transcription of the formulas', () => {
  fc.assert(
    fc.property(problems, ({ specification, likelihood, parameters, groups, rows, known, floors }) => {
      const fast = likelihood.step(parameters);
      const naive = naiveStep(specification, groups, rows, known, floors);
      expect(fast.logLikelihood).toBeCloseTo(naive.logLikelihood, 9);
      expectClose(fast.next!, encode(specification, naive.next), 9);
    }),
  );
});

test('the gradient equals differences of the naive log-likelihood', () => {
  fc.assert(
    fc.property(problems, fc.nat(), ({ specification, likelihood, parameters, rows, known }, choice) => {
      const slot = choice % parameters.length;
      const at = (shift: number) => {
        const groups = decode(specification, parameters.with(slot, parameters[slot] + shift));
        const inert = groups.map((group) => ({
          ...group,
          blocks: group.blocks.map((block) => ({ ...block, inflation: 1 })),
        }));
        return naiveExpectation(specification, specification.family === 'gaussian' ? inert : groups, rows, known)
          .logLikelihood;
      };
      expect(likelihood.gradient(parameters)[slot]).toBeCloseTo((at(1e-5) - at(-1e-5)) / 2e-5, 5);
    }),
  );
});

test('a table that passes through the window in pieces gives the result of its parts', () => {
  fc.assert(
    fc.property(problems, ({ specification, likelihood, parameters, data }) => {
      // Copies would be further rows of the same subjects.
      fc.pre(data.subjects === 0);
      const copies = 75;
      const repeated = selectRows(
        data,
        indices(copies * data.rows).map((row) => row % data.rows),
      );
      const [once, often] = [likelihood.step(parameters), new Likelihood(specification, repeated).step(parameters)];
      expect(often.logLikelihood / copies).toBeCloseTo(once.logLikelihood, 9);
      expectClose(often.next!, once.next!, 9);
    }),
    { numRuns: 10 },
  );
});

test('likelihoods that take turns with the kernel do not disturb each other', () => {
  fc.assert(
    fc.property(problems, problems, (one, other) => {
      const first = one.likelihood.step(one.parameters);
      other.likelihood.step(other.parameters);
      expect(one.likelihood.step(one.parameters)).toEqual(first);
    }),
    { numRuns: 20 },
  );
});
