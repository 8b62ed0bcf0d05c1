// The two columns that make the best first picture: its groups lie apart, and their rows follow their lines.
import { doublesOf, indices, maxBy, spread, sum } from '../../common/arrays';
import { spreadOf, type Spread } from '../../model/maths/weighted';
import type { Frame } from '../frame/frame';
import type { Model } from './fit-report';
import type { GroupLine } from './group-lines';

const SAMPLED_ROWS = 100;
/** What a perfect line counts for, beside groups that are wholly apart. */
const WORTH_OF_LINE = 0.25;

/** Under a response, the one that goes across has a slope in as many groups as any has. */
export function plottedColumns(
  { covariates, responses }: Frame,
  lines: readonly GroupLine[],
): NonNullable<Model['plotted']> {
  const bestOf = (candidates: readonly number[], up?: number): number =>
    maxBy(candidates, (across) => worthOf(lines, across, up)) ?? 0;
  const all = indices(covariates.length);
  if (responses.length > 0) {
    const slopes = all.map((column) => lines.filter(({ sloped }) => sloped.includes(column)).length);
    return { x: bestOf(all.filter((column) => slopes[column] === Math.max(1, ...slopes))), y: 0 };
  }
  const x = bestOf(all.slice(0, -1), all.length - 1);
  const others = all.filter((column) => column !== x);
  return { x, y: bestOf(others, x) };
}

/** Without `up`, the first response goes there. */
function worthOf(lines: readonly GroupLine[], across: number, up?: number): number {
  const clouds = lines.map(({ design, responses }) => {
    const columns = [design[across], up === undefined ? responses[0] : design[up]];
    const rows = spread(indices(columns[0].length), SAMPLED_ROWS).filter((row) =>
      Number.isFinite(columns[0][row] + columns[1][row]),
    );
    const [xs, ys] = columns.map((values) => doublesOf(rows, (row) => values[row]));
    return { xs, ys, ...spreadOf([xs, ys], new Float64Array(rows.length).fill(1)) };
  });
  const worths = clouds.map((own, group) => {
    const { report } = lines[group];
    const atHome = own.xs.filter((x, row) => maxBy(clouds, (each) => logDensity(each, x, own.ys[row])) === own);
    const [[xx, xy], [, yy]] = own.covariance;
    // Rows that fall where the slope, given the other covariates, rises would belie the words.
    const agreement = up === undefined && xy * report.responses.coefficients[1 + across][0] < 0 ? -1 : 1;
    return report.weight * (atHome.length / own.xs.length + (agreement * WORTH_OF_LINE * xy ** 2) / (xx * yy)) || 0;
  });
  return sum(worths);
}

function logDensity({ mean, covariance: [[xx, xy], [, yy]] }: Spread, x: number, y: number): number {
  const [u, v, determinant] = [x - mean[0], y - mean[1], xx * yy - xy ** 2];
  return -(yy * u * u - 2 * xy * u * v + xx * v * v) / determinant - Math.log(determinant) || -Infinity;
}
