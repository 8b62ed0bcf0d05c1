// Decides by their numbers which of the rows that are called "total" are totals.

/** A printed total may be off by the rounding of its parts. */
const TOLERANCE = 2e-3;

/** Running sums of a column: the entry at i is that of the rows before i. */
interface Running {
  readonly values: Float64Array;
  readonly sums: Float64Array;
  readonly sizes: Float64Array;
  readonly largest: number;
}

/** `named` has the rows whose label has the word, and whether it is that word alone. */
export function confirmedTotals(named: ReadonlyMap<number, boolean>, columns: readonly Float64Array[]): number[] {
  if (named.size === 0 || columns.length === 0) return [];
  const rows = columns[0].length;
  const ordinary = columns.map((values) => runningSums(values, (row) => !named.has(row)));
  const every = columns.map((values) => runningSums(values, () => true));
  const totals: number[] = [];
  const candidates = [...named.keys()];
  for (const [index, row] of candidates.entries()) {
    const isAtEdge = row === 0 || row === rows - 1;
    const isLargest = ordinary.every(({ values, largest }) => !(Math.abs(values[row]) <= largest));
    const isTotal =
      addsUp(every, row, (totals.at(-1) ?? -1) + 1, row) ||
      addsUp(ordinary, row, row + 1, candidates.at(index + 1) ?? rows) ||
      addsUp(ordinary, row, 0, rows) ||
      (named.get(row) === true && (isAtEdge || isLargest));
    if (isTotal) totals.push(row);
  }
  return totals;
}

/** Whether the row is the sum of those from `from` up to `to`. Of a single row it has to be a copy. */
function addsUp(columns: readonly Running[], row: number, from: number, to: number): boolean {
  const isSum = ({ values, sums, sizes }: Running): boolean =>
    Math.abs(values[row] - (sums[to] - sums[from])) < TOLERANCE * (sizes[to] - sizes[from]);
  if (to - from === 1) return columns.every(isSum);
  // A total has no sum of its rates and codes, so half of the columns that it fills are enough.
  const filled = columns.filter(({ values }) => !Number.isNaN(values[row]));
  return 2 * filled.filter(isSum).length >= filled.length;
}

function runningSums(values: Float64Array, counts: (row: number) => boolean): Running {
  const [sums, sizes] = [new Float64Array(values.length + 1), new Float64Array(values.length + 1)];
  let largest = 0;
  for (let row = 0; row < values.length; row++) {
    const value = (counts(row) && values[row]) || 0;
    sums[row + 1] = sums[row] + value;
    sizes[row + 1] = sizes[row] + Math.abs(value);
    largest = Math.max(largest, Math.abs(value));
  }
  return { values, sums, sizes, largest };
}
