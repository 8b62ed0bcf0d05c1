// How far two groupings of the same rows agree.
import { indices, sum, tabulate } from '../../common/arrays';

/** counts[i][j] is the number of rows in group i of `left` and group j of `right`. A negative group is left out. */
export function crossTable(
  left: ArrayLike<number>,
  leftGroups: number,
  right: ArrayLike<number>,
  rightGroups: number,
): number[][] {
  const counts = tabulate(leftGroups, () => new Array<number>(rightGroups).fill(0));
  for (let row = 0; row < left.length; row++) if (left[row] >= 0 && right[row] >= 0) counts[left[row]][right[row]]++;
  return counts;
}

/** Hubert and Arabie's (1985) index: 1 for the same grouping, about 0 for unrelated ones. */
export function adjustedRandIndex(counts: readonly number[][]): number {
  const pairs = (count: number): number => (count * (count - 1)) / 2;
  const together = sum(counts.flat().map(pairs));
  const left = sum(counts.map((row) => pairs(sum(row))));
  const right = sum(counts[0].map((_, column) => pairs(sum(counts.map((row) => row[column])))));
  const expected = (left * right) / pairs(sum(counts.flat()));
  const greatest = (left + right) / 2;
  return greatest > expected ? (together - expected) / (greatest - expected) : 1;
}

/** For each row of the table, its partner among the columns (or -1), so that the most rows agree. */
export function bestMatching(counts: readonly number[][]): number[] {
  const width = counts[0].length;
  const size = Math.max(counts.length, width);
  const rowOfColumn = assign(size, (row, column) => (row < counts.length && column < width ? -counts[row][column] : 0));
  return counts.map((_, row) => rowOfColumn.slice(0, width).indexOf(row));
}

/** Rows that are in no matched pair of groups. */
export function misclassified(counts: readonly number[][]): number {
  return sum(counts.flat()) - sum(bestMatching(counts).map((column, row) => (column < 0 ? 0 : counts[row][column])));
}

/** The Hungarian method, by shortest augmenting paths. Returns each column's row in the cheapest assignment. */
function assign(size: number, cost: (row: number, column: number) => number): number[] {
  const root = size;
  const rowPrice = new Float64Array(size);
  const columnPrice = new Float64Array(size + 1);
  const rowOf = new Array<number>(size + 1).fill(-1);
  for (let row = 0; row < size; row++) {
    const distance = new Float64Array(size).fill(Infinity);
    const cameFrom = new Int32Array(size);
    const [reached, open] = [[] as number[], new Set(indices(size))];
    let column = root;
    for (rowOf[root] = row; rowOf[column] >= 0;) {
      reached.push(column);
      const [from, fromRow] = [column, rowOf[column]];
      let step = Infinity;
      for (const other of open) {
        const reduced = cost(fromRow, other) - rowPrice[fromRow] - columnPrice[other];
        if (reduced < distance[other]) [distance[other], cameFrom[other]] = [reduced, from];
        if (distance[other] < step) [step, column] = [distance[other], other];
      }
      for (const other of reached) {
        rowPrice[rowOf[other]] += step;
        columnPrice[other] -= step;
      }
      for (const other of open) distance[other] -= step;
      open.delete(column);
    }
    for (; column !== root; column = cameFrom[column]) rowOf[column] = rowOf[cameFrom[column]];
  }
  return rowOf.slice(0, size);
}
