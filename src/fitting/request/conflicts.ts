// The models that cannot be had together with some other choice, and what is said about it.
import { InputError } from '../../common/input-error';
import { counted, listed, quote } from '../../common/words';
import type { Distribution } from '../../model/distributions/distribution';
import { GAUSSIAN } from '../../model/families/gaussian';
import { familyOf, type FamilyName } from '../../model/families/list';
import { factorsOf, mostFactors } from '../../model/mixture/structures';
import { discreteIn, type FitOptions } from './options';
import { columnsOf, namedSubject, type Request } from './request';
import type { Dimensions } from './sides';

export type GapOptions = Pick<FitOptions, 'covariates' | 'yDistribution'> & Partial<Pick<FitOptions, 'families'>>;

/** Whether a row is of no use without all of its covariates. */
export function needsCovariates(
  { covariates, families = [], yDistribution }: GapOptions,
  hasResponses: boolean,
): boolean {
  return (
    covariates === 'fixed' ||
    discreteIn({ yDistribution }) !== undefined ||
    (hasResponses && families.some((family) => !familyOf({ family }).integratesCovariates))
  );
}

export function gapNotes(options: FitOptions, { responses }: Dimensions, hasSkippedRows: boolean): string[] {
  const isForFamily = options.missing === 'use' && options.covariates !== 'fixed' && responses > 0;
  const names = listed(options.families.filter((family) => !familyOf({ family }).integratesCovariates));
  return isForFamily && hasSkippedRows && names
    ? [
        `A ${names} model has no closed form for a missing covariate, so rows that lack one are left out of every model. To use them, leave ${names} out of --families.`,
      ]
    : [];
}

/** Refuses factors that no side has room for. */
export function factorNotes({ xCovariance, yCovariance, covariates }: FitOptions, dimensions: Dimensions): string[] {
  const sides = [
    { noun: 'covariate', choice: xCovariance, columns: covariates === 'fixed' ? 0 : dimensions.covariates },
    { noun: 'response', choice: yCovariance, columns: dimensions.responses },
  ].flatMap(({ choice, ...side }) =>
    choice === 'auto' || choice === 'all' || factorsOf(choice) === 0 || side.columns === 0
      ? []
      : { ...side, factors: factorsOf(choice) },
  );
  const narrow = sides.filter(({ factors, columns }) => factors > mostFactors(columns));
  const reasons = narrow.map(
    ({ noun, columns }) => `${counted(columns, noun)} can have at most ${counted(mostFactors(columns), 'factor')}`,
  );
  if (narrow.length > 0 && narrow.length === sides.length)
    throw new InputError(`There are too many factors: ${listed(reasons)}. Ask for fewer, or for another structure.`);
  return narrow.flatMap(({ columns }, index) =>
    columns > 1 ? `${reasons[index]}, so their covariance is unrestricted.` : [],
  );
}

/** Known labels are data, which only a family with typical and atypical rows gives a likelihood to. */
export function familiesWithLabels(
  families: readonly FamilyName[],
  column: string,
): { families: FamilyName[]; notes: string[] } {
  const kept = families.filter((family) => familyOf({ family }).hasCore);
  const others = families.filter((family) => !kept.includes(family));
  const refused = others.filter((family) => kept.length === 0 || familyOf({ family }).labelsRows);
  const titles = (names: readonly FamilyName[]): string => listed(names.map((family) => familyOf({ family }).title));
  if (refused.length > 0)
    throw new InputError(
      `Known labels cannot be used with a ${titles(refused)} model, in which no row is either typical or atypical. Fit the contaminated family, or leave out --known-labels.`,
    );
  const sequel = others.length > 0 ? ` A ${titles(others)} model has no place for them, so none is compared.` : '';
  return { families: kept, notes: [`The labels in ${quote(column)} were taken as known.${sequel}`] };
}

/** The first choice that makes no sense beside another, with what to choose instead. */
export function conflictIn(options: FitOptions, { responses }: Dimensions, request: Request): string | undefined {
  const { families, covariates } = options;
  const subject = namedSubject(request);
  if (options.subjectLevels && !subject)
    return 'With no column of subjects, there is nothing to give levels to. Name one (--subject), or leave out --subject-levels.';
  if (options.subjectLevels && responses === 0)
    return "With no response, the subjects' levels would leave nothing to group by. Choose a response (--y), or leave out --subject-levels.";
  if (options.subjectLevels && options.parallel)
    return "Parallel lines differ only in their levels, which the subjects' own take up. Leave out --parallel or --subject-levels.";
  if (request.offset !== undefined && !discreteIn(options))
    return 'An offset is the exposure of a count. Add --y-distribution poisson or negative-binomial, or leave out --offset.';
  if (options.trim && subject)
    return 'Trimming ranks single rows by their likelihood, which the rows of a subject share. Leave out --trim or --subject.';
  if (options.trim && families.some((family) => family !== GAUSSIAN.name))
    return 'Only a Gaussian model is trimmed, and its criterion cannot be set beside an untrimmed one. Use --families gaussian, or leave out --trim.';
  if (options.trim && options.missing === 'use')
    return 'Trimming ranks the rows by their likelihood, which rows with gaps do not have in common. Use --missing skip, or leave out --trim.';
  const regression = families.map((family) => familyOf({ family })).find(({ isRegressionOnly }) => isRegressionOnly);
  if (regression && responses !== 1)
    return `A ${regression.title} model has one response, and there are ${responses}. Choose one (--y), or use --families t.`;
  if (regression && covariates !== 'fixed')
    return `A ${regression.title} model does not describe the covariates. Add --covariates fixed, or use --families t.`;
  if (covariates === 'shared' && responses === 0)
    return 'With shared covariates and no response, nothing tells one group from another. Choose a response (--y), or use --covariates random.';
  if (options.parallel && responses === 0)
    return 'With no response there are no lines to be parallel. Choose a response (--y), or leave out --parallel.';
  if (options.parallel && regression)
    return `A ${regression.title} model cannot have parallel lines. Choose among gaussian, contaminated and t, or leave out --parallel.`;
  return undefined;
}

/** The same for a response of this distribution. */
export function conflictWith(
  { title, isCount }: Distribution,
  options: FitOptions,
  request: Request,
): string | undefined {
  const { responses, allowFor, allowForLevels } = columnsOf(request);
  const others = options.families.filter((family) => familyOf({ family }).scaled);
  const hasTransform = options.transform.columns.some(
    ({ column, transform }) => transform !== 'none' && responses.includes(column),
  );
  const conflicts: [boolean, string][] = [
    [responses.length !== 1, `is one column, and there are ${responses.length}. Choose one (--y)`],
    [
      others.length > 0,
      `has no ${listed(others)} family. Choose gaussian for the plain model, or contaminated for the robust one`,
    ],
    [
      options.trim !== undefined,
      'cannot be trimmed. Leave out --trim, since the contaminated family withstands wild counts',
    ],
    [options.parallel, 'cannot have parallel lines. Leave out --parallel'],
    [options.subjectLevels === true, "cannot have subjects' levels. Leave out --subject-levels"],
    [
      options.yCovariance.startsWith('E') && options.xCovariance !== options.yCovariance,
      'has no variance for the groups to share. Leave out --y-covariance',
    ],
    [hasTransform, 'is fitted through its link, and takes no transform. Leave that out'],
    [
      allowFor.length + allowForLevels.length > 0,
      'cannot have effects taken out first. Give those columns as covariates (--x or --categorical)',
    ],
    [request.knownLabels !== undefined, 'cannot have known labels. Leave out --known-labels'],
    [request.offset !== undefined && !isCount, 'has no exposure. Leave out --offset'],
  ];
  const found = conflicts.find(([isThere]) => isThere);
  return found && `A ${title} response ${found[1]}, or use --y-distribution gaussian.`;
}
