// The models that cannot be had together with some other choice, and what is said about it.
import { InputError } from '../../common/input-error';
import { counted, listed, quote } from '../../common/words';
import { GAUSSIAN } from '../../model/families/gaussian';
import { familyOf, type FamilyName } from '../../model/families/list';
import { factorsOf, mostFactors } from '../../model/mixture/structures';
import type { FitOptions } from './options';
import { namedSubject, type Request } from './request';
import type { Dimensions } from './sides';

/** Whether a row is of no use without all of its covariates. */
export function needsCovariates(
  { covariates, families = [] }: Pick<FitOptions, 'covariates'> & Partial<Pick<FitOptions, 'families'>>,
  hasResponses: boolean,
): boolean {
  return (
    covariates === 'fixed' || (hasResponses && families.some((family) => !familyOf({ family }).integratesCovariates))
  );
}

export function gapNotes(options: FitOptions, { responses }: Dimensions, hasSkippedRows: boolean): string[] {
  const isForFamily =
    options.missing === 'use' && options.covariates !== 'fixed' && needsCovariates(options, responses > 0);
  const names = listed(options.families.filter((family) => !familyOf({ family }).integratesCovariates));
  return isForFamily && hasSkippedRows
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
