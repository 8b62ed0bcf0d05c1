// The two columns that make the best first picture: its groups lie apart, and their rows follow their lines.
import type { Labelled } from '../../src/analysis/report/labelled';
import { indices, maxBy, sum } from '../../src/common/arrays';
import { columnAxis, momentsOf, typicalRows, type Moments } from './axes';
import type { Point } from './pen';
import type { PlottedColumns } from './projection';

const SAMPLED_ROWS = 100;
/** What a perfect line counts for, and having a slope at all, beside groups that are wholly apart. */
const WORTH = { line: 0.25, slope: 0.15 };

export function tellingColumns(labelled: Labelled): PlottedColumns {
  const { covariates, responses } = labelled.subject;
  const members = typicalRows(labelled, SAMPLED_ROWS);
  const bestBeside = (other: number): number => {
    const candidates = indices(covariates.length).filter((column) => column !== other);
    return maxBy(candidates, (column) => worthOf(labelled, members, column, other)) ?? 0;
  };
  if (responses.length > 0) return { x: bestBeside(covariates.length), y: 0 };
  const x = bestBeside(covariates.length - 1);
  return { x, y: bestBeside(x) };
}

function worthOf(labelled: Labelled, members: readonly (readonly number[])[], across: number, up: number): number {
  const [xs, ys] = [across, up].map((column) => columnAxis(labelled, column).values);
  const points = members.map((own) => own.map((row): Point => [xs[row], ys[row]]));
  const moments = points.map(momentsOf);
  const worths = points.map((own, group) => {
    const isAtHome = (point: Point): boolean => maxBy(moments, (each) => logDensity(each, point)) === moments[group];
    const { xx, xy, yy } = moments[group];
    return own.filter(isAtHome).length / own.length + (WORTH.line * xy ** 2) / (xx * yy) || 0;
  });
  const { groups, withoutSlope = [] } = labelled.model;
  return (
    sum(groups.map(({ weight }, group) => weight * worths[group])) + (withoutSlope.includes(across) ? 0 : WORTH.slope)
  );
}

function logDensity({ x, y, xx, xy, yy }: Moments, point: Point): number {
  const [u, v, determinant] = [point[0] - x, point[1] - y, xx * yy - xy ** 2];
  return -(yy * u * u - 2 * xy * u * v + xx * v * v) / determinant - Math.log(determinant) || -Infinity;
}
