// A model's standard errors. They can take longer than its fit, so they are added when they are needed.
import { indices, tabulate } from '../../common/arrays';
import { familyOf } from '../../model/families/list';
import { isWorthSharing, type Uncertainty } from '../../model/inference/uncertainty';
import { curveTermsOf, dimensionsOf, scalingsOf, type Frame } from '../frame/frame';
import type { FitRunner } from '../run/tasks';
import type { Model } from './fit-report';
import type { Fitted } from './fitted';

const INFORMATION_NOTES = {
  exact: undefined,
  sampled:
    'The standard errors are approximate: the information was measured on a sample of the rows. Fit this k alone for exact ones.',
  singular:
    'There are no standard errors, because the information matrix is singular: the data do not determine every parameter. Try fewer groups.',
  'too large':
    'There are no standard errors, because the model has too many parameters. Try fewer columns or groups, or a diagonal or shared covariance.',
};

const FEWEST_SUBJECTS = 3;

export type AwaitingErrors = Pick<Fitted, 'report' | 'fitted' | 'errorsDue'>;

/** Adds the standard errors of these models to the report. By default they are all of them. */
export async function addErrors(
  { report, fitted, errorsDue }: AwaitingErrors,
  runner: FitRunner,
  wanted: readonly number[] = indices(fitted.length),
): Promise<AwaitingErrors> {
  const models = report.models.map(async (model, index) => {
    const due = errorsDue[index];
    if (!due || !wanted.includes(index)) return model;
    const request = { ...due, scalings: scalingsOf(report) };
    const count = runner.width > 1 && isWorthSharing(request) ? runner.width : 0;
    const parts = await Promise.all(
      tabulate(count, (part) => runner.run('informationPart', { ...request, part: { index: part, count } })),
    );
    const uncertainty = await runner.run('errors', { ...request, parts: parts.filter((part) => part !== undefined) });
    return withErrors(model, report, fitted[index]?.numbers ?? [], uncertainty);
  });
  const left = errorsDue.map((due, index) => (wanted.includes(index) ? undefined : due));
  return { report: { ...report, models: await Promise.all(models) }, fitted, errorsDue: left };
}

/** `numbers` are those under which the fit's groups are shown. */
function withErrors(
  model: Model,
  frame: Frame,
  numbers: readonly number[],
  { errors, information }: Uncertainty,
): Model {
  const groups = model.groups.map((group, number) => {
    const { subjects = Infinity, responses } = group;
    const { coefficients, levelSpread = [] } = responses;
    const own = subjects < FEWEST_SUBJECTS ? undefined : errors?.[numbers.indexOf(number)];
    // With levels, the intercept is their mean.
    const widened = (row: readonly number[], term: number): number[] =>
      row.map((error, target) =>
        term === 0 ? Math.hypot(error, (levelSpread[target] ?? 0) / Math.sqrt(subjects)) : error,
      );
    // A shared term has no error of its own.
    const standardErrors = own
      ? coefficients.map((row, term) => widened(own.standardErrors.at(term) ?? row.map(() => 0), term))
      : null;
    return { ...group, responses: { ...responses, standardErrors, degreesOfFreedom: own?.degreesOfFreedom } };
  });
  const { covariates, terms } = dimensionsOf(frame);
  const holds = (from: number, to: number): boolean =>
    groups.some(({ responses }) =>
      responses.standardErrors?.some(
        (row, term) => term >= from && term < to && row.includes(0) && !model.withoutSlope?.includes(term - 1),
      ),
    );
  const notes = [
    holds(1 + covariates + curveTermsOf(frame).length, 1 + covariates + terms) &&
      'Where a group has too few rows of a level, its coefficient is held at that of the whole table, with no standard error.',
    holds(1, 1 + covariates) &&
      'A slope is held at 0, with no standard error, where its covariate is constant within the group or follows from the others.',
    familyOf(model).cuspInformation &&
      model.k > 1 &&
      'The standard errors take the groups as known, so they are too small where groups overlap.',
    groups.some(({ subjects = Infinity }) => subjects < FEWEST_SUBJECTS) &&
      `Standard errors count subjects, so a group of fewer than ${FEWEST_SUBJECTS} has none.`,
    INFORMATION_NOTES[information],
  ];
  return { ...model, groups, notes: [...model.notes, ...notes.filter((note) => typeof note === 'string')] };
}
