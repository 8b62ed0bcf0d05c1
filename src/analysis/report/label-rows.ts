// Labels rows with a reported model. Fitted rows and new ones take this same path, so they cannot disagree.
import { indices } from '../../common/arrays';
import type { Dataset } from '../../model/data/dataset';
import type { Scaling } from '../../model/data/scaling';
import { Likelihood } from '../../model/kernel/likelihood';
import { flagRows } from '../../model/labels/flags';
import type { LabelRule } from '../../model/labels/rules';
import { encode, type Parameters } from '../../model/mixture/parameters';
import { boundsOf, sidesOf, type Dimensions } from '../setup/sides';
import { restoreGroup, type GroupEstimate } from './blocks';
import { LEVERAGE, OUTLYING, type Model, type RowResults } from './report';

/** What is the same for every model of a report. */
export interface Frame {
  readonly dimensions: Dimensions;
  readonly scalings: readonly Scaling[];
  readonly rule: LabelRule;
  /** The names of the known groups, in the order in which a dataset numbers them. */
  readonly knownNames: readonly string[];
}

export type SavedModel = Pick<Model, 'family' | 'structure' | 'groups'>;

export interface Restored {
  readonly likelihood: Likelihood;
  readonly parameters: Parameters;
  readonly groups: readonly GroupEstimate[];
  /** For each of the likelihood's groups, its index in the report. */
  readonly order: readonly number[];
}

const LARGEST_FLOAT32 = 3e38;

export function restoreModel(data: Dataset, frame: Frame, model: SavedModel): Restored {
  const sides = sidesOf(frame.dimensions, model.structure);
  const specification = { family: model.family, k: model.groups.length, sides, bounds: boundsOf({}) };
  const named = frame.knownNames.map((name) => model.groups.findIndex((group) => group.name === name));
  const order = [...named, ...indices(specification.k).filter((group) => !named.includes(group))];
  const groups = order.map((group) => restoreGroup(model.groups[group], sides, frame.scalings));
  return { likelihood: new Likelihood(specification, data), parameters: encode(specification, groups), groups, order };
}

export function labelRows(data: Dataset, frame: Frame, model: SavedModel): RowResults {
  const { likelihood, parameters, groups, order } = restoreModel(data, frame, model);
  const found = flagRows(
    likelihood,
    parameters,
    groups.flatMap(({ thresholds }) => (thresholds ? [[...thresholds]] : [])),
    frame.rule,
  );
  const column = (): Float32Array => new Float32Array(data.rows);
  const results: RowResults = {
    groups: found.groups.map((group) => order[group]),
    labels: new Uint8Array(data.rows),
    groupProbability: found.membership,
    outlierProbability: column(),
    leverageProbability: column(),
    residualDistance: column(),
    covariateDistance: column(),
  };
  likelihood.specification.sides.forEach(({ role }, side) => {
    // With no response there is no line to have leverage on, and an unusual row is simply an outlier.
    const isLeverage = role === 'covariates' && frame.dimensions.responses > 0;
    const bit = isLeverage ? LEVERAGE : OUTLYING;
    const [probabilities, distances] = isLeverage
      ? [results.leverageProbability, results.covariateDistance]
      : [results.outlierProbability, results.residualDistance];
    const { atypical, distance } = found.sides[side];
    for (let row = 0; row < data.rows; row++) {
      if (found.flags[row] & (1 << side)) results.labels[row] |= bit;
      probabilities[row] = atypical[row];
      distances[row] = Math.min(Math.sqrt(distance[row]), LARGEST_FLOAT32);
    }
  });
  return results;
}
