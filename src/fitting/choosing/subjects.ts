// Whether a plan's groups are of subjects, and whether those have levels of their own.
import { indices, positionsOfEach } from '../../common/arrays';
import { levelsMatter, subjectsMatter } from '../../model/choice/subjects';
import { createDatasetToFit, type Dataset } from '../../model/data/dataset';
import type { Transformation } from '../../model/data/transforms';
import { columnAt } from '../../table/columns/references';
import { isNamedLikeSubjects, subjectsOf, variesWithin } from '../columns/subjects';
import { namedSubject, type Request } from '../request/request';
import type { Proposal } from './proposal';
import { scaledMeasurements, type UsableColumns } from './usable-columns';

/** What keeping the subjects together has to gain, in terms of a line. Any category has some effect, so one with no such name needs more. */
const TERMS_TO_GAIN = { named: 1, unnamed: 5 };

/** The request with what `check` decides of its subjects. Undefined where the groups belong to the rows. */
export function withChosenSubjects(
  { request, possibleSubject }: Proposal,
  usable: UsableColumns,
  transformations: readonly Transformation[],
): Request | undefined {
  const [subject, { table, dimensions }] = [namedSubject(request) ?? possibleSubject, usable];
  if (subject === undefined) return undefined;
  const column = columnAt(table, table.categories, subject);
  const { ofRow } = subjectsOf(column);
  const [all, each] = [indices(transformations.length), positionsOfEach(ofRow)];
  const varying = all.filter((at) => variesWithin(table.columns[at], each));
  const constant = all.filter((at) => !varying.includes(at));
  const hasLine = dimensions.responses > 0 && dimensions.covariates > 0;
  const dataOf = (columns: readonly number[]): Dataset => {
    const { values, profiles } = scaledMeasurements(usable, transformations, columns);
    return createDatasetToFit(values, profiles, { subjects: ofRow, exposures: usable.exposures });
  };
  const isNamed = isNamedLikeSubjects(column.name);
  // A column that settles the response, as a match's score does its goals, only spells it in another way.
  const mayBe =
    hasLine && allowsSubjects(usable, each) && (isNamed || constant.every((at) => at < dimensions.covariates));
  const terms = TERMS_TO_GAIN[isNamed ? 'named' : 'unnamed'];
  const isWanted = subject === request.subject || request.options.subjectLevels === true;
  if (!isWanted && !(mayBe && subjectsMatter(dataOf(all), dimensions.covariates, terms, dimensions.distribution)))
    return undefined;

  // Levels take up whatever is constant within each subject, so they would cost a column that was asked for.
  const design = varying.length - dimensions.responses;
  const isOurs = (at: number): boolean =>
    at < dimensions.covariates && !!request.dispensable?.includes(usable.request.covariates[at]);
  const mayHaveLevels = hasLine && !dimensions.distribution && design > 0 && constant.every(isOurs);
  const { subjectLevels = mayHaveLevels && levelsMatter(dataOf(varying), design) } = request.options;
  // A subject's rows repeat its covariates, which would then count many times over against its line.
  const { covariates = hasLine ? 'shared' : undefined } = request.options;
  return { ...request, subject, options: { ...request.options, subjectLevels, ...(covariates && { covariates }) } };
}

/** They cannot be kept together where the known groups part one, or where they are too few for the k that was asked for. */
function allowsSubjects({ table, request, options }: UsableColumns, subjects: readonly (readonly number[])[]): boolean {
  const known = request.known ? columnAt(table, table.categories, request.known).ofRow : undefined;
  const groupsOf = (rows: readonly number[]): number[] => rows.map((row) => known?.[row] ?? -1).filter((at) => at >= 0);
  return subjects.length >= options.k.least && subjects.every((rows) => new Set(groupsOf(rows)).size <= 1);
}
