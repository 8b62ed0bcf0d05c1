// A group's coefficients with their uncertainty, as the cells of a table.
import { twoSidedPValue, Z_95 } from '../model/normal';
import { printable } from '../table/words';
import { formatNumber } from './format';
import type { GroupReport, ReportHead } from './report';

export const COEFFICIENT_HEADINGS = ['Term', 'Estimate', 'Std. error', '95% interval', 'p-value'] as const;

const SMALLEST_P_VALUE = 1e-4;

/** A row per term for one response, or none when there are no standard errors. */
export function coefficientRows(
  { responses }: GroupReport,
  target: number,
  report: Pick<ReportHead, 'covariates'>,
): string[][] {
  const terms = ['(intercept)', ...report.covariates.map(printable)];
  return (responses.standardErrors ?? []).map((errors, term) => {
    const [estimate, error] = [responses.coefficients[term][target], errors[target]];
    const pValue = twoSidedPValue(estimate / error);
    // Enough digits for the ends of a narrow interval to differ.
    const digits = Math.min(12, Math.max(4, 2 + Math.ceil(Math.log10(Math.abs(estimate) / error))));
    const interval = [-Z_95, Z_95].map((z) => formatNumber(estimate + z * error, digits)).join(' to ');
    return [
      terms[term],
      formatNumber(estimate, digits),
      formatNumber(error, 3),
      interval,
      pValue < SMALLEST_P_VALUE ? `<${SMALLEST_P_VALUE}` : formatNumber(pValue, 2),
    ];
  });
}
