// The table as the lines see it.
import { positionsOfEach } from '../../common/arrays';
import { levelsOf, rowsThatCount } from '../../model/data/levels';
import { transformed } from '../../model/data/transforms';
import type { Labelling } from '../../model/labels/labels';
import type { LabelledTable } from '../columns/usable-rows';
import { termValues, type Frame } from '../frame/frame';

/** They are transformed, and there is a column of the design for each row of the coefficients but the first. */
export interface LineColumns {
  readonly design: readonly Float64Array[];
  readonly responses: readonly Float64Array[];
  /** Per row, a number for its subject. */
  readonly subjects?: Int32Array;
  readonly exposures?: Float64Array;
}

/** Per row, the means of its subject's typical rows, and how many of those have every cell. */
export interface SubjectMeans extends LineColumns {
  readonly rows: Int32Array;
}

const columnsOfTables = new WeakMap<LabelledTable, LineColumns>();
const meansOfLabels = new WeakMap<Uint8Array, SubjectMeans>();

export function lineColumnsOf(frame: Frame, table: LabelledTable): LineColumns {
  const known = columnsOfTables.get(table);
  if (known) return known;
  const all = frame.columns.map((scale, column) =>
    table.columns[column].values.map((value) => transformed(value, scale)),
  );
  const responses = all.splice(frame.covariates.length);
  const columns = {
    design: [...all, ...termValues(frame, table)],
    responses,
    subjects: table.subjects?.ofRow,
    exposures: table.exposures,
  };
  columnsOfTables.set(table, columns);
  return columns;
}

/** Undefined unless the subjects have levels. Each one's line runs through its means. */
export function subjectMeansOf(frame: Frame, table: LabelledTable, { labels }: Labelling): SubjectMeans | undefined {
  if (!frame.subjectColumn?.hasLevels || !table.subjects) return undefined;
  const known = meansOfLabels.get(labels);
  if (known) return known;
  const [{ design, responses }, subjects] = [lineColumnsOf(frame, table), positionsOfEach(table.subjects.ofRow)];
  const isComplete = (row: number): boolean =>
    [design, responses].every((some) => some.every((values) => Number.isFinite(values[row])));
  const counted = rowsThatCount(subjects, [isComplete, (row) => labels[row] === 0]);
  const sizes = counted.map((rows) => rows.filter(isComplete).length);
  const means = {
    design: design.map((values) => levelsOf(values, subjects, counted)),
    responses: responses.map((values) => levelsOf(values, subjects, counted)),
    rows: table.subjects.ofRow.map((subject) => sizes[subject]),
  };
  meansOfLabels.set(labels, means);
  return means;
}
