// Labels rows with a fitted model. Fitted rows and new ones take this same path, so they cannot disagree.
import { countWhere, positionsWhere } from '../../common/arrays';
import { cell, knownLabel, NO_LABEL, type Dataset } from '../data/dataset';
import { levelledAlong, type Levelled } from '../data/levels';
import { GREATEST_INFLATION, GREATEST_SHARE } from '../families/family';
import { familyOf } from '../families/list';
import { Likelihood } from '../kernel/likelihood';
import { chiSquareUpperTail } from '../maths/chi-square';
import { choleskyRoot } from '../maths/matrices';
import { decode, encode, type Parameters } from '../mixture/parameters';
import { sideIndex, sideOf, type Specification } from '../mixture/specification';
import { flagRows, type FlaggedRows, type Threshold } from './flags';
import { LEVERAGE, OUTLYING, type LabelRule, type RowResults, type Unanswered } from './labels';

/** All that it takes to label rows, in standardised units. */
export interface FittedModel {
  readonly specification: Specification;
  readonly parameters: Parameters;
  /** Per group and side. A family that labels no rows has none. */
  readonly thresholds: readonly Threshold[][];
  readonly rule: LabelRule;
  /** The number that each group is shown under. The parameters have the known groups first, as a dataset does. */
  readonly numbers: readonly number[];
  /** Each subject has a level of its own, so every intercept is 0. */
  readonly hasLevels?: boolean;
}

const LARGEST_FLOAT32 = 3e38;

/** A block that showed no contamination is given this much, for a row that is wild all the same. */
const STRAYS = { typicalShare: 0.9999, inflation: 1000 };

export function labelRows(fitted: FittedModel, given: Dataset): RowResults {
  const model = given.subjects > 0 ? withRoomForStrays(fitted) : fitted;
  const data = model.hasLevels ? levelledBy(model, given).data : given;
  const { specification, parameters, thresholds, rule } = model;
  const results = resultsOf(model, data, flagRows(new Likelihood(specification, data), parameters, thresholds, rule));
  return data.hasGaps ? { ...results, unanswered: unansweredIn(model, data) } : results;
}

/** Otherwise one wild row would take its whole subject to whichever group has room for it. */
function withRoomForStrays(model: FittedModel): FittedModel {
  const { thresholds, rule, parameters } = model;
  if (!familyOf(model.specification).hasCore || rule !== 'evidence') return model;
  const { family, k, sides } = model.specification;
  const bounds = { leastShare: 0, greatestShare: GREATEST_SHARE, greatestInflation: GREATEST_INFLATION };
  const specification = { family, k, sides, bounds };
  const groups = decode(model.specification, parameters).map(({ weight, blocks }, group) => ({
    weight,
    blocks: blocks.map((block, side) => {
      const { paysForItself, plainCovariance } = thresholds[group][side];
      const plain = sides[side].distribution ? undefined : choleskyRoot(plainCovariance);
      return paysForItself ? block : { ...block, ...STRAYS, root: plain ?? block.root };
    }),
  }));
  return { ...model, specification, parameters: encode(specification, groups) };
}

/** A subject's level is that of the rows which lie near its group's line. */
export function levelledBy({ specification, parameters }: FittedModel, data: Dataset): Levelled {
  const lines = decode(specification, parameters).map(({ blocks }) => blocks[sideIndex(specification, 'responses')]);
  return levelledAlong(data, lines);
}

function unansweredIn({ specification, parameters, numbers }: FittedModel, data: Dataset): Unanswered | undefined {
  const responses = sideOf(specification, 'responses')?.targets ?? [];
  const rows = positionsWhere(data.rows, (row) => responses.some((column) => Number.isNaN(cell(data, row, column))));
  if (rows.length === 0) return undefined;
  const groupProbabilities = numbers.map(() => new Float64Array(rows.length));
  // A subject's other rows bear on its group, so all are read.
  let entry = 0;
  new Likelihood(specification, data).inspect(parameters, ({ groups }, first, count) => {
    for (; rows[entry] < first + count; entry++)
      groups.forEach(
        ({ membership }, group) => (groupProbabilities[numbers[group]][entry] = membership[rows[entry] - first]),
      );
  });
  return { rows: Int32Array.from(rows), groupProbabilities };
}

export function resultsOf({ specification, numbers }: FittedModel, data: Dataset, found: FlaggedRows): RowResults {
  const { hasCore } = familyOf(specification);
  const column = (): Float32Array => new Float32Array(data.rows);
  const results: RowResults = {
    groups: found.groups.map((group) => numbers[group]),
    labels: new Uint8Array(data.rows),
    groupProbability: found.membership,
    outlierProbability: column(),
    leverageProbability: column(),
    residualDistance: column(),
    covariateDistance: column(),
  };
  specification.sides.forEach(({ role }, side) => {
    // With no response there is no line to have leverage on, and an unusual row is simply an outlier.
    const isLeverage = role === 'covariates' && sideIndex(specification, 'responses') >= 0;
    const bit = isLeverage ? LEVERAGE : OUTLYING;
    const [probabilities, distances] = isLeverage
      ? [results.leverageProbability, results.covariateDistance]
      : [results.outlierProbability, results.residualDistance];
    const { atypical, distance } = found.sides[side];
    for (let row = 0; row < data.rows; row++) {
      if (found.flags[row] & (1 << side)) results.labels[row] |= bit;
      probabilities[row] = hasCore ? atypical[row] : (found.flags[row] >> side) & 1;
      distances[row] = Math.min(Math.sqrt(distance[row]), LARGEST_FLOAT32);
    }
  });
  if (data.hasGaps) blameOnlyPresentCells(specification, data, results);
  return results;
}

/** Covariates that a row has are ordinary unless fewer than this share of the typical rows lie further out. */
const ORDINARY_TAIL = 0.01;

/** Cells that a row lacks cannot be what is unusual about it, although they may be the likeliest way to explain it. */
function blameOnlyPresentCells(specification: Specification, data: Dataset, results: RowResults): void {
  const [covariates, responses] = (['covariates', 'responses'] as const).map(
    (role) => specification.sides[sideIndex(specification, role)]?.targets,
  );
  const present = (columns: readonly number[], row: number): number =>
    countWhere(columns.length, (index) => !Number.isNaN(cell(data, row, columns[index])));
  for (let row = 0; row < data.rows; row++) {
    if (knownLabel(data, row) !== NO_LABEL) continue;
    const isJudged = present(responses ?? covariates, row) > 0;
    if (!isJudged) {
      results.labels[row] &= ~OUTLYING;
      results.outlierProbability[row] = results.residualDistance[row] = NaN;
    } else if (results.labels[row] & LEVERAGE && present(covariates, row) < covariates.length) {
      const count = present(covariates, row);
      if (count === 0 || chiSquareUpperTail(results.covariateDistance[row] ** 2, count) > ORDINARY_TAIL)
        results.labels[row] = OUTLYING;
    }
  }
}
