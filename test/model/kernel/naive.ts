// The kernel's twin: one ECM iteration as the paper writes it (with its misprints corrected), row by row.
import { determinant, EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import { sum } from '../../../src/common/arrays';
import { choleskyRoot, covarianceOfRoot } from '../../../src/model/maths/matrices';
import type { Block, Group } from '../../../src/model/mixture/parameters';
import { isDiagonal, isShared, type Side, type Specification } from '../../../src/model/mixture/specification';
import { nextFreedom, studentDensity } from './naive-student';

/** Per row, its group and its index in LABELS, each -1 where it is not known. */
export interface Known {
  groups: number[];
  labels: number[];
  /** Without these, each row is a subject of its own. */
  subjects?: number[];
}

/** From each row's density in each group. */
export function mixed(densities: number[][], groups: Group[], known: Known) {
  const subjects = known.subjects ?? densities.map((_, i) => i);
  const logs = [...new Set(subjects)].map((subject) =>
    groups.map(({ weight }, j) => {
      const own = densities.map((ofRow, i) =>
        subjects[i] !== subject ? 1 : known.groups[i] >= 0 && known.groups[i] !== j ? 0 : ofRow[j],
      );
      return Math.log(weight) + sum(own.map(Math.log));
    }),
  );
  const totals = logs.map(
    (own) => Math.max(...own) + Math.log(sum(own.map((log) => Math.exp(log - Math.max(...own))))),
  );
  const ofSubjects = groups.map((_, j) => logs.map((own, subject) => Math.exp(own[j] - totals[subject])));
  return {
    logLikelihood: sum(totals),
    z: ofSubjects.map((own) => subjects.map((subject) => own[subject])),
    weights: ofSubjects.map((own) => sum(own) / own.length),
  };
}

/** Whether a row's label says that it is atypical on a side. Undefined when it has no label. */
export function isKnownAtypical({ labels }: Known, row: number, sides: readonly Side[], side: number) {
  if (!(labels[row] >= 0)) return undefined;
  return (sides.length === 2 && side === 0 ? [2, 3] : [1, 3]).includes(labels[row]);
}

const designOf = (row: number[], side: Side) => [1, ...side.design.map((column) => row[column])];
const targetsOf = (row: number[], side: Side) => side.targets.map((column) => row[column]);
const clamp = (value: number, least: number, greatest: number) => Math.min(Math.max(value, least), greatest);

function residual(row: number[], side: Side, coefficients: number[][]) {
  return Matrix.rowVector(targetsOf(row, side)).sub(
    Matrix.rowVector(designOf(row, side)).mmul(new Matrix(coefficients)),
  );
}

function distance(error: Matrix, covariance: Matrix) {
  return error.mmul(inverse(covariance)).mmul(error.transpose()).get(0, 0);
}

function gaussian(error: Matrix, covariance: Matrix) {
  return (
    Math.exp(-distance(error, covariance) / 2) / Math.sqrt((2 * Math.PI) ** error.columns * determinant(covariance))
  );
}

function blockPosterior(
  row: number[],
  side: Side,
  { coefficients, root, typicalShare, inflation, freedom }: Block,
  isAtypical?: boolean,
) {
  const [error, covariance] = [residual(row, side, coefficients), new Matrix(covarianceOfRoot(root))];
  if (freedom !== undefined) {
    const [columns, own] = [error.columns, distance(error, covariance)];
    return {
      density: studentDensity(freedom, columns, own, determinant(covariance)),
      u: (freedom + columns) / (freedom + own),
    };
  }
  const typical = isAtypical === true ? 0 : typicalShare * gaussian(error, covariance);
  const atypical = isAtypical === false ? 0 : (1 - typicalShare) * gaussian(error, Matrix.mul(covariance, inflation));
  return { density: typical + atypical, u: typical / (typical + atypical) };
}

export function naiveExpectation(
  { sides }: Specification,
  groups: Group[],
  rows: number[][],
  known: Known = { groups: [], labels: [] },
) {
  const posteriors = rows.map((row, i) =>
    groups.map(({ blocks }) =>
      sides.map((side, s) => blockPosterior(row, side, blocks[s], isKnownAtypical(known, i, sides, s))),
    ),
  );
  const densities = posteriors.map((ofRow) =>
    ofRow.map((blocks) => blocks.reduce((product, { density }) => product * density, 1)),
  );
  return {
    ...mixed(densities, groups, known),
    u: (j: number, s: number) => posteriors.map((ofRow) => ofRow[j][s].u),
  };
}

/** With H the square roots of the floors, the eigenvalues of H⁻¹ Σ H⁻¹ are raised to 1. */
function floored(covariance: Matrix, floors: number[]) {
  const units = Matrix.diag(floors.map(Math.sqrt));
  const scaled = inverse(units).mmul(covariance).mmul(inverse(units));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  const raised = Matrix.diag(realEigenvalues.map((value) => Math.max(1, value)));
  return units.mmul(eigenvectorMatrix).mmul(raised).mmul(eigenvectorMatrix.transpose()).mmul(units);
}

export function naiveStep(
  specification: Specification,
  groups: Group[],
  rows: number[][],
  known: Known,
  floors: number[],
) {
  const { sides, bounds } = specification;
  const { logLikelihood, z, u, weights: shares } = naiveExpectation(specification, groups, rows, known);

  const blocksOfSide = sides.map((side, s) => {
    const regressions = groups.map(({ blocks }, j) => {
      const weights = Matrix.diag(
        u(j, s).map(
          (typical, i) =>
            z[j][i] * (specification.family === 't' ? typical : typical + (1 - typical) / blocks[s].inflation),
        ),
      );
      const [design, targets] = [designOf, targetsOf].map((part) => new Matrix(rows.map((row) => part(row, side))));
      const weighted = design.transpose().mmul(weights);
      const coefficients = solve(weighted.mmul(design), weighted.mmul(targets));
      const errors = Matrix.sub(targets, design.mmul(coefficients));
      return { coefficients: coefficients.to2DArray(), scatter: errors.transpose().mmul(weights).mmul(errors) };
    });
    const pooled = regressions.reduce(
      (total, { scatter }) => total.add(scatter),
      Matrix.zeros(side.targets.length, side.targets.length),
    );

    return regressions.map(({ coefficients, scatter }, j): Block => {
      const full = isShared(side) ? Matrix.div(pooled, rows.length) : Matrix.div(scatter, sum(z[j]));
      const covariance = floored(
        isDiagonal(side) ? Matrix.diag(full.diag()) : full,
        side.targets.map((column) => floors[column]),
      );
      const atypical = u(j, s).map((typical, i) => z[j][i] * (1 - typical));
      const distances = rows.map((row, i) => atypical[i] * distance(residual(row, side, coefficients), covariance));
      return {
        coefficients,
        root: choleskyRoot(covariance.to2DArray())!,
        freedom:
          specification.family === 't'
            ? nextFreedom(groups[j].blocks[s].freedom!, side.targets.length, z[j], u(j, s))
            : undefined,
        typicalShare: clamp(1 - sum(atypical) / sum(z[j]), bounds.leastShare, bounds.greatestShare),
        inflation:
          specification.family === 'gaussian'
            ? 1
            : clamp(sum(distances) / (side.targets.length * sum(atypical)), 1, bounds.greatestInflation),
      };
    });
  });
  const next = groups.map((_, j): Group => ({
    weight: shares[j],
    blocks: blocksOfSide.map((blocks) => blocks[j]),
  }));
  return { logLikelihood, next };
}
