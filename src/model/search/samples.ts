// The rows on which starts are compared. They are in the order of their content, so the order of the file changes nothing.
import { positionsWhere, selectQuantile, spread } from '../../common/arrays';
import { selectRows, type Category, type Dataset } from '../data/dataset';
import { sampleRowsToFit } from '../data/sample';
import { Likelihood } from '../kernel/likelihood';
import type { Solution } from './solution';

export interface Sample {
  readonly data: Dataset;
  /** Where its rows are in the table. Absent for the table itself. */
  readonly rows?: readonly number[];
  readonly categories: readonly Category[];
}

/** Misfits are drawn from the least likely rows at each of these depths. */
const MISFITS = { shares: [0.02, 0.002, 0.0002], rowsEach: 100 };

export function sampleOf({ data, rows: places, categories }: Sample, size: number): Sample {
  const rows = sampleRowsToFit(data, size);
  return {
    data: selectRows(data, rows),
    rows: places ? rows.map((row) => places[row]) : rows,
    categories: categories.map(({ levels, ofRow }) => ({ levels, ofRow: Int8Array.from(rows, (row) => ofRow[row]) })),
  };
}

/** Half a sample, and the rows that a solution explains worst. A group that is too rare for the sample is among them. */
export function sampleWithMisfits(data: Dataset, { specification, parameters }: Solution, sample: Sample): Sample {
  const densities = new Likelihood(specification, data).logDensities(parameters);
  const limit = selectQuantile(densities.slice(), MISFITS.shares[0]);
  const worstFirst = positionsWhere(data.rows, (row) => densities[row] <= limit).sort(
    (one, other) => densities[one] - densities[other],
  );
  const misfits = MISFITS.shares.flatMap((share) =>
    spread(worstFirst.slice(0, Math.ceil(share * data.rows)), MISFITS.rowsEach),
  );
  return {
    data: selectRows(data, [...new Set([...(sampleOf(sample, sample.data.rows / 2).rows ?? []), ...misfits])]),
    categories: [],
  };
}
