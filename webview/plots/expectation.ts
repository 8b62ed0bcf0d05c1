// One column against what each row's other cells suggest for it. A suspect stands out there, however many columns there are.
import type { Labelled } from '../../src/analysis/report/labelled';
import { jointModel } from '../../src/checking/cells/components';
import { RowDensity } from '../../src/checking/cells/row-density';
import { findingsOn } from '../../src/checking/findings';
import { indices, spread, sum } from '../../src/common/arrays';
import { restoreModel } from '../../src/fitting/fitted/restore';
import { effectOn, fileValue, frameColumn, inDatasetOrder, scalingsOf, termsAt } from '../../src/fitting/frame/frame';
import { NO_GROUP } from '../../src/model/data/dataset';
import { standardise } from '../../src/model/data/scaling';
import { isImpossible, transformed } from '../../src/model/data/transforms';
import type { Projection } from './projection';
import type { Axis } from './view';

/** No more could be drawn. */
const MOST_ROWS = 3000;

export function projectExpectation(labelled: Labelled, chosen: number, column: number): Pick<Projection, 'x' | 'y'> {
  const { subject, table, rows } = labelled;
  const model = jointModel(restoreModel({ ...subject, options: { labels: 'evidence' } }, labelled.model), {
    rows: Number.MAX_SAFE_INTEGER,
    sharedTerms: 0,
  });
  const [density, scalings] = [new RowDensity(model), scalingsOf(subject)];
  const cell = model.modelled.findIndex((own) => frameColumn(subject, own) === column);
  const expected = new Float64Array(rows.labels.length).fill(NaN);
  for (const row of new Set([chosen, ...spread(indices(expected.length), MOST_ROWS)])) {
    if (Number.isNaN(table.columns[column].values[row])) continue;
    const terms = termsAt(subject, table, row);
    const others = findingsOn(labelled.check, table.lines[row]).map(({ cells }) => cells.at(0)?.column);
    const values = subject.columns.map((scale, own) =>
      own !== column && others.includes(scale.name)
        ? NaN
        : transformed(table.columns[own].values[row], scale) - effectOn(subject, own, terms),
    );
    density.load(
      Float64Array.from(inDatasetOrder(subject, values, terms), (value, index) => standardise(value, scalings[index])),
      NO_GROUP,
    );
    const standardised = sum(density.partsOf(cell).map(({ weight, mean }) => weight * mean));
    expected[row] = fileValue(subject, column, terms, standardised);
  }
  const { name, isDate, transform, shift } = subject.columns[column];
  const { values } = table.columns[column];
  // A value that the column's scale cannot take has to be seen all the same.
  const scale = isImpossible(values[chosen], { transform, shift }) ? { isDate } : { isDate, transform, shift };
  const axis = (title: string, own: Float64Array): Axis => ({
    title,
    ...scale,
    values: own.map((value) => transformed(value, scale)),
  });
  return { x: axis('Expected from the other cells', expected), y: axis(name, values) };
}
