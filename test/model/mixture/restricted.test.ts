// The structures whose covariances are updated outside the kernel.
import fc from 'fast-check';
import { determinant, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { covarianceOfRoot } from '../../../src/model/maths/matrices';
import { shortfallOf } from '../../../src/model/mixture/floor';
import { decode } from '../../../src/model/mixture/parameters';
import { factorsOf } from '../../../src/model/mixture/structures';
import { restrictedProblems } from '../problems';

const MANY = { numRuns: 200 };
const eigenvaluesOf = (matrix: Matrix) =>
  new EigenvalueDecomposition(matrix, { assumeSymmetric: true }).realEigenvalues;
const expectAlike = (matrix: Matrix, other: Matrix) =>
  expect(Matrix.sub(matrix, other).norm() / other.norm()).toBeLessThan(1e-7);

test('from the first step on, the likelihood never falls, in any family and with the floor binding too', () => {
  fc.assert(
    fc.property(restrictedProblems, ({ likelihood, parameters }) => {
      let step = likelihood.step(likelihood.step(parameters).next!);
      for (let turn = 0; turn < 15 && step.next; turn++) {
        const before = step.logLikelihood;
        step = likelihood.step(step.next);
        expect(step.logLikelihood).toBeGreaterThan(before - 1e-7);
      }
    }),
    MANY,
  );
});

test("a step ends above the floor, and in the file's units has what the structure's name says", () => {
  fc.assert(
    fc.property(restrictedProblems, ({ specification, likelihood, parameters, data }) => {
      const groups = decode(specification, likelihood.step(parameters).next!);
      specification.sides.forEach(({ targets, structure }, side) => {
        const blocks = groups.map((group) => group.blocks[side]);
        const [floors, scales] = [data.floors, data.scales].map((values) => targets.map((column) => values[column]));
        for (const { root, uniquenesses } of blocks) {
          expect(shortfallOf(covarianceOfRoot(root), floors)).toBeCloseTo(1, 7);
          if (!uniquenesses || targets.length === 1) continue;
          const common = eigenvaluesOf(Matrix.sub(covarianceOfRoot(root), Matrix.diag([...uniquenesses])));
          expect(common.filter((value) => Math.abs(value) > 1e-7).length).toBeLessThanOrEqual(factorsOf(structure));
        }
        if (factorsOf(structure) > 0) return;
        const covariances = blocks.map(({ root }) =>
          new Matrix(covarianceOfRoot(root)).mulRowVector(scales).mulColumnVector(scales),
        );
        const volumeOf = (matrix: Matrix) => determinant(matrix) ** (1 / targets.length);
        const shapeOf = (matrix: Matrix) => Matrix.diag(eigenvaluesOf(matrix)).div(volumeOf(matrix));
        const [[volume, shape, orientation], [first]] = [structure, covariances];
        for (const own of covariances) {
          if (volume === 'E') expect(volumeOf(own) / volumeOf(first)).toBeCloseTo(1, 7);
          if (shape !== 'V') expectAlike(shapeOf(own), shape === 'E' ? shapeOf(first) : Matrix.eye(targets.length));
          if (orientation === 'E') expectAlike(own.mmul(first), first.mmul(own));
          if (orientation === 'I') expectAlike(own, Matrix.diag(own.diag()));
        }
      });
    }),
    MANY,
  );
});
