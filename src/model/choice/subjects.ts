// Whether a table's groups belong to its subjects or to its rows, and whether the subjects have levels of their own.
import { doublesOf, maxBy, sum, tabulate } from '../../common/arrays';
import { columnsOf, createDatasetToFit, rowsOfSubjects, withoutSubjects, type Dataset } from '../data/dataset';
import { levelled, levelledAlong, levelsOf, ordinaryRows, rowsThatCount, type Levelled } from '../data/levels';
import { completeSample } from '../data/sample';
import { profileColumn } from '../data/scaling';
import type { DistributionName } from '../distributions/list';
import { join } from '../groups/join';
import { Likelihood } from '../kernel/likelihood';
import type { Rows } from '../maths/matrices';
import { combined, dot, minus } from '../maths/weighted';
import { decode } from '../mixture/parameters';
import { termPenalty } from '../mixture/term-selection';
import { penalisedLikelihood, type Solution } from '../search/solution';
import { quickMixtures } from './grouping';
import { fitOneGroup } from './one-group';

const MOST_GROUPS = 3;

/** The dataset's first `design` columns are covariates. Keeping subjects together has to gain as much as so many `terms`. */
export function subjectsMatter(
  whole: Dataset,
  design: number,
  terms: number,
  distribution?: DistributionName,
): boolean {
  const data = completeSample(whole);
  if (data.subjects < 2 * MOST_GROUPS) return false;
  const apart = withoutSubjects(data);
  const [bySubject, byRow] = [data, apart].map((each) => quickMixtures(each, MOST_GROUPS, design, distribution));
  const score = (solution: Solution): number => penalisedLikelihood(solution, 'bic', data.rows);
  const best = Math.max(...bySubject.map(score));
  return (
    best > score(bySubject[0]) + termPenalty(terms, 0, data.rows) &&
    !byRow.some((solution) => score(solution) > best && hasDistinctGroups(apart, solution))
  );
}

/** The subjects lie at different heights about one line, and no gap parts those into kinds. */
export function levelsMatter(whole: Dataset, design: number): boolean {
  const data = completeSample(whole);
  const line = fitOneGroup(levelled(data).data, design)?.block.coefficients.map(([first]) => first);
  if (!line) return false;
  const [columns, subjects] = [columnsOf(data), rowsOfSubjects(data)];
  const residuals = minus(columns[design], combined(columns.slice(0, design), line, data.rows));
  const counted = rowsThatCount(subjects, [ordinaryRows([residuals], subjects)]);
  const [levels, rows] = [levelsOf(residuals, subjects, counted), counted.flat()];
  const mean = sum(rows.map((row) => residuals[row])) / rows.length;
  const between = doublesOf(rows, (row) => residuals[row] - mean);
  const within = doublesOf(rows, (row) => residuals[row] - levels[row]);
  const gain = (rows.length / 2) * Math.log(dot(between, between) / dot(within, within));
  // Each level gains a half by chance, and is charged as AIC would.
  if (!(gain > subjects.length + termPenalty(1, 1, rows.length))) return false;
  const heights = doublesOf(subjects, ([first]) => levels[first]);
  const own = createDatasetToFit([heights], [profileColumn(heights)]);
  const best = bestMixture(own);
  return !best || !hasDistinctGroups(own, best);
}

/** For before the groups are known: a row is judged by the lines of a rough mixture. `line` is their average. */
export function roughlyLevelled(data: Dataset, design: number): Levelled & { readonly line: Rows } {
  const first = levelled(data);
  const best = bestMixture(completeSample(first.data), design);
  const groups = best ? decode(best.specification, best.parameters) : [];
  const lines = groups.map(({ blocks }) => blocks[0]);
  const line = tabulate(design + 1, (term) =>
    tabulate(data.columns - design, (target) =>
      sum(groups.map(({ weight }, at) => weight * lines[at].coefficients[term][target])),
    ),
  );
  return { ...(best ? levelledAlong(data, lines) : first), line };
}

function bestMixture(data: Dataset, design?: number): Solution | undefined {
  if (data.rows <= 2 * data.columns) return undefined;
  const sound = quickMixtures(data, MOST_GROUPS, design).filter(({ degeneracy }) => !degeneracy);
  return maxBy(sound, (solution) => penalisedLikelihood(solution, 'bic', data.rows));
}

function hasDistinctGroups(data: Dataset, { specification, parameters }: Solution): boolean {
  return join(new Likelihood(specification, data), parameters, [], 0).groups > 1;
}
