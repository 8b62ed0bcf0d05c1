// A response that is computed from rounded covariates inherits a coarse grid from them. That grid is
// not its rounding, and a floor as coarse would hide the slips that leave the formula.
import { indices, spread } from '../../common/arrays';
import { selectRows, type Dataset } from '../data/dataset';
import type { ColumnProfile } from '../data/scaling';
import { floorOf } from '../data/steps';
import { CONTAMINATED } from '../families/contaminated';
import { GREATEST_INFLATION, GREATEST_SHARE } from '../families/family';
import { Likelihood } from '../kernel/likelihood';
import { flatColumns } from '../mixture/floor';
import { decode } from '../mixture/parameters';
import type { Side } from '../mixture/specification';
import { climb, unclimbed } from './ascent';
import { concentrate, startFromGroups } from './assignment';

const SAMPLED_ROWS = 1000;
const BOUNDS = { leastShare: 0.5, greatestShare: GREATEST_SHARE, greatestInflation: GREATEST_INFLATION };
const STOPPING = { tolerance: 1e-2, maxIterations: 100 };

/** The table, with its finest step as the floor of each response that most rows keep to one line in. */
export function withFormulaFloors(data: Dataset, profiles: readonly ColumnProfile[], covariates: number): Dataset {
  const finest = profiles.map(({ finestStep, scale }) => floorOf(finestStep / scale));
  if (finest.every((floor, column) => column < covariates || floor === data.floors[column])) return data;

  const side: Side = {
    role: 'responses',
    design: indices(covariates),
    targets: indices(data.columns).slice(covariates),
    structure: 'VVI',
  };
  const specification = { family: CONTAMINATED.name, k: 1, sides: [side], bounds: BOUNDS } as const;
  const sample = selectRows({ ...data, floors: finest }, spread(indices(data.rows), SAMPLED_ROWS), false);
  const likelihood = new Likelihood(specification, sample);
  const { next } = concentrate(likelihood, startFromGroups(likelihood, new Int8Array(sample.rows)));
  if (!next) return data;
  const [{ blocks }] = decode(specification, climb(likelihood, unclimbed(next), STOPPING).parameters);
  const computed = flatColumns(blocks[0], side, finest);
  return { ...data, floors: data.floors.map((floor, column) => (computed.includes(column) ? finest[column] : floor)) };
}
