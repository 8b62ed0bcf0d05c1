// What a model expects of a row's responses: their means, and ranges that hold 95% of new rows, in the file's units.
import { firstAtLeast, sum } from '../../common/arrays';
import type { GroupReport } from '../../fitting/fitted/fit-report';
import { subjectMeansOf } from '../../fitting/fitted/line-columns';
import { effectOn, inDatasetOrder, scalingsOf, termsAt, type CellScale } from '../../fitting/frame/frame';
import { standardise } from '../../model/data/scaling';
import { transformed, untransformed, type Transformation } from '../../model/data/transforms';
import { distributionOf } from '../../model/distributions/list';
import { familyOf } from '../../model/families/list';
import { scaleAt } from '../../model/labels/scale-model';
import { identity, solvePositive } from '../../model/maths/matrices';
import { conditional, normalBelow, TAIL_95 } from '../../model/maths/normal';
import { rootBetween } from '../../model/maths/roots';
import { halfWidth95, reach95 } from '../../model/maths/student';
import { dot } from '../../model/maths/weighted';
import { lineAt } from './explain';
import type { Labelled } from './labelled';
import { countEstimate, countForecast } from './predict-counts';

export interface Estimate {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

export interface Prediction {
  /** Per response, under the whole mixture. Its mean is the paper's eq. 9. */
  readonly estimates: readonly Estimate[];
  readonly groupProbabilities: readonly number[];
  /** Per group and response. */
  readonly meansByGroup: number[][];
}

/** One response in one group. All but the mean are on the transformed scale. */
interface Forecast extends Estimate {
  readonly below: (value: number) => number;
  /** The range without the atypical rows. */
  readonly typical: readonly [low: number, high: number];
}

/** The distribution of a group's errors, in units of their scale. */
interface Errors {
  readonly below: (size: number) => number;
  readonly reach: number;
  readonly typicalReach: number;
  /** A factor on the scale: a new row lies further from an estimated line than the fitted rows do. */
  readonly widening: number;
}

const errorsOfGroups = new WeakMap<GroupReport, Errors>();

/** For a row that lacks a response. One that it has gets the value of the line. */
export function predictionFor(labelled: Labelled, row: number): Prediction | undefined {
  const { subject, table, model } = labelled;
  const { unanswered } = labelled.rows;
  const entry = firstAtLeast(unanswered?.rows ?? [], row);
  if (unanswered?.rows[entry] !== row) return undefined;
  const first = subject.covariates.length;
  const scales = subject.columns.slice(first);
  const given = scales.map((scale, target) => transformed(table.columns[first + target].values[row], scale));
  if (!given.some(Number.isNaN)) return undefined;
  const groupProbabilities = unanswered.groupProbabilities.map((values) => values[entry]);
  const distribution = distributionOf(scales[0]);
  if (distribution) {
    const parts = groupProbabilities.map((weight, group) => countForecast(distribution, labelled, row, group, weight));
    const estimates = [countEstimate(distribution, parts)];
    return { estimates, groupProbabilities, meansByGroup: parts.map(({ mean }) => [mean]) };
  }
  const forecasts = model.groups.map((_, group) => forecastsOf(labelled, row, group, given));
  const estimates = scales.map((scale, target) => {
    const parts = forecasts.map((own) => own[target]);
    return inUnits(mixtureOf(parts, groupProbabilities), scale);
  });
  return { estimates, groupProbabilities, meansByGroup: forecasts.map((own) => own.map(({ mean }) => mean)) };
}

function mixtureOf(parts: readonly Forecast[], weights: readonly number[]): Estimate {
  const below = (value: number): number => sum(parts.map((part, group) => weights[group] * part.below(value)));
  // A mixture's quantile lies among those of its parts.
  const quantile = (end: 'low' | 'high', share: number): number => {
    const ends = parts.map((part) => part[end]);
    return rootBetween(Math.min(...ends), Math.max(...ends), (value) => below(value) - share);
  };
  const means = parts.map(({ mean }) => mean);
  return { mean: dot(weights, means), low: quantile('low', TAIL_95), high: quantile('high', 1 - TAIL_95) };
}

/** Per response, by the line of the row's own group. The range is that of its typical rows, so an outlier lies beyond it. */
export function fittedValues(labelled: Labelled, row: number): Estimate[] {
  const { covariates, columns } = labelled.subject;
  const group = labelled.rows.groups[row];
  const distribution = distributionOf(columns.at(-1));
  if (distribution) return [countEstimate(distribution, [countForecast(distribution, labelled, row, group)])];
  return forecastsOf(labelled, row, group).map(({ mean, typical: [low, high] }, target) =>
    inUnits({ mean, low, high }, columns[covariates.length + target]),
  );
}

function inUnits({ mean, low, high }: Estimate, scale: CellScale): Estimate {
  const least = scale.isAmount ? Math.min(0, mean) : -Infinity;
  return { mean, low: Math.max(least, untransformed(low, scale)), high: untransformed(high, scale) };
}

/** The responses that are `given` bear on the others. */
function forecastsOf(labelled: Labelled, row: number, group: number, given: readonly number[] = []): Forecast[] {
  const { subject, model } = labelled;
  const { covariance, smearing } = model.groups[group].responses;
  const line = lineAt(labelled, row, group);
  const rest = conditional(line, given);
  const { below, reach, typicalReach, widening } = errorsOf(labelled, group);
  return scatterAt(labelled, row, group, line.covariates).map((scatter, target) => {
    const own = Number.isFinite(given[target]) ? line : rest;
    const [centre, variance, usual] = [own.mean[target], own.covariance[target][target], covariance[target][target]];
    const [down, up] = scatter.map((deviation) => widening * deviation * Math.sqrt(variance / usual));
    const column = subject.columns[subject.covariates.length + target];
    const smear = smearing?.[target];
    return {
      // Without a smearing, which older reports lack, the typical rows are taken to be Gaussian.
      mean: meanOf(centre, smear === undefined ? variance : variance - usual, smear, column),
      low: centre - reach * down,
      high: centre + reach * up,
      typical: [centre - typicalReach * down, centre + typicalReach * up],
      below: (value) => below((value - centre) / (value < centre ? down : up)),
    };
  });
}

/** `variance` is whatever the smearing does not stand for. */
function meanOf(
  centre: number,
  variance: number,
  smearing: number | undefined,
  { transform, shift = 0 }: Transformation,
): number {
  if (transform === 'log') return Math.exp(centre + variance / 2) * (smearing ?? 1) - shift;
  return transform === 'sqrt' ? Math.max(0, Math.max(0, centre) ** 2 + variance + (smearing ?? 0)) - shift : centre;
}

/** Per response, the scale of the errors below the line and above it. They differ where the scatter is skewed or uneven. */
function scatterAt(
  { subject, table, model, rows }: Labelled,
  row: number,
  group: number,
  covariates: readonly number[],
): number[][] {
  const { covariance, threshold: { scaleModel } = {} } = model.groups[group].responses;
  const spread = scaleModel && solvePositive(scaleModel.precision, identity(covariance.length));
  if (!spread) return covariance.map((own, target) => [own[target], own[target]].map(Math.sqrt));
  const placeOf = (values: readonly number[], terms: readonly number[]): number[] => {
    const freed = values.map((value, column) => value - effectOn(subject, column, terms));
    const scalings = scalingsOf(subject);
    return inDatasetOrder(subject, freed, terms).map((value, column) => standardise(value, scalings[column]));
  };
  const means = subjectMeansOf(subject, table, rows)?.design.map((values) => values[row]);
  const origin = means && placeOf(means.slice(0, covariates.length), means.slice(covariates.length));
  const design = placeOf(covariates, termsAt(subject, table, row)).map(
    (value, column) => value - (origin?.[column] ?? 0) || 0,
  );
  return scaleModel.targets.map((own, target) => {
    const unit = Math.sqrt(spread[target][target]) * subject.columns[covariates.length + target].scale;
    return [-1, 1].map((side) => unit * scaleAt(own, side, design));
  });
}

function errorsOf({ model }: Labelled, group: number): Errors {
  const report = model.groups[group];
  const known = errorsOfGroups.get(report);
  if (known) return known;
  const { alpha, eta, nu, threshold, coefficients, degreesOfFreedom = Infinity } = report.responses;
  // What passed for heavy tails is then the shape of the scatter.
  const below = threshold?.scaleModel
    ? normalBelow
    : (size: number): number => familyOf(model).errorBelow(size, { typicalShare: alpha, inflation: eta, freedom: nu });
  const terms = coefficients.filter(([value]) => value !== 0).length;
  const widening = (halfWidth95(degreesOfFreedom) / halfWidth95()) * Math.sqrt(1 + (2 * terms) / degreesOfFreedom);
  const reach = reach95(below);
  const errors = { below, reach, typicalReach: familyOf(model).hasCore ? halfWidth95() : reach, widening };
  errorsOfGroups.set(report, errors);
  return errors;
}
