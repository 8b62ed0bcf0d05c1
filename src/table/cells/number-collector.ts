// Collects one column's cells, and decides from all of them how its numbers are written.
import { sum } from '../../common/arrays';
import { quote } from '../../common/words';
import { isDateOrder, type Convention, type Notation } from '../columns/table';
import { splitBound, standIn, type Bound } from './bounds';
import { readDate } from './dates';
import { readDuration, underAMinute } from './durations';
import { CREDIT_OR_DEBIT, currencyOf, isFormulaError, isMissing, readNumber } from './numbers';
import { readPlainNumber } from './plain-number';
import { powerOf, readSuffixes, scaled, splitSuffix, type SuffixReading } from './suffixes';
import { styleOf } from './write-number';

const MOST_CELLS_KEPT = 10_000;
const MOST_SUFFIXES = 50;
const STYLE_SAMPLE = 200;

export class NumberCollector {
  /** How many cells make sense under one convention and no other. */
  readonly votes: Record<Convention, number> = { point: 0, comma: 0, 'day first': 0, 'month first': 0 };
  /** A cell such as 1,234, which both decimal marks read, but differently. */
  ambiguousCell: string | undefined;
  /** A date such as 01/02/2024. */
  ambiguousDate: string | undefined;
  dateCells = 0;
  numberCells = 0;
  debitCells = 0;
  percentCells = 0;
  readonly currencies = new Set<string>();
  /** How many numbers have each suffix. */
  readonly suffixes = new Map<string, number>();
  /** The rows that have a spreadsheet's error. */
  readonly errorRows: number[] = [];
  private readonly durations = new Map<number, number>();
  private readonly bounds = new Map<number, Bound>();
  private readonly suffixOfRow: (string | undefined)[] = [];
  /** Each row's value under each convention, or NaN. All but the first are allocated on demand. */
  private readonly readings: { point: Float64Array } & Partial<Record<Convention, Float64Array>>;
  /** Rows whose cell is the same number under both marks. */
  private readonly unmarked: Uint8Array;
  private readonly oddCells = new Map<number, string>();
  private readonly missing: Uint8Array;
  private readonly opening: string[] = [];

  constructor(private readonly capacity: number) {
    this.readings = { point: new Float64Array(capacity) };
    this.unmarked = new Uint8Array(capacity);
    this.missing = new Uint8Array(capacity);
  }

  add(row: number, cell: string): void {
    if (row < STYLE_SAMPLE) this.opening[row] = cell;
    // No date is a number, so a column of them is spared the attempt.
    if (this.dateCells > 0 && this.addDate(row, cell)) return;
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

  notation(convention: Convention): Notation {
    if (isDateOrder(convention)) return { convention, suffixes: [], paddedTo: 0 };
    if (this.holdsDurations) return { convention, suffixes: [], paddedTo: 0, scale: 'duration' };
    const { kind, accepted, refusesBare } = this.suffixReading;
    const numbers = this.opening.filter((cell) => !Number.isNaN(readNumber(cell, convention)));
    return {
      convention,
      suffixes: accepted,
      refusesBare,
      scale: kind === 'multiple' ? kind : undefined,
      hasBounds: this.bounds.size > 0 || undefined,
      ...styleOf(numbers, convention),
    };
  }

  /** The first `rows` values, just as the format of that notation would read each cell. */
  values(convention: Convention, rows: number): Float64Array {
    const { point } = this.readings;
    const values = this.reading(convention).subarray(0, rows);
    if (isDateOrder(convention)) return values;
    if (convention === 'comma') for (let row = 0; row < rows; row++) if (this.unmarked[row]) values[row] = point[row];
    if (this.holdsDurations) return values.map((value, row) => this.durations.get(row) ?? underAMinute(value));
    const { kind, accepted, refusesBare } = this.suffixReading;
    if (refusesBare)
      for (let row = 0; row < rows; row++) if (!this.suffixOfRow[row] && values[row] !== 0) values[row] = NaN;
    this.suffixOfRow.forEach((suffix = '', row) => {
      if (!accepted.includes(suffix)) values[row] = NaN;
      else if (kind === 'multiple') values[row] = scaled(values[row], powerOf(suffix));
    });
    for (const [row, bound] of this.bounds) values[row] = standIn(bound, values[row]);
    return values;
  }

  get holdsDurations(): boolean {
    return 3 * this.durations.size > this.numberCells;
  }

  get suffixReading(): SuffixReading {
    return readSuffixes(this.suffixes, this.numberCells - sum([...this.suffixes.values()]), this.currencies.size > 0);
  }

  get unit(): string | undefined {
    const { kind, accepted } = this.suffixReading;
    return kind === 'unit' ? accepted.at(0)?.trim() : undefined;
  }

  /** Some dates could be either way round, and no others say which. */
  get isOrderOpen(): boolean {
    return this.ambiguousDate !== undefined && this.votes['day first'] === this.votes['month first'];
  }

  isMissing(row: number): boolean {
    return this.missing[row] === 1;
  }

  /** A sentence on why a cell of the column `name` was not read. */
  complaint(name: string, row: number, convention: Convention): string {
    const [cell, suffix] = [this.oddCells.get(row), this.suffixOfRow[row]];
    const { kind, accepted } = suffix ? this.suffixReading : { kind: undefined, accepted: [] };
    if (suffix && kind === 'unit' && accepted.length > 0 && !accepted.includes(suffix))
      return `${quote(name)} is in ${quote(suffix.trim())}, and other cells of the column are in ${quote(accepted[0].trim())}.`;
    if (cell !== undefined) return `${quote(name)} is ${quote(cell)}, which is not a number.`;
    if (this.suffixReading.refusesBare) return `${quote(name)} has no unit, and other cells of the column have one.`;
    return isDateOrder(convention)
      ? `${quote(name)} is not a date like the rest of the column.`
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
    if (CREDIT_OR_DEBIT.test(cell.trim())) this.debitCells++;
    if (cell.includes('%')) this.percentCells++;
    const currency = currencyOf(cell);
    if (currency) this.currencies.add(currency);
  }

  private addOther(row: number, cell: string): void {
    this.numberCells--;
    if (isFormulaError(cell)) this.errorRows.push(row);
    if (isMissing(cell) || isFormulaError(cell)) this.missing[row] = 1;
    else if (!this.addDate(row, cell)) {
      if (this.oddCells.size < MOST_CELLS_KEPT) this.oddCells.set(row, cell.trim().slice(0, 100));
      const [seconds, bound] = [readDuration(cell), splitBound(cell)];
      if (!Number.isNaN(seconds)) this.durations.set(row, seconds);
      else if (!bound) this.addSuffixed(row, cell);
      else {
        this.bounds.set(row, bound);
        this.add(row, bound.limit);
      }
    }
  }

  /** False for a cell that is no date. */
  private addDate(row: number, cell: string): boolean {
    const dayFirst = readDate(cell, 'day first');
    const monthFirst = /^\d{4}/.test(cell) ? dayFirst : readDate(cell, 'month first');
    if (Number.isNaN(dayFirst) && Number.isNaN(monthFirst)) return false;
    this.readings.point[row] = NaN;
    this.reading('day first')[row] = dayFirst;
    this.reading('month first')[row] = monthFirst;
    this.dateCells++;
    if (Number.isNaN(monthFirst)) this.votes['day first']++;
    else if (Number.isNaN(dayFirst)) this.votes['month first']++;
    else if (dayFirst !== monthFirst) this.ambiguousDate ??= cell;
    return true;
  }

  private addSuffixed(row: number, cell: string): void {
    const parts = splitSuffix(cell);
    if (!parts || (this.suffixes.size >= MOST_SUFFIXES && !this.suffixes.has(parts.suffix))) return;
    this.add(row, parts.number);
    this.suffixOfRow[row] = parts.suffix;
    this.suffixes.set(parts.suffix, (this.suffixes.get(parts.suffix) ?? 0) + 1);
  }

  private reading(convention: Convention): Float64Array {
    return (this.readings[convention] ??= new Float64Array(this.capacity).fill(NaN));
  }
}
