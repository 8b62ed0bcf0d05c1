// The kernel's discrete responses, against the textbook's probabilities row by row.
import gammaln from '@stdlib/math-base-special-gammaln';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tabulate } from '../../../src/common/arrays';
import { boundsOf, sidesOf } from '../../../src/fitting/request/sides';
import { createDataset } from '../../../src/model/data/dataset';
import { DISTRIBUTION_NAMES } from '../../../src/model/distributions/list';
import { Likelihood } from '../../../src/model/kernel/likelihood';
import { randomNormal, seededRandom } from '../../../src/model/maths/random';
import { decode, encode, layoutOf, type Block } from '../../../src/model/mixture/parameters';
import { runEcm } from '../../../src/model/search/ecm';
import { startAt } from '../../../src/model/search/solution';
import { poisson } from '../../support/tables';
import { mixed, naiveExpectation } from './naive';

const PROBABILITIES = {
  poisson: (y: number, mean: number) => Math.exp(y * Math.log(mean) - mean - gammaln(y + 1)),
  'negative-binomial': (y: number, mean: number, theta: number) =>
    Math.exp(
      gammaln(y + theta) -
        gammaln(theta) -
        gammaln(y + 1) +
        theta * Math.log(theta / (theta + mean)) +
        y * Math.log(mean / (theta + mean)),
    ),
  binomial: (y: number, odds: number) => odds ** y / (1 + odds),
};

const problems = fc
  .record({
    seed: fc.nat(),
    distribution: fc.constantFrom(...DISTRIBUTION_NAMES),
    family: fc.constantFrom('gaussian' as const, 'contaminated' as const),
    k: fc.integer({ min: 1, max: 2 }),
    count: fc.integer({ min: 100, max: 140 }),
    isFixed: fc.boolean(),
    hasSubjects: fc.boolean(),
    // Large counts are beyond the tables.
    exposure: fc.constantFrom(undefined, 1, 700),
  })
  .map(({ seed, distribution, family, k, count, isFixed, hasSubjects, exposure }) => {
    const uniform = seededRandom(seed);
    const normal = () => randomNormal(uniform);
    const exposures =
      exposure && distribution !== 'binomial'
        ? Float64Array.from({ length: count }, () => exposure * (0.5 + uniform()))
        : undefined;
    const rows = tabulate(count, (row) => {
      const x = normal();
      const y =
        distribution === 'binomial'
          ? Number(uniform() < 0.4)
          : poisson((exposures?.[row] ?? 1) * Math.exp(1 + x / 20), { uniform, normal });
      return [x, row % 13 === 5 ? NaN : y];
    });
    const sides = sidesOf(
      { covariates: 1, terms: 0, responses: 1, distribution },
      { covariates: isFixed ? undefined : 'VVV', responses: 'VVV' },
    );
    const specification = { family, k, sides, bounds: boundsOf({ leastTypicalShare: 0.5 }) };
    const blockOf = (coefficients: number[][]): Block => ({
      coefficients,
      root: [[0.5 + uniform()]],
      typicalShare: 0.7 + uniform() / 4,
      inflation: 3 + 9 * uniform(),
    });
    const groups = tabulate(k, () => ({
      weight: 1 + uniform(),
      blocks: sides.map(({ design }) => blockOf(design.length > 0 ? [[1 + normal() / 50], [0.05]] : [[normal() / 4]])),
    }));
    const subjects = hasSubjects ? tabulate(count, (row) => row % 30) : undefined;
    const cells = createDataset(
      [0, 1].map((column) => Float64Array.from(rows, (row) => row[column])),
      tabulate(2, () => ({ centre: 0, scale: 1 })),
      { exposures, subjects: subjects && Int32Array.from(subjects) },
    );
    const data = { ...cells, floors: [1e-6, 1e-6] };

    const naive = (parameters: Float64Array) => {
      const own = decode(specification, parameters);
      const densities = rows.map(([x, y], row) =>
        own.map(({ blocks }) => {
          const covariates = {
            weight: 1,
            blocks: [{ ...blocks[0], inflation: family === 'gaussian' ? 1 : blocks[0].inflation }],
          };
          const ofCovariate = isFixed
            ? 1
            : Math.exp(naiveExpectation({ ...specification, sides: [sides[0]] }, [covariates], [[x]]).logLikelihood);
          const { coefficients, root, typicalShare, inflation } = blocks.at(-1)!;
          const mean = (exposures?.[row] ?? 1) * Math.exp(coefficients[0][0] + coefficients[1][0] * x);
          const typical = PROBABILITIES[distribution](y, mean, root[0][0] ** -2);
          const wild = (1 - 1 / inflation) ** y / inflation;
          return (
            ofCovariate *
            (Number.isNaN(y) ? 1 : inflation > 1 ? typicalShare * typical + (1 - typicalShare) * wild : typical)
          );
        }),
      );
      return mixed(densities, own, { groups: [], labels: [], subjects }).logLikelihood;
    };
    return {
      specification,
      data,
      naive,
      parameters: encode(specification, groups),
      likelihood: new Likelihood(specification, data),
    };
  });

test('the log-likelihood and its gradient equal the naive ones', () => {
  fc.assert(
    fc.property(problems, fc.nat(), ({ specification, likelihood, parameters, naive }, choice) => {
      expect(likelihood.step(parameters).logLikelihood).toBeCloseTo(naive(parameters), 6);
      const slot = choice % parameters.length;
      // An inflation of 1 stands for no wild counts, and has no neighbours.
      fc.pre(
        parameters[slot] !== 0 ||
          layoutOf(specification).groups.every(({ blocks }) => blocks.at(-1)!.inflation !== slot),
      );
      const at = (shift: number) => naive(parameters.with(slot, parameters[slot] + shift));
      const slope = (at(1e-5) - at(-1e-5)) / 2e-5;
      expect(Math.abs(likelihood.gradient(parameters)[slot] - slope)).toBeLessThan(1e-4 * (1 + Math.abs(slope)));
    }),
  );
});

test('a run ends higher than it began, where the line has no slope left', () => {
  fc.assert(
    fc.property(problems, ({ specification, data, likelihood, parameters, naive }) => {
      fc.pre(specification.k === 1);
      const run = runEcm(data, startAt(specification, { next: parameters }), { tolerance: 1e-9, maxIterations: 2000 });
      const { coefficient } = layoutOf(specification).groups[0].blocks.at(-1)!;
      expect(run.logLikelihood).toBeGreaterThan(naive(parameters));
      for (const term of [0, 1]) expect(likelihood.gradient(run.parameters)[coefficient(term, 0)]).toBeCloseTo(0, 1);
    }),
    { numRuns: 30 },
  );
});
