// What columns and terms are called in an equation.
import { formatNumber } from '../../common/format';
import { printable, shorten } from '../../common/words';
import { BLANK } from '../../fitting/columns/predictors';
import type { GroupReport } from '../../fitting/fitted/fit-report';
import type { ColumnReport, Frame } from '../../fitting/frame/frame';
import { untransformed } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';

/** "log(price)", or "√(count + 1)". */
export function scaledName(
  { name, transform, shift, distribution, answers }: ColumnReport,
  exposure?: Frame['offset'],
): string {
  if (distributionOf({ distribution })?.isCount)
    return `log(mean ${printable(name)}${exposure ? ` per ${printable(exposure.name)}` : ''})`;
  if (distribution) return `log(odds of ${printable(name)} = ${shorten(answers?.[1] ?? '1')})`;
  const inner = shift ? `${printable(name)} + ${formatNumber(shift)}` : printable(name);
  return transform === 'log' ? `log(${inner})` : transform === 'sqrt' ? `√(${inner})` : inner;
}

/** A name for each row of the coefficients after the intercept. */
export function slopeNames({ columns, covariates, powers = [], bends = [], predictors = [] }: Frame): string[] {
  const terms = predictors.flatMap(({ name, terms: own }) =>
    own.map(({ level }) =>
      level === undefined
        ? printable(name)
        : `[${printable(name)} ${level === BLANK ? 'is blank' : `= ${shorten(level)}`}]`,
    ),
  );
  const raised = powers.map(({ covariate, power, origin }) => {
    const name = scaledName(columns[covariate]);
    const base = origin === 0 ? name : `(${name} ${origin < 0 ? '+' : '−'} ${formatNumber(Math.abs(origin), 15)})`;
    return base + '²³⁴⁵'[power - 2];
  });
  const bent = bends.map(({ covariate, knots: [, middle] }) => {
    const column = columns[covariate];
    return `[bend at ${printable(column.name)} = ${formatNumber(untransformed(middle, column))}]`;
  });
  return [...columns.slice(0, covariates.length).map((column) => scaledName(column)), ...raised, ...bent, ...terms];
}

/** The places of a spline's bends among the slopes. */
export function bendSlopes({ covariates, powers = [], bends = [] }: Frame): number[] {
  return bends.map((_, bend) => covariates.length + powers.length + bend);
}

/** A group that needs no spline has 0 for every bend. */
export function isCurved(frame: Frame, { responses: { coefficients } }: GroupReport): boolean {
  return bendSlopes(frame).some((slope) => coefficients[1 + slope].some((value) => value !== 0));
}
