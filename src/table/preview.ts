// What the columns of a file look like, judged from its opening rows, and which to offer first.
import { displayName, referenceTo } from './columns';
import { DECIMAL_MARKS } from './dialect';
import type { Column, Layout } from './layout';
import { isMissing, isNumeric, readDate, readNumber } from './numbers';
import { cellAt } from './shape';

export interface ColumnPreview {
  readonly name: string;
  /** How to ask for this column. */
  readonly reference: string;
  readonly kind: 'number' | 'date' | 'counter' | 'constant' | 'text';
  readonly samples: readonly string[];
}

export interface ColumnChoice {
  readonly responses: readonly string[];
  readonly covariates: readonly string[];
}

const SAMPLES = 4;
/** More covariates than this are better chosen than accepted. */
const MOST_SUGGESTED = 20;
const IDENTIFIER_NAME = /^(?:#|id|index|row|rownames?|no\.?|nr\.?|unnamed: 0)$|[_ .]id$/i;

export function previewColumns(layout: Layout): ColumnPreview[] {
  const headerText = layout.header?.text;
  const rows = layout.openingRows.filter((row) => row.text !== headerText);
  return layout.columns.map((column) => {
    const cells = rows.map((row) => cellAt(row, column.position).trim()).filter((cell) => !isMissing(cell));
    return {
      name: displayName(layout.columns, column),
      reference: referenceTo(layout.columns, column),
      kind: kindOf(
        column,
        cells,
        column.position === 0 && (layout.hasRowNames || layout.header?.cells[0].trim() === ''),
      ),
      samples: cells.slice(0, SAMPLES),
    };
  });
}

/** The last numeric column on the others. A date, or else the last counter, is called on only when nothing else varies. */
export function suggestColumns(columns: readonly ColumnPreview[]): ColumnChoice {
  const ofKind = (kind: ColumnPreview['kind']): string[] =>
    columns.filter((column) => column.kind === kind).map((column) => column.reference);
  const numbers = ofKind('number');
  const covariates =
    numbers.length > 1 ? numbers.slice(0, -1) : [...ofKind('date'), ...ofKind('counter').reverse()].slice(0, 1);
  return { responses: numbers.slice(-1), covariates: covariates.slice(0, MOST_SUGGESTED) };
}

function kindOf(column: Column, cells: readonly string[], isUnnamedFirst: boolean): ColumnPreview['kind'] {
  const numeric = cells.filter(isNumeric);
  if (numeric.length <= cells.length / 2) return 'text';
  const distinct = new Set(numeric).size;
  if (distinct === 1) return 'constant';
  if (!Number.isNaN(readDate(numeric[0]))) return 'date';
  const values = DECIMAL_MARKS.map((mark) => numeric.map((cell) => readNumber(cell, mark))).find((read) =>
    read.every(Number.isInteger),
  );
  if (!values) return 'number';
  const steps = values.filter((value, index) => index > 0 && value === values[index - 1] + 1).length;
  // A counter has gaps once rows have been filtered out, and any order once they have been sorted.
  const isIdentifier = IDENTIFIER_NAME.test(isUnnamedFirst ? 'index' : column.name);
  return distinct === numeric.length && (isIdentifier || steps > numeric.length / 2) ? 'counter' : 'number';
}
