// The cells that are worth checking. A fit and an applied fit take this same path.
import { entriesAt, indices, maxBy, tabulate } from '../../common/arrays';
import type { LabelledTable } from '../../fitting/columns/usable-rows';
import { dimensionsOf, frameColumn, termsOf, termValues, type Frame } from '../../fitting/frame/frame';
import { selectRows, type Dataset } from '../../model/data/dataset';
import type { FittedModel } from '../../model/labels/label-rows';
import { formatOf } from '../../table/cells/format';
import type { Cell, Edit } from '../../table/csv/edits';
import type { Sheet, WrittenCell } from '../../table/sheet';
import { jointModel } from '../cells/components';
import { listingScore, type Batch, type Judged } from '../cells/find-suspects';
import type { SuspectCell } from '../cells/judge-row';
import { quickLook } from '../cells/quick-look';

export interface Suspect extends Omit<SuspectCell, 'cell'> {
  readonly row: number;
  /** Among the frame's columns. */
  readonly column: number;
  readonly cell: Cell;
  readonly place: WrittenCell;
  /** What writes its correction: in its own cell, and for a swap in the other one too. */
  readonly fix?: readonly Edit[];
}

/** They come from every k together, so they are the same whichever model is on show. */
export interface Findings {
  /** Per row. A higher one should be checked sooner. */
  readonly scores: Float32Array;
  readonly listingScore: number;
  /** In the order of the rows, and within a row the likeliest first. */
  readonly suspects: readonly Suspect[];
}

export interface Inquiry {
  readonly frame: Frame;
  readonly table: LabelledTable;
  readonly data: Dataset;
  /** The sound models of the family that labels the rows, by k, each with its BIC. */
  readonly models: readonly { readonly model: FittedModel; readonly bic: number }[];
  readonly fittedRows: number;
  readonly sheet: Sheet;
  /** By default it follows from this table's scores. */
  readonly listingScore?: number;
}

/** The batches that have to be judged, and what makes findings of their results. */
export interface Judging {
  readonly batches: readonly Batch[];
  readonly gather: (results: readonly Judged[]) => Findings;
}

const BATCH_ROWS = 1500;
/** A model with fewer rows for each group and column, and this far behind in BIC, has bent towards the mistakes. */
const OVERFITTED = { rows: 4, behind: 100 };

export function planJudging({
  frame,
  table,
  data,
  models: offered,
  fittedRows,
  sheet,
  listingScore: given,
}: Inquiry): Judging {
  const sample = { rows: fittedRows, sharedTerms: termsOf(frame).length - dimensionsOf(frame).terms };
  const models = withoutOverfitted(offered, fittedRows / data.columns);
  const joint = models.map(({ model }) => jointModel(model, sample));
  const best = maxBy(indices(models.length), (index) => models[index].bic) ?? 0;
  const { doubtful, scores, screen } = quickLook(joint[best], joint[0], data, sample);
  const parts = tabulate(Math.ceil(doubtful.length / BATCH_ROWS), (part) =>
    doubtful.slice(part * BATCH_ROWS, (part + 1) * BATCH_ROWS),
  );
  const columns = joint[0].modelled.map((column) => frameColumn(frame, column));

  const batches = parts.map((rows) => {
    const terms = termValues(
      frame,
      table.predictors.map((cells) => entriesAt(cells, rows)),
    );
    const shiftsOf = (column: number): Float64Array =>
      termsOf(frame).reduce(
        (shifts, { effects, centre }, term) =>
          shifts.map((shift, row) => shift + effects[column] * (terms[term][row] - centre)),
        new Float64Array(rows.length),
      );
    return {
      models: joint,
      screen,
      scales: columns.map((column) => frame.columns[column]),
      data: selectRows(data, rows),
      values: columns.map((column) => entriesAt(table.columns[column].values, rows)),
      shifts: columns.map(shiftsOf),
    };
  });

  const gather = (results: readonly Judged[]): Findings => {
    results.forEach((result, part) => parts[part].forEach((row, entry) => (scores[row] = result.scores[entry])));
    const least = given ?? listingScore(scores);
    const found = results.flatMap(({ suspects }, part) =>
      [...suspects]
        .filter(([entry]) => scores[parts[part][entry]] >= least)
        .flatMap(([entry, cells]) =>
          cells.map(({ cell, ...rest }) => ({ row: parts[part][entry], column: columns[cell], ...rest })),
        ),
    );
    return { scores, listingScore: least, suspects: withFixes(found, table, sheet) };
  };
  return { batches, gather };
}

function withFixes(found: readonly Omit<Suspect, 'cell' | 'place'>[], table: LabelledTable, sheet: Sheet): Suspect[] {
  const cells = found.map(({ row, column }) => ({
    line: table.lines[row],
    lastLine: table.lastLines[row],
    position: table.columns[column].position ?? 0,
  }));
  const [places, { notations }] = [sheet.written(cells), sheet.form()];
  const edits = found.map(({ correction }, index): Edit[] => {
    const [cell, { text: previous }] = [cells[index], places[index]];
    const notation = notations[cell.position];
    if (correction === undefined || !notation) return [];
    return [{ cell, previous, text: formatOf(notation).write(correction, previous) }];
  });
  return found.map((suspect, index) => {
    // The two halves of a swap are their row's only suspects.
    const partner = found[index - 1]?.row === suspect.row ? index - 1 : index + 1;
    const fix = [...edits[index], ...(suspect.slip === 'swapped cells' ? edits[partner] : [])];
    return { ...suspect, cell: cells[index], place: places[index], ...(fix.length > 0 && { fix }) };
  });
}

function withoutOverfitted(models: Inquiry['models'], rowsPerColumn: number): Inquiry['models'] {
  const best = Math.max(...models.map(({ bic }) => bic));
  return models.filter(
    ({ model, bic }) => rowsPerColumn >= OVERFITTED.rows * model.specification.k || bic > best - OVERFITTED.behind,
  );
}
