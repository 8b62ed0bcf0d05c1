// Distances between rows, in standardised units.
import { positionsWhere, selectQuantile } from '../../../common/arrays';
import { cell, cellIndex, TILE_ROWS, type Dataset } from '../../data/dataset';

/** The mean squared difference of two standardised values, which stands in where one is missing. */
const UNKNOWN_SQUARE = 2;

/** Each row's squared distance from one row, with a weight per column. */
export function distancesFrom(data: Dataset, origin: number, weights: readonly number[]): Float64Array {
  const distances = new Float64Array(data.rows);
  for (let column = 0; column < data.columns; column++) {
    const [centre, weight] = [cell(data, origin, column), weights[column]];
    if (Number.isNaN(centre)) continue;
    for (let first = 0; first < data.rows; first += TILE_ROWS) {
      addSquares(distances, first, data.tiles, cellIndex(data, first, column), centre, weight);
    }
  }
  return distances;
}

function addSquares(
  totals: Float64Array,
  first: number,
  tiles: Float64Array,
  start: number,
  centre: number,
  weight: number,
): void {
  const rows = Math.min(TILE_ROWS, totals.length - first);
  for (let row = 0; row < rows; row++) {
    const difference = tiles[start + row] - centre;
    totals[first + row] += weight * (Number.isNaN(difference) ? UNKNOWN_SQUARE : difference * difference);
  }
}

/** The positions of the `count` lowest values, and of any that tie with the last. */
export function lowest(values: Float64Array, count: number): number[] {
  const limit = selectQuantile(values.slice(), Math.min(1, (count - 1) / (values.length - 1)));
  return positionsWhere(values.length, (index) => values[index] <= limit);
}

/** For each row, the index of the array that is lowest there. */
export function nearestOf(distances: readonly Float64Array[]): Int8Array {
  const nearest = new Int8Array(distances[0].length);
  for (let index = 1; index < distances.length; index++) {
    for (let row = 0; row < nearest.length; row++) {
      if (distances[index][row] < distances[nearest[row]][row]) nearest[row] = index;
    }
  }
  return nearest;
}
