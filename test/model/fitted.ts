// A fit to a simulated table, made without the analysis around it.
import { tabulate } from '../../src/common/arrays';
import { boundsOf, sidesOf } from '../../src/fitting/request/sides';
import { createDataset } from '../../src/model/data/dataset';
import type { FamilyName } from '../../src/model/families/list';
import { Likelihood } from '../../src/model/kernel/likelihood';
import { seededRandom } from '../../src/model/maths/random';
import { decode, encode, type Group } from '../../src/model/mixture/parameters';
import { runEcm } from '../../src/model/search/ecm';
import { startAt } from '../../src/model/search/solution';
import { withStartingTails } from '../../src/model/search/assignment';
import { simulate } from '../support/simulate';

export const STOPPING = { tolerance: 1e-6, maxIterations: 5000 };

export function datasetOf(rows: number[][]) {
  const columns = tabulate(rows[0].length, (column) => Float64Array.from(rows, (row) => row[column]));
  const scalings = columns.map(() => ({ centre: 0, scale: 1 }));
  return { ...createDataset(columns, scalings), floors: columns.map(() => 1e-9) };
}

export function rowsOf(groups: Group[], rows: number, seed = 1) {
  return simulate(groups, rows, seededRandom(seed)).map(({ values }) => values);
}

/** Runs ECM from `start`. The last column is the response. */
export function fitted(rows: number[][], start: Group[], family: FamilyName = 'contaminated') {
  const dimensions = { covariates: rows[0].length - 1, terms: 0, responses: 1 };
  const sides = sidesOf(dimensions, { covariates: 'VVV', responses: 'VVV' });
  const specification = { family, k: start.length, sides, bounds: boundsOf({ leastTypicalShare: 0.5 }) };
  const likelihood = new Likelihood(specification, datasetOf(rows));
  const fit = runEcm(
    likelihood.data,
    startAt(specification, { next: withStartingTails(likelihood, encode(specification, start)) }),
    STOPPING,
  );
  return { specification, likelihood, fit, groups: decode(specification, fit.parameters) };
}
