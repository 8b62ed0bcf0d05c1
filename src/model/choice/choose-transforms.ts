// Chooses every column's transform together, by the robust likelihood of one group with its Jacobian.
// A column's own skew would mislead: two groups look skewed, and a log breaks a sum.
import { doublesOf, indices, maxBy, sortedNumbers, sum } from '../../common/arrays';
import { createDataset, createDatasetToFit, type Dataset } from '../data/dataset';
import { levelled } from '../data/levels';
import { sampleDatasetRows, sampleRows } from '../data/sample';
import { profileColumn, standardise, type ColumnProfile } from '../data/scaling';
import {
  isImpossible,
  isTransformed,
  logJacobian,
  transformationOf,
  transformed,
  transformedValues,
  TRANSFORMS,
  withoutImpossible,
  type Transform,
  type Transformation,
} from '../data/transforms';
import { innerProduct } from '../maths/matrices';
import { parameterCount } from '../mixture/specification';
import { penalty } from '../mixture/criteria';
import { termPenalty } from '../mixture/term-selection';
import { quickMixtures } from './grouping';
import { choosingRows, fitOneGroup } from './one-group';

/** One column on one scale, over the sampled rows. Its values have been transformed, and its profile is of those. */
interface Candidate {
  readonly transform: Transform;
  readonly values: Float64Array;
  readonly profile: ColumnProfile;
  /** What it adds to the log-likelihood of its standardised values. */
  readonly offset: number;
  readonly charge: number;
}

interface Choice {
  readonly columns: readonly Candidate[];
  readonly score: number;
}

const MOST_SWEEPS = 3;
/** The chance of a slip that puts a value out of a transform's reach. */
const SLIP_RATE = 0.002;
/** A cell is wild beyond this many robust standard deviations, unless more than this share of its column is. */
const WILD = { distance: 8, share: 0.01 };
/** A column is weighed together with this many others, those that are most like it. */
const NEIGHBOURS = 8;

/** Beside a line that is shown, the file's own scale has the benefit of the doubt: a transform has to gain as much as this many terms. */
const TERMS_ON_SHOW = 5;
/** A line's scales are chosen with this many covariates, those that are most like its response. */
const LINE_COVARIATES = 3;

interface Situation {
  /** The last column is a response. */
  readonly hasLine?: boolean;
  /** They have levels of their own about that line. */
  readonly subjects?: Int32Array;
  /** What was chosen for the columns without those subjects. Only the line's are then chosen again. */
  readonly earlier?: readonly Transform[];
}

/** `given` has an entry per column, which is undefined where the transform is to be chosen. */
export function chooseTransforms(
  columns: readonly Float64Array[],
  given: readonly (Transform | undefined)[],
  { hasLine = false, subjects, earlier }: Situation = {},
): Transform[] {
  if (!given.includes(undefined)) return given.map((transform) => transform ?? 'none');
  const rows = rowsToChooseBy(columns, subjects);
  const sample = columns.map((values) => withoutWildCells(doublesOf(rows, (row) => values[row])));
  const options = columns.map((values, column) =>
    transformationsFor(values, given[column]).flatMap((transformation) =>
      candidateOf(sample[column], transformation, hasLine ? TERMS_ON_SHOW : 1),
    ),
  );
  const usable = options.filter((own) => own.length > 0);
  const neighbours = nearestColumns(usable.map((own) => own[own.length - 1]));
  const joint = earlier
    ? options.flatMap((own, column) => own.find(({ transform }) => transform === earlier[column]) ?? own.slice(0, 1))
    : jointChoice(usable, neighbours);
  const isLine = hasLine && usable.length > 1 && usable.at(-1) === options.at(-1);
  const line = [...(neighbours.at(-1) ?? []).slice(0, LINE_COVARIATES), usable.length - 1];
  const best = isLine
    ? withStraightestLine(joint, usable, line, subjects && Int32Array.from(rows, (row) => subjects[row]))
    : joint;
  return options.map((own, column) => given[column] ?? own.find((each) => best.includes(each))?.transform ?? 'none');
}

function rowsToChooseBy(columns: readonly Float64Array[], subjects?: Int32Array): number[] {
  const count = choosingRows(columns.length);
  if (!subjects) return sampleRows(columns, count);
  const unscaled = columns.map(() => ({ centre: 0, scale: 1 }));
  return sampleDatasetRows(createDataset(columns, unscaled, { subjects }), count);
}

function jointChoice(options: readonly Candidate[][], neighbours: readonly number[][]): readonly Candidate[] {
  const score = remembering(options.flat(), scoreOf);
  const starts = [0, -1].map((end) => options.flatMap((own) => own.at(end) ?? []));
  const ascents = starts.map((start) => coordinateAscent(start, options, neighbours, score));
  return withoutSkewOfGroups(maxBy(ascents, (ascent) => ascent.score)?.columns ?? [], options);
}

/** A mistake must not choose the scale. So the few cells that are wild on every scale count as gaps. */
function withoutWildCells(values: Float64Array): Float64Array {
  const profiles = transformationsFor(values, undefined).map((transformation) => profileColumn(values, transformation));
  const isWildOn = (profile: ColumnProfile, value: number): boolean =>
    isImpossible(value, profile) || Math.abs(standardise(transformed(value, profile), profile)) > WILD.distance;
  const wild = profiles.reduce(
    (rows, profile) => rows.filter((row) => isWildOn(profile, values[row])),
    indices(values.length),
  );
  return wild.length === 0 || wild.length > Math.max(1, WILD.share * values.length)
    ? values
    : values.map((value, row) => (wild.includes(row) ? NaN : value));
}

/** A column that is often negative has no natural zero, and so no natural transform. */
function transformationsFor(values: Float64Array, given: Transform | undefined): Transformation[] {
  if (given) return [transformationOf(values, given)];
  return transformationOf(values, 'sqrt').shift === undefined
    ? TRANSFORMS.map((transform) => transformationOf(values, transform))
    : [{}];
}

/** None when the sample holds too little of the column to go by. */
function candidateOf(sampled: Float64Array, transformation: Transformation, terms: number): Candidate[] {
  const values = withoutImpossible(sampled, transformation);
  const [present, possible] = [sampled, values].map((cells) => sortedNumbers(cells).length);
  const profile = possible > 2 && profileColumn(sampled, transformation);
  if (!profile || profile.distinctValues === 1) return [];
  const slips = present > possible ? (present - possible) * Math.log(SLIP_RATE / profileColumn(sampled).scale) : 0;
  const charge = isTransformed(transformation) ? termPenalty(terms, 1, present) : 0;
  const offset = logJacobian(values, transformation) - possible * Math.log(profile.scale) + slips - charge;
  const onScale = {
    values: transformedValues(values, transformation),
    profile: { ...profile, transform: undefined, shift: undefined },
  };
  return [{ transform: transformation.transform ?? 'none', ...onScale, offset, charge }];
}

/** Changes one column at a time, for as long as that gains. */
function coordinateAscent(
  start: readonly Candidate[],
  options: readonly Candidate[][],
  neighbours: readonly number[][],
  score: typeof scoreOf,
): Choice {
  const columns = [...start];
  const due = new Set(indices(columns.length));
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
    for (const [column, own] of options.entries()) {
      if (!due.delete(column) || own.length === 1) continue;
      const others = neighbours[column].map((other) => columns[other]);
      const best = maxBy(own, (candidate) => score([...others, candidate])) ?? own[0];
      if (best !== columns[column]) neighbours.forEach((near, other) => near.includes(column) && due.add(other));
      columns[column] = best;
    }
  }
  return { columns, score: score(columns) };
}

/** A few columns can look skewed together because they hold two groups. A transform that two groups do not need is dropped. */
function withoutSkewOfGroups(chosen: readonly Candidate[], options: readonly Candidate[][]): readonly Candidate[] {
  const plain = options.map(([first]) => first);
  if (chosen.length > NEIGHBOURS || chosen.every((candidate, column) => candidate === plain[column])) return chosen;
  const asTwo = (columns: readonly Candidate[]): number =>
    twoGroupScore(datasetFor(columns)) + sum(columns.map(({ offset, charge }) => offset + charge));
  const score = asTwo(plain);
  return score > asTwo(chosen) && score > scoreOf(chosen) + sum(chosen.map(({ charge }) => charge)) ? plain : chosen;
}

/**
 * Scales that make each column look Gaussian can bend a straight line. So those of the `line`, whose last column is its
 * response, are chosen again by the regression's likelihood (Box and Cox, 1964). A covariate changes only for a clear gain.
 */
function withStraightestLine(
  joint: readonly Candidate[],
  options: readonly Candidate[][],
  line: readonly number[],
  subjects?: Int32Array,
): Candidate[] {
  const own = line.map((column) => options[column]);
  const scoreBy = (fit: (data: Dataset, design: number) => number, columns: readonly Candidate[]): number => {
    const [response, ...covariates] = own
      .flatMap((some) => columns.filter((column) => some.includes(column)))
      .reverse();
    const whole = datasetFor([...covariates.map(withGapsAtCentre), response], subjects);
    const data = subjects ? levelled(whole).data : whole;
    const changes = covariates.filter((column) => !joint.includes(column)).length;
    return fit(data, covariates.length) + response.offset - termPenalty(changes, changes, data.rows);
  };
  const asOne = remembering(own.flat(), (columns) =>
    scoreBy((data, design) => fitOneGroup(data, design)?.logLikelihood ?? -Infinity, columns),
  );
  const [plain, logs] = [0, -1].map((end) => own.flatMap((some) => some.at(end) ?? []));
  const others = indices(own.length).map((column) => indices(own.length).filter((other) => other !== column));
  const ascents = [line.map((column) => joint[column]), plain, logs].map((start) =>
    coordinateAscent(start, own, others, asOne),
  );
  const { columns, score } = maxBy(ascents, (choice) => choice.score) ?? ascents[0];
  // Two straight lines can look like one with growing scatter, and two power laws like one line on other scales.
  const asTwo = (some: readonly Candidate[]): number => scoreBy(twoGroupScore, some);
  const rivals = [plain, logs].filter((rival) => columns.some((column) => !rival.includes(column)));
  const best = maxBy([columns, ...rivals], (some) => (some === columns ? Math.max(score, asTwo(some)) : asTwo(some)));
  return joint.map((candidate, column) => (best ?? columns)[line.indexOf(column)] ?? candidate);
}

function withGapsAtCentre({ values, ...rest }: Candidate): Candidate {
  return { ...rest, values: values.map((value) => (Number.isNaN(value) ? rest.profile.centre : value)) };
}

/** The log-likelihood of two groups, less BIC's penalty for the second. */
function twoGroupScore(data: Dataset, design?: number): number {
  const two = quickMixtures(data, 2, design).at(1);
  return two && !two.degeneracy
    ? two.logLikelihood - penalty('bic', parameterCount(two.specification) / 2, data.rows) / 2
    : -Infinity;
}

function datasetFor(columns: readonly Candidate[], subjects?: Int32Array): Dataset {
  const [values, profiles] = [columns.map((column) => column.values), columns.map((column) => column.profile)];
  return createDatasetToFit(values, profiles, { subjects });
}

function scoreOf(columns: readonly Candidate[]): number {
  const data = datasetFor(columns);
  const structure = data.rows > 2 * data.columns ? 'VVV' : 'VVI';
  return (fitOneGroup(data, 0, { structure })?.logLikelihood ?? -Infinity) + sum(columns.map(({ offset }) => offset));
}

/** The ascents meet the same few columns on the same scales again and again. */
function remembering(all: readonly Candidate[], measure: typeof scoreOf): typeof scoreOf {
  const known = new Map<string, number>();
  return (columns) => {
    const key = columns
      .map((column) => all.indexOf(column))
      .sort()
      .join();
    const score = known.get(key) ?? measure(columns);
    known.set(key, score);
    return score;
  };
}

/** Per column, the others with which it is most correlated. The values are bounded first, which makes that robust. */
function nearestColumns(columns: readonly Candidate[]): number[][] {
  const bounded = columns.map(({ values, profile }) =>
    doublesOf(values, (value) => Math.tanh(standardise(value, profile)) || 0),
  );
  const lengths = bounded.map((cells) => Math.sqrt(innerProduct(cells, cells)));
  return bounded.map((own, column) => {
    const likeness = bounded.map((other, at) => Math.abs(innerProduct(own, other)) / lengths[at]);
    return indices(columns.length)
      .filter((other) => other !== column)
      .sort((left, right) => likeness[right] - likeness[left])
      .slice(0, NEIGHBOURS);
  });
}
