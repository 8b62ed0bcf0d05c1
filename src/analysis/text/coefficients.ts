// A group's coefficients with their uncertainty, as the cells of a table.
import { formatNumber } from '../../common/format';
import { capitalised } from '../../common/words';
import type { GroupReport, Model } from '../../fitting/fitted/fit-report';
import { dimensionsOf, type Frame } from '../../fitting/frame/frame';
import { distributionOf } from '../../model/distributions/list';
import { halfWidth95, twoSidedPValue } from '../../model/maths/student';
import { bendSlopes, isCurved, slopeNames } from './terms';

/** The interval of a discrete response is that of its ratio. */
export function coefficientHeadings({ responses }: GroupReport): string[] {
  const noun = distributionOf(responses)?.link.noun;
  return ['Term', 'Estimate', 'Std. error', ...(noun ? [`${capitalised(noun)} ratio`] : []), '95% interval', 'p-value'];
}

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
  const isRatio = distributionOf(responses) !== undefined;
  const rows = (responses.standardErrors ?? []).map((errors, term) => {
    const [estimate, error] = [estimates[term], errors[target]];
    if (error === 0) {
      const origin = term > covariates + own ? 'shared' : 'held';
      return [terms[term], formatNumber(estimate), origin, ...(isRatio ? [''] : []), '', ''];
    }
    const pValue = twoSidedPValue(estimate / error, responses.degreesOfFreedom);
    // Enough digits for the ends of a narrow interval to differ.
    const digits = Math.min(12, Math.max(4, 2 + Math.ceil(Math.log10(Math.abs(estimate) / error))));
    const [ratio, ...ends] = [0, -reach, reach].map((errors) =>
      formatNumber((isRatio ? Math.exp : Number)(estimate + errors * error), digits),
    );
    return [
      terms[term],
      formatNumber(estimate, digits),
      formatNumber(error, 3),
      ...(isRatio ? [ratio] : []),
      ends.join(' to '),
      pValue < SMALLEST_P_VALUE ? `<${SMALLEST_P_VALUE}` : formatNumber(pValue, 2),
    ];
  });
  const absent = [...withoutSlope, ...(isCurved(frame, group) ? [] : bendSlopes(frame))];
  return rows.filter((_, term) => !absent.includes(term - 1));
}
