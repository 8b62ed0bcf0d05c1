// Small tables that a test writes row by row.
import { tabulate } from '../../src/common/arrays';
import { randomNormal, seededRandom } from '../../src/model/maths/random';

export interface Draws {
  uniform: () => number;
  normal: () => number;
}

/** The request is the last column on the others. Row i is on line i + 2. */
export function tableOf(header: string, rows: number, cells: (row: number, draws: Draws) => unknown[], seed = 1) {
  const uniform = seededRandom(seed);
  const draws = { uniform, normal: () => randomNormal(uniform) };
  const names = header.split(',');
  return {
    csv: `${header}\n${tabulate(rows, (row) => cells(row, draws).join()).join('\n')}\n`,
    request: { covariates: names.slice(0, -1), responses: names.slice(-1), options: {} },
  };
}

export const BARE = { covariates: [], responses: [] };
