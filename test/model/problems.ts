// Random models with random tables, for property tests.
import fc from 'fast-check';
import { tabulate } from '../../src/common/arrays';
import { boundsOf, sidesOf } from '../../src/fitting/request/sides';
import { createDataset, withKnownLabels } from '../../src/model/data/dataset';
import { FAMILIES } from '../../src/model/families/list';
import { Likelihood } from '../../src/model/kernel/likelihood';
import { randomNormal, seededRandom } from '../../src/model/maths/random';
import { decode, encode, type Group } from '../../src/model/mixture/parameters';
import { isDiagonal, isShared, type Side } from '../../src/model/mixture/specification';
import { BASIC_STRUCTURES, EIGEN_STRUCTURES, type Structure } from '../../src/model/mixture/structures';

/** Those that take any number of columns, and have a naive twin. */
const TWINNED = FAMILIES.filter(({ isRegressionOnly }) => !isRegressionOnly).map(({ name }) => name);

const problemsWith = (gapShare: number, structure: fc.Arbitrary<Structure> = fc.constantFrom(...BASIC_STRUCTURES)) =>
  fc
    .record({
      seed: fc.nat(),
      family: fc.constantFrom(...TWINNED),
      k: fc.integer({ min: 1, max: 3 }),
      // Across the ends of octets and of tiles.
      rows: fc.integer({ min: 60, max: 140 }),
      // From seven on, rows are gathered.
      covariates: fc.constantFrom(1, 2, 3, 7),
      responses: fc.integer({ min: 1, max: 3 }),
      structures: fc.oneof(
        fc.record({ covariates: structure, responses: structure }),
        fc.record({ covariates: structure }),
        fc.record({ responses: structure }),
      ),
      limits: fc.constantFrom(
        { leastTypicalShare: 0.5 },
        { fixedTypicalShare: 0.9 },
        { leastTypicalShare: 0.8, maxInflation: 3 },
      ),
      terms: fc.integer({ min: 0, max: 1 }),
      someKnown: fc.boolean(),
      // Multiples of 6 keep a subject's known rows in one group.
      subjectCount: fc.constantFrom(0, 0, 12, 48),
      someLabelled: fc.boolean(),
      // The larger floors bind. All lie below the starting covariances.
      floor: fc.constantFrom(1e-6, 0.6),
    })
    .map(
      ({
        seed,
        family,
        k,
        rows: count,
        covariates,
        terms,
        responses,
        structures,
        limits,
        someKnown,
        subjectCount,
        someLabelled,
        floor,
      }) => {
        const random = seededRandom(seed);
        const normal = () => randomNormal(random);
        const sides = sidesOf({ covariates, terms, responses }, structures);
        const specification = { family, k, sides, bounds: boundsOf(limits) };
        const width = covariates + terms + ('responses' in structures ? responses : 0);
        const rows = tabulate(count, (row) =>
          tabulate(width, () => (row % k) * 0.7 + normal() * (row % 11 === 0 ? 2.5 : 1)),
        );
        const gappy = (family === 't' ? sides.slice(-1) : sides).flatMap(({ targets }) => targets);
        for (const row of gapShare > 0 ? rows : [])
          for (const column of gappy) if (random() < gapShare) row[column] = NaN;
        const known = tabulate(count, (row) => (someKnown && row % 5 === 0 ? row % k : -1));
        const subjects = subjectCount > 0 ? tabulate(count, (row) => row % subjectCount) : undefined;
        const isLabelled = someLabelled && family === 'contaminated';
        const labels = tabulate(count, (row) => (isLabelled && row % 7 === 0 ? row % (2 * sides.length) : -1));

        const rootOf = (side: Side) =>
          tabulate(side.targets.length, (i) =>
            tabulate(side.targets.length, (j) =>
              i === j ? 1.4 + random() / 2 : j > i || isDiagonal(side) ? 0 : normal() / 5,
            ),
          );
        const shared = sides.map(rootOf);
        const groups = tabulate(k, (): Group => ({
          weight: 1 + random(),
          blocks: sides.map((side, s) => ({
            coefficients: tabulate(side.design.length + 1, () => tabulate(side.targets.length, () => normal() / 4)),
            root: isShared(side) ? shared[s] : rootOf(side),
            typicalShare: 0.6 + 0.35 * random(),
            inflation: 2 + 10 * random(),
            freedom: 2.5 + 20 * random(),
          })),
        }));
        const columns = tabulate(width, (column) => Float64Array.from(rows, (row) => row[column]));
        const floors = columns.map((_, column) => floor * (column % 2 ? 1 : 0.7));
        const cells = createDataset(
          columns,
          columns.map(() => ({ centre: 0, scale: 1 })),
          {
            known: someKnown ? { count: k, ofRow: Int8Array.from(known) } : undefined,
            subjects: subjects && Int32Array.from(subjects),
          },
        );
        const scales = columns.map((_, column) => 3 ** (column % 3));
        const data = withKnownLabels({ ...cells, floors, scales }, isLabelled ? Int8Array.from(labels) : undefined);
        const parameters = encode(specification, groups);
        return {
          specification,
          rows,
          known: { groups: known, labels, subjects },
          floors,
          data,
          parameters,
          groups: decode(specification, parameters),
          likelihood: new Likelihood(specification, data),
        };
      },
    );

export const problems = problemsWith(0);
export const problemsWithGaps = problemsWith(0.3);
export const restrictedProblems = fc.oneof(
  ...[0, 0.2].map((share) =>
    problemsWith(share, fc.constantFrom<Structure>(...EIGEN_STRUCTURES, 'factors:1', 'factors:2')),
  ),
);
