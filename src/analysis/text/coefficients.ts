// A group's coefficients with their uncertainty, as the cells of a table.
import { formatNumber } from '../../common/format';
import type { GroupReport, Model } from '../../fitting/fitted/fit-report';
import { dimensionsOf, type Frame } from '../../fitting/frame/frame';
import { halfWidth95, twoSidedPValue } from '../../model/maths/student';
import { bendSlopes, isCurved, slopeNames } from './terms';

export const COEFFICIENT_HEADINGS = ['Term', 'Estimate', 'Std. error', '95% interval', 'p-value'] as const;

const SMALLEST_P_VALUE = 1e-4;
const NEGLIGIBLE = 1e-4;

/** The coefficients for one response. One that is far smaller than its standard error is the arithmetic's noise about 0. */
export function shownCoefficients({ responses }: GroupReport, target: number): number[] {
  return responses.coefficients.map((row, term) =>
    Math.abs(row[target]) < NEGLIGIBLE * (responses.standardErrors?.[term][target] ?? 0) ? 0 : row[target],
  );
}

/** A row per term for one response, or none when there are no standard errors. */
export function coefficientRows(
  group: GroupReport,
  target: number,
  frame: Frame,
  { withoutSlope = [] }: Pick<Model, 'withoutSlope'> = {},
): string[][] {
  const terms = ['(intercept)', ...slopeNames(frame)];
  const { covariates, terms: own } = dimensionsOf(frame);
  const { responses } = group;
  const estimates = shownCoefficients(group, target);
  const reach = halfWidth95(responses.degreesOfFreedom);
  const rows = (responses.standardErrors ?? []).map((errors, term) => {
    const [estimate, error] = [estimates[term], errors[target]];
    if (error === 0) return [terms[term], formatNumber(estimate), term > covariates + own ? 'shared' : 'held', '', ''];
    const pValue = twoSidedPValue(estimate / error, responses.degreesOfFreedom);
    // Enough digits for the ends of a narrow interval to differ.
    const digits = Math.min(12, Math.max(4, 2 + Math.ceil(Math.log10(Math.abs(estimate) / error))));
    const interval = [-reach, reach].map((errors) => formatNumber(estimate + errors * error, digits)).join(' to ');
    return [
      terms[term],
      formatNumber(estimate, digits),
      formatNumber(error, 3),
      interval,
      pValue < SMALLEST_P_VALUE ? `<${SMALLEST_P_VALUE}` : formatNumber(pValue, 2),
    ];
  });
  const absent = [...withoutSlope, ...(isCurved(frame, group) ? [] : bendSlopes(frame))];
  return rows.filter((_, term) => !absent.includes(term - 1));
}
