// Scores the doubtful rows.
import type { CellScale } from '../../fitting/frame/frame';
import { knownGroup, readRow, type Dataset } from '../../model/data/dataset';
import { LARGE_SCORE, LEAST_LISTED } from '../scores';
import type { JointModel } from './components';
import { judgeRow, type SuspectCell } from './judge-row';
import { LEAST_JUDGED_SCORE } from './quick-look';
import { RowTrial } from './row-trial';

/** Rows of a table, with all that it takes to judge them. */
export interface Batch {
  readonly models: readonly JointModel[];
  /** A row that is likelier without a mistake under this model is judged by it alone. */
  readonly screen?: JointModel;
  readonly scales: readonly CellScale[];
  readonly data: Dataset;
  /** A column per modelled column, as in `RowCells`. */
  readonly values: readonly Float64Array[];
  readonly shifts: readonly Float64Array[];
}

export interface Judged {
  readonly scores: Float32Array;
  /** For the rows that could be listed in some table. */
  readonly suspects: ReadonlyMap<number, readonly SuspectCell[]>;
}

export function judgeBatch({ models, screen, scales, data, values, shifts }: Batch): Judged {
  const trial = new RowTrial(models, scales);
  const screening = screen && new RowTrial([screen], scales);
  const scores = new Float32Array(data.rows);
  const suspects = new Map<number, readonly SuspectCell[]>();
  const [own, shifted] = [values, shifts].map(({ length }) => new Float64Array(length));
  const standardised = new Float64Array(data.columns);
  for (let row = 0; row < data.rows; row++) {
    for (let cell = 0; cell < own.length; cell++) {
      own[cell] = values[cell][row];
      shifted[cell] = shifts[cell][row];
    }
    const cells = {
      values: own,
      shifts: shifted,
      standardised: readRow(data, row, standardised),
      knownGroup: knownGroup(data, row),
    };
    const screened = screening && judgeRow(screening, cells, Infinity);
    const { logRatio, suspects: blamed } =
      screened && screened.logRatio < 0 ? screened : judgeRow(trial, cells, LEAST_LISTED);
    scores[row] =
      logRatio > LARGE_SCORE
        ? LARGE_SCORE + Math.log1p(logRatio - LARGE_SCORE)
        : Math.max(logRatio, LEAST_JUDGED_SCORE);
    if (blamed.length > 0) suspects.set(row, blamed);
  }
  return { scores, suspects };
}
