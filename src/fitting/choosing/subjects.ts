// Whether a plan's groups are of subjects, and whether those have levels of their own.
import { indices, positionsOfEach } from '../../common/arrays';
import { transformedColumns } from '../../model/choice/effects';
import { levelsMatter, subjectsMatter } from '../../model/choice/subjects';
import { createDatasetToFit, type Dataset } from '../../model/data/dataset';
import { asCounts } from '../../model/data/scaling';
import type { Transformation } from '../../model/data/transforms';
import { columnAt } from '../../table/columns/references';
import { isNamedLikeSubjects, subjectsOf } from '../columns/subjects';
import { namedSubject, type Request } from '../request/request';
import type { Proposal } from './proposal';
import { variesWithin } from './unusable-subjects';
import type { UsableColumns } from './usable-columns';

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
  const [hasLine, constant] = [
    dimensions.responses > 0 && dimensions.covariates > 0,
    all.filter((at) => !varying.includes(at)),
  ];
  const dataOf = (columns: readonly number[]): Dataset => datasetOf(usable, transformations, columns, ofRow);
  const isNamed = isNamedLikeSubjects(column.name);
  // A column that settles the response, as a match's score does its goals, only spells it in another way.
  const mayBe = hasLine && (isNamed || constant.every((at) => at < dimensions.covariates));
  const terms = TERMS_TO_GAIN[isNamed ? 'named' : 'unnamed'];
  const isWanted = subject === request.subject || request.options.subjectLevels === true;
  if (!isWanted && !(mayBe && subjectsMatter(dataOf(all), dimensions.covariates, terms, dimensions.distribution)))
    return undefined;

  // Levels take up whatever is constant within each subject, so they would cost a column that was asked for.
  const design = varying.length - dimensions.responses;
  const isOurs = (at: number): boolean =>
    at < dimensions.covariates && !!request.dispensable?.includes(usable.request.covariates[at]);
  const {
    subjectLevels = hasLine &&
      !dimensions.distribution &&
      design > 0 &&
      constant.every(isOurs) &&
      levelsMatter(dataOf(varying), design),
  } = request.options;
  // A subject's rows repeat its covariates, which would then count many times over against its line.
  const { covariates = hasLine ? 'shared' : undefined } = request.options;
  return { ...request, subject, options: { ...request.options, subjectLevels, ...(covariates && { covariates }) } };
}

/** Of these measurements alone. */
export function datasetOf(
  { table, profiles, dimensions, exposures }: UsableColumns,
  transformations: readonly Transformation[],
  columns: readonly number[],
  subjects: Int32Array,
): Dataset {
  const own = transformedColumns(
    columns.map((at) => table.columns[at].values),
    columns.map((at) => transformations[at]),
    columns.map((at) =>
      dimensions.distribution && at === dimensions.covariates ? asCounts(profiles[at]) : profiles[at],
    ),
  );
  return createDatasetToFit(own.values, own.profiles, { subjects, exposures });
}
