// A fit with subjects' levels has no intercepts. Its report gives each group the line of its average subject.
import { doublesOf, positionsOfEach, sum } from '../../common/arrays';
import type { Labelling } from '../../model/labels/labels';
import type { LabelledTable } from '../columns/usable-rows';
import type { Frame } from '../frame/frame';
import type { GroupReport } from './fit-report';
import { meanOf } from './group-lines';
import { subjectMeansOf, type SubjectMeans } from './line-columns';

/** Where the subjects have no levels, the groups are as they were. */
export function atMeanLevels(
  frame: Frame,
  table: LabelledTable,
  groups: readonly GroupReport[],
  labelling: Labelling,
): readonly GroupReport[] {
  const means = subjectMeansOf(frame, table, labelling);
  if (!means) return groups;
  const firsts = positionsOfEach(table.subjects?.ofRow ?? []).map(([first]) => first);
  return groups.map((group, index) => {
    const { covariates, responses } = group;
    const rows = firsts.filter((row) => labelling.groups[row] === index && means.rows[row] > 0);
    const levels = means.responses.map((_, target) => doublesOf(rows, (row) => levelAt(means, group, target, row)));
    const [shifts, [intercepts, ...slopes]] = [levels.map((own) => meanOf(own) || 0), responses.coefficients];
    const levelSpread = levels.map((own, target) =>
      Math.sqrt(sum(own.map((level) => (level - shifts[target]) ** 2)) / Math.max(1, own.length - 1)),
    );
    const mean = covariates.mean.map((_, column) => meanOf(doublesOf(rows, (row) => means.design[column][row])) || 0);
    const coefficients = [intercepts.map((intercept, target) => intercept + shifts[target]), ...slopes];
    return { ...group, covariates: { ...covariates, mean }, responses: { ...responses, coefficients, levelSpread } };
  });
}

/** How far the row's subject lies above a group's line. It is 0 for a subject that has no complete row. */
export function levelAt(
  means: SubjectMeans,
  { responses: { coefficients } }: GroupReport,
  target: number,
  row: number,
): number {
  if (means.rows[row] === 0) return 0;
  return coefficients.reduce(
    (rest, own, term) => rest - own[target] * (term === 0 ? 1 : means.design[term - 1][row]),
    means.responses[target][row],
  );
}
