// Collects one column's cells, and decides from all of them how its numbers are written.
import { quote } from '../../common/words';
import type { DecimalMark } from '../columns/table';
import { currencyOf, isMissing, readDate, readNumber } from './numbers';
import { readPlainNumber } from './plain-number';

export type Convention = DecimalMark | 'date';

/** How many cells make sense under one convention and no other. */
export type Votes = Record<Convention, number>;

const MOST_CELLS_KEPT = 10_000;

export class NumberCollector {
  readonly votes: Votes = { point: 0, comma: 0, date: 0 };
  /** A cell such as 1,234, which both decimal marks read, but differently. */
  ambiguousCell: string | undefined;
  numberCells = 0;
  percentCells = 0;
  readonly currencies = new Set<string>();
  /** Each row's value under each convention, or NaN. All but the first are allocated on demand. */
  private readonly readings: { point: Float64Array; comma?: Float64Array; date?: Float64Array };
  /** Rows whose cell is the same number under both marks. */
  private readonly unmarked: Uint8Array;
  private readonly oddCells = new Map<number, string>();
  private readonly missing: Uint8Array;

  constructor(private readonly capacity: number) {
    this.readings = { point: new Float64Array(capacity) };
    this.unmarked = new Uint8Array(capacity);
    this.missing = new Uint8Array(capacity);
  }

  add(row: number, cell: string): void {
    this.numberCells++;
    const value = readPlainNumber(cell);
    if (Number.isNaN(value)) {
      this.addUnusual(row, cell);
      return;
    }
    this.readings.point[row] = value;
    if (cell.includes('.')) this.votes.point++;
    else this.unmarked[row] = 1;
  }

  /** For a cell that is a number already, and so is the same under either decimal mark. */
  addNumber(row: number, value: number): void {
    this.numberCells++;
    this.readings.point[row] = value;
    this.unmarked[row] = 1;
  }

  /** The first `rows` values, with NaN for each cell that this convention cannot read. */
  values(convention: Convention, rows: number): Float64Array {
    const { point } = this.readings;
    const values = this.reading(convention).subarray(0, rows);
    if (convention === 'comma') for (let row = 0; row < rows; row++) if (this.unmarked[row]) values[row] = point[row];
    return values;
  }

  isMissing(row: number): boolean {
    return this.missing[row] === 1;
  }

  /** A sentence on why a cell of the column `name` was not read. */
  complaint(name: string, row: number, convention: Convention): string {
    const cell = this.oddCells.get(row);
    if (cell !== undefined) return `${quote(name)} is ${quote(cell)}, which is not a number.`;
    return convention === 'date'
      ? `${quote(name)} is not a date.`
      : `${quote(name)} is not a number with a decimal ${convention}, like the rest of the column.`;
  }

  /** An example of text that is no number under any convention. */
  get oddCell(): string | undefined {
    return this.oddCells.values().next().value;
  }

  private addUnusual(row: number, cell: string): void {
    const [point, comma] = [readNumber(cell, 'point'), readNumber(cell, 'comma')];
    this.readings.point[row] = point;
    if (point === comma) this.unmarked[row] = 1;
    else if (!Number.isNaN(comma)) this.reading('comma')[row] = comma;

    if (Number.isNaN(point) && Number.isNaN(comma)) {
      this.addOther(row, cell);
      return;
    }
    if (Number.isNaN(comma)) this.votes.point++;
    else if (Number.isNaN(point)) this.votes.comma++;
    else if (point !== comma) this.ambiguousCell ??= cell;
    if (cell.includes('%')) this.percentCells++;
    const currency = currencyOf(cell);
    if (currency) this.currencies.add(currency);
  }

  private addOther(row: number, cell: string): void {
    this.numberCells--;
    const date = readDate(cell);
    if (!Number.isNaN(date)) {
      this.reading('date')[row] = date;
      this.votes.date++;
    } else if (isMissing(cell)) {
      this.missing[row] = 1;
    } else if (this.oddCells.size < MOST_CELLS_KEPT) {
      this.oddCells.set(row, cell.trim().slice(0, 100));
    }
  }

  private reading(convention: Convention): Float64Array {
    return (this.readings[convention] ??= new Float64Array(this.capacity).fill(NaN));
  }
}
