// How an accepted value is tied to its own row, wherever that has moved, and to no other.
import { groupBy } from '../common/arrays';
import type { AcceptedRow, Cells } from './accepted';
import type { Finding } from './findings';

/** A row that has no name is known by this many of its other cells, and by more where it takes more. */
const KNOWING_CELLS = 4;

/** A finding's row, with its cells in the form in which entries have them. */
interface Written {
  readonly finding: Finding;
  readonly cells: ReadonlyMap<string, string>;
}

type Cell = readonly [column: string, text: string];

/** `encode` gives the form in which a cell is stored. */
export class FindingIndex {
  private readonly byValue: Map<string, Written[]>;
  private readonly byLine: Map<number, Finding[]>;
  private readonly byCell = new Map<string, Map<string | undefined, Written[]>>();

  /** The findings are all those of a table, accepted or not. */
  constructor(
    findings: readonly Finding[],
    private readonly encode: (text: string) => string = String,
  ) {
    const rows = findings.map((finding) => this.written(finding));
    this.byValue = groupBy(rows, valueKey);
    this.byLine = groupBy(findings, ({ line }) => line);
  }

  /** The findings that an entry accepts. */
  coveredBy({ row, values, copy, mayDiffer = [] }: AcceptedRow): Finding[] {
    const [known, correct] = [row, values].map(cellsIn);
    const keys = correct.length > 0 ? correct.map((cell) => JSON.stringify(cell)) : [WHOLE_ROW];
    return keys.flatMap((key) => {
      const candidates = this.near(key, known).filter((each) => differing(each, correct).length === 0);
      const exact = candidates.filter((each) => differing(each, known).length === 0);
      const corrected = candidates.filter((each) => {
        const columns = differing(each, known);
        return columns.length === 1 && mayDiffer.includes(columns[0]);
      });
      const matches = [...exact, ...corrected];
      return (copy === undefined ? matches : matches.slice(copy - 1, copy)).map(({ finding }) => finding);
    });
  }

  /** The entry that accepts this finding alone. It has no more of the row than that takes. */
  entryFor(finding: Finding): AcceptedRow {
    const own = this.written(finding);
    const cellsAt = (columns: readonly string[]): Cell[] =>
      columns.map((column) => [column, own.cells.get(column) ?? '']);
    const [steady, unsteady] = this.knowingColumns(finding);
    const isWhole = finding.cells.length === 0;
    const isNamed =
      steady.length > 0 &&
      steady[0] === finding.row.nameColumn &&
      this.near(valueKey(own), cellsAt([steady[0]])).length === 1;
    const isExact = isWhole || isNamed;
    const known = steady.slice(0, isNamed ? 1 : isWhole ? undefined : KNOWING_CELLS);
    const correct = finding.cells.map(({ column }) => column);
    const rivalsWithin = (count: number, among: readonly Written[]): Written[] => {
      const cells = cellsAt(known);
      return among.filter((other) => other.finding !== finding && differing(other, cells).length <= count);
    };
    const alike = this.near(valueKey(own), isExact || known.length > 1 ? cellsAt(known) : []).filter(
      (other) => differing(other, cellsAt(correct)).length === 0,
    );
    let rivals = rivalsWithin(Number(!isExact), alike);
    for (const column of [...steady.slice(known.length), ...unsteady]) {
      if (rivals.every(({ cells }) => cells.get(column) === own.cells.get(column))) continue;
      known.push(column);
      rivals = rivalsWithin(Number(!isExact), rivals);
    }
    const copies = rivalsWithin(0, rivals);
    const telling = new Set(rivals.flatMap((other) => differing(other, cellsAt(known))));
    const stored = (columns: readonly string[]): Cells =>
      Object.fromEntries(
        finding.row.cells.flatMap(([column, text]) => (columns.includes(column) ? [[column, this.encode(text)]] : [])),
      );
    return {
      row: stored(known),
      values: stored(correct),
      copy: 1 + copies.filter((other) => other.finding.line < finding.line).length,
      ...(!isExact && known.length > 1 && { mayDiffer: known.filter((column) => !telling.has(column)) }),
    };
  }

  /** A cell that is in doubt, or blank, is likely to be corrected. It serves only where nothing else tells two rows apart. */
  private knowingColumns({ line, row }: Finding): [steady: string[], unsteady: string[]] {
    const doubted = this.byLine.get(line)?.flatMap(({ cells }) => cells.map(({ column }) => column)) ?? [];
    const texts = new Map(row.cells);
    const isSteady = (column: string): boolean => texts.get(column) !== '' && !doubted.includes(column);
    return [row.knownBy.filter(isSteady), row.knownBy.filter((column) => !isSteady(column))];
  }

  /** In the table's order. A row that differs in at most one of the cells has the first of them, or the second. */
  private near(key: string, cells: readonly Cell[]): Written[] {
    const all = this.byValue.get(key) ?? [];
    const having = ([column, text]: Cell): Written[] => {
      const index = this.byCell.get(key + column) ?? groupBy(all, (each) => each.cells.get(column));
      this.byCell.set(key + column, index);
      return index.get(text) ?? [];
    };
    const rows = cells.length > 0 ? cells.slice(0, 2).flatMap(having) : all;
    return [...new Set(rows)].sort((one, other) => one.finding.line - other.finding.line);
  }

  private written(finding: Finding): Written {
    return { finding, cells: new Map(finding.row.cells.map(([column, text]) => [column, plain(this.encode(text))])) };
  }
}

const WHOLE_ROW = '[]';

/** Findings of the same value in the same column share it. */
function valueKey({ finding, cells }: Written): string {
  const column = finding.cells.at(0)?.column;
  return column === undefined ? WHOLE_ROW : JSON.stringify([column, cells.get(column) ?? '']);
}

function cellsIn(cells: Cells): Cell[] {
  return Object.entries(cells).map(([column, text]) => [column, plain(text)]);
}

function differing({ cells }: Written, wanted: readonly Cell[]): string[] {
  return wanted.filter(([column, text]) => cells.get(column) !== text).map(([column]) => column);
}

/** A spreadsheet that sorts a table also writes 1.50 as 1.5. */
export function plain(text: string): string {
  return text.replace(/^(-?\d+)(?:\.0+|(\.\d*[1-9])0+)$/, '$1$2');
}
