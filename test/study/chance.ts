// What a fit makes of tables in which there is nothing to find.
import { analyse } from '../../src/analysis/analyse';
import { atypicalCount } from '../../src/analysis/text/wording';
import { sum, tabulate } from '../../src/common/arrays';
import { randomNormal, seededRandom } from '../../src/model/maths/random';
import { twoSidedPValue } from '../../src/model/maths/student';
import { draw, line } from '../support/scenarios';

/** Rows and covariates. */
export const NOISE_SHAPES = [
  [50, 5],
  [60, 8],
  [100, 20],
] as const;

/** With every column independent noise and default options: the share of slopes with p < 0.05, and flags per table. */
export async function pureNoise(rows: number, covariates: number, replications: number) {
  const header = tabulate(covariates + 1, (column) => `v${column}`).join();
  const pValues: number[] = [];
  let flags = 0;
  for (let seed = 1; seed <= replications; seed++) {
    const random = seededRandom(seed, rows);
    const lines = tabulate(rows, () => tabulate(covariates + 1, () => randomNormal(random).toFixed(3)).join());
    const { report } = await analyse([header, ...lines].join('\n'), { responses: [], covariates: [], options: {} });
    const model = report.models[report.shown];
    flags += atypicalCount(model);
    for (const { coefficients, standardErrors, degreesOfFreedom } of model.groups.map(({ responses }) => responses)) {
      // A slope with no standard error counts against the fit.
      for (let term = 1; term <= covariates; term++)
        pValues.push(
          standardErrors ? twoSidedPValue(coefficients[term][0] / standardErrors[term][0], degreesOfFreedom) : 0,
        );
    }
  }
  return { significant: sum(pValues.map((p) => Number(p < 0.05))) / pValues.length, flags: flags / replications };
}

/** The share of clean one-group tables, of 20 to 40 rows, that get one group and at most two flags by default. */
export async function shortTables(replications: number) {
  let right = 0;
  for (let seed = 1; seed <= replications; seed++) {
    const { csv, request } = draw([line({ slope: 2 })], 20 + (seed % 21), seed);
    const { report } = await analyse(csv, request);
    const model = report.models[report.shown];
    right += Number(model.k === 1 && atypicalCount(model) <= 2);
  }
  return right / replications;
}
