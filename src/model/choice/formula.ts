// A response that is computed from rounded covariates inherits a coarse grid from them. That grid is
// not its rounding, and a floor as coarse would hide the slips that leave the formula.
import { changed, type Dataset } from '../data/dataset';
import { floorOf } from '../data/rounding';
import { completeSample } from '../data/sample';
import type { ColumnProfile } from '../data/scaling';
import { GREATEST_INFLATION, GREATEST_SHARE } from '../families/family';
import { flatColumns } from '../mixture/floor';
import { fitOneGroup } from './one-group';

const BOUNDS = { leastShare: 0.5, greatestShare: GREATEST_SHARE, greatestInflation: GREATEST_INFLATION };

/** The table, with its finest step as the floor of each response that most rows keep to one line in. */
export function withFormulaFloors(data: Dataset, profiles: readonly ColumnProfile[], covariates: number): Dataset {
  const finest = profiles.slice(0, data.columns).map(({ finestStep, scale }) => floorOf(finestStep / scale));
  if (finest.every((floor, column) => column < covariates || floor === data.floors[column])) return data;

  const sample = completeSample(changed(data, { floors: finest }));
  if (sample.rows < 2 * data.columns) return data;
  const found = fitOneGroup(sample, covariates, { structure: 'VVI', bounds: BOUNDS });
  const computed = found ? flatColumns(found.block, found.side, finest) : [];
  const floors = data.floors.map((floor, column) => (computed.includes(column) ? finest[column] : floor));
  return changed(data, { floors });
}
