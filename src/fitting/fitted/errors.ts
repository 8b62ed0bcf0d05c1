// A model's standard errors. They can take longer than its fit, so they are added when they are needed.
import type { Uncertainty } from '../../model/inference/uncertainty';
import { dimensionsOf, type Frame } from '../frame/frame';
import type { Model } from './fit-report';

const INFORMATION_NOTES = {
  exact: undefined,
  sampled:
    'The standard errors are approximate: the information was measured on a sample of the rows. Fit this k alone for exact ones.',
  singular:
    'There are no standard errors, because the information matrix is singular: the data do not determine every parameter. Try fewer groups.',
  'too large':
    'There are no standard errors, because the model has too many parameters. Try fewer columns or groups, or a diagonal or shared covariance.',
};

/** `numbers` are those under which the fit's groups are shown. */
export function withErrors(
  model: Model,
  frame: Frame,
  numbers: readonly number[],
  { errors, information }: Uncertainty,
): Model {
  const groups = model.groups.map((group, number) => {
    const own = errors?.[numbers.indexOf(number)];
    const { coefficients } = group.responses;
    // A shared term has no error of its own.
    const standardErrors = own
      ? coefficients.map((row, term) => own.standardErrors.at(term) ?? row.map(() => 0))
      : null;
    return { ...group, responses: { ...group.responses, standardErrors, degreesOfFreedom: own?.degreesOfFreedom } };
  });
  const { covariates, terms } = dimensionsOf(frame);
  const holds = (from: number, to: number): boolean =>
    groups.some(({ responses }) => responses.standardErrors?.slice(from, to).flat().includes(0));
  const notes = [
    holds(1 + covariates, 1 + covariates + terms) &&
      'Where a group has too few rows of a level, its coefficient is held at that of the whole table, with no standard error.',
    holds(1, 1 + covariates) &&
      'A slope is held at 0, with no standard error, where its covariate is constant within the group or follows from the others.',
    INFORMATION_NOTES[information],
  ];
  return { ...model, groups, notes: [...model.notes, ...notes.filter((note) => typeof note === 'string')] };
}
