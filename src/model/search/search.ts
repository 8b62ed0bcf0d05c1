// The search for one model's highest sound maximum, in parts that can run in parallel.
import type { Dataset } from '../data/dataset';
import { FAMILY_NAMES, familyOf } from '../families/list';
import { Likelihood, type Update } from '../kernel/likelihood';
import { seededRandom, type Random } from '../maths/random';
import { constrain } from '../mixture/parameters';
import type { Specification } from '../mixture/specification';
import { bestFirst, runEcm, startAt, type Solution, type Stopping } from './ecm';
import { withoutSpuriousCores } from './spurious-maxima';
import { startsFromNested, startsFromSmaller, startsWithOtherTails } from './derived-starts';
import { freshStarts } from './fresh-starts';
import { bestOf, isSameMaximum, isSettled, SAME_MAXIMUM, searchResult, type SearchPart } from './search-result';
import { mergeRaces, race, type Race } from './race';
import { evenSample, isSampled, sampleWithMisfits } from './samples';
import { onLargerSamples } from './deepen';

export interface SearchSettings extends Stopping {
  readonly seed: number;
  /** The most starts for a model: half of them fresh, and half from the fit with one group fewer. */
  readonly starts: number;
  /** Seek the highest maximum, even if it holds a chance core. */
  readonly keepsSpuriousMaxima: boolean;
}

export interface Problem {
  readonly data: Dataset;
  readonly specification: Specification;
  readonly settings: SearchSettings;
}

export interface Neighbours {
  /** The fit of this family with one group fewer. */
  readonly smaller?: Solution;
  /** The nested family's fit with as many groups. */
  readonly nested?: Solution;
  /** The last group to be added did not pay for itself, so this one is unlikely to, and gets fewer starts. */
  readonly isUnpromising?: boolean;
  /** The log-likelihood at which it would draw level with the best smaller model of its family. */
  readonly target?: number;
}

/** Enough to tell maxima apart. Only the winner is taken further. */
const RACE_TOLERANCE = 1e-3;
/** A sample only has to point the way. */
const SAMPLE_STOPPING: Stopping = { tolerance: 1e-2, maxIterations: 100 };
const WINNERS_PER_SAMPLE = 2;
/**
 * Two passes take out a sample's noise. Where groups overlap it takes more to show where a climb leads, and while
 * they gain much they are spent on the Gaussian family, whose passes cost least and whose fit the others start from.
 */
const TRIAL = { passes: 2, gaussianPasses: 8, tolerance: 1 };
/** With more groups a fresh start seldom places them all, and the effort is better spent on derived ones. */
const MOST_GROUPS_FOUND_AFRESH = 3;
const UNPROMISING_DIVISOR = 3;

/** A trimmed likelihood has a maximum for many a choice of rows, and each climb is short. */
const TRIMMED_MULTIPLE = 4;
const WIDE = { columns: 12, divisor: 3 };
/** No polish closes a gap like this. The winner is still rid of its chance cores when it is finished. */
const FAR_BEHIND = 100;
const MOST_MAXIMA_MENDED = 8;

/** Races the starts that need no other fit. */
export function explore(problem: Problem): Race {
  const { likelihood, stopping } = rowsToSearch(problem);
  const { specification } = problem;
  const count = Math.ceil(startsFor(problem) / (specification.k > MOST_GROUPS_FOUND_AFRESH ? 6 : 2));
  return race(likelihood, freshStarts(likelihood, count, randomFor(problem, 0)), stopping);
}

/** Races the starts that come from neighbouring fits, and picks the winner over all the rows. */
export function refine(problem: Problem & Neighbours & { readonly explored: Race }): SearchPart {
  const { data, settings, smaller, nested, explored } = problem;
  const { likelihood, stopping } = rowsToSearch(problem);
  const sampled = likelihood.data !== data;
  const derived = [
    ...(smaller
      ? startsFromSmaller(likelihood, smaller.parameters, derivedStartsFor(problem), randomFor(problem, 1))
      : []),
    ...(nested ? startsFromNested(likelihood, nested.parameters) : []),
  ];
  const merged = mergeRaces(explored, race(likelihood, derived, stopping));
  const isFarBehind =
    !sampled && (merged.finished.at(0)?.logLikelihood ?? Infinity) < (problem.target ?? -Infinity) - FAR_BEHIND;
  const varied = problem.isUnpromising || isFarBehind ? merged : varyTails(likelihood, merged, stopping);
  const main = settings.keepsSpuriousMaxima || isFarBehind ? varied : withSoundLeader(likelihood, varied, stopping);
  if (!sampled) return polished(likelihood, main, settings);
  // The Gaussian family's passes cost least, and the others start from its fit. A wide table's sample is large already.
  const isOpen =
    !familyOf(problem.specification).labelsRows &&
    data.columns < WIDE.columns &&
    !isSettled(searchResult([{ race: main, best: leaderOf(main) }]).starts);
  const leader =
    smaller &&
    isOpen &&
    onLargerSamples(data, likelihood, main, settings.seed, (larger) =>
      startsFromSmaller(larger, smaller.parameters, 4 * derivedStartsFor(problem), randomFor(problem, 3)),
    );
  if (!leader) return triedOnEveryRow(problem, main);
  // The counts of starts are those of the first race, whose winner stands for the one that came of it.
  const { best } = triedOnEveryRow(problem, { ...main, finished: [leader] });
  return { race: main, best: best && { winner: main.finished[0], fit: best.fit } };
}

function leaderOf({ finished }: Race): SearchPart['best'] {
  return finished.length > 0 ? { winner: finished[0], fit: finished[0] } : undefined;
}

/** For a table that is sampled. Races starts from the smaller fit on the rows that it explains worst. */
export function seekRareGroup(problem: Problem & Neighbours & { readonly smaller: Solution }): SearchPart {
  const { data, specification, settings, smaller } = problem;
  const parent = new Likelihood({ ...specification, k: specification.k - 1 }, data);
  const likelihood = new Likelihood(specification, sampleWithMisfits(parent, smaller.parameters, settings.seed));
  const starts = startsFromSmaller(likelihood, smaller.parameters, derivedStartsFor(problem), randomFor(problem, 2));
  return triedOnEveryRow(problem, race(likelihood, starts, SAMPLE_STOPPING));
}

/** The nested family's fit is one of this family too, so this family's result is never the lower. */
export function noWorseThanNested(
  specification: Specification,
  own: Solution | undefined,
  nested: Solution | undefined,
): Solution | undefined {
  if (!nested || (own && bestFirst(own, nested) <= 0)) return own;
  return {
    ...nested,
    parameters: constrain(specification, nested.parameters.slice()),
    stride: undefined,
    evidence: undefined,
  };
}

/** On a wide table a family's starts cost most, and add least to the one that its nested family's search gives it. */
function startsFor({ data, specification, settings }: Problem): number {
  if (specification.trim) return TRIMMED_MULTIPLE * settings.starts;
  return settings.starts / (data.columns >= WIDE.columns && familyOf(specification).nested ? WIDE.divisor : 1);
}

/** A table that is sampled has two races of them. */
function derivedStartsFor(problem: Problem & Neighbours): number {
  const share = isSampled(problem.data, problem.specification) ? 1 / 4 : 1 / 2;
  return Math.floor((share * startsFor(problem)) / (problem.isUnpromising ? UNPROMISING_DIVISOR : 1));
}

function rowsToSearch({ data, specification, settings }: Problem): { likelihood: Likelihood; stopping: Stopping } {
  if (isSampled(data, specification))
    return { likelihood: evenSample(data, specification, settings.seed), stopping: SAMPLE_STOPPING };
  const tolerance = Math.max(settings.tolerance, RACE_TOLERANCE);
  return { likelihood: new Likelihood(specification, data), stopping: { ...settings, tolerance } };
}

function polished(likelihood: Likelihood, result: Race, stopping: Stopping): SearchPart {
  for (const winner of result.finished.filter(({ degeneracy }) => !degeneracy)) {
    const fit = runEcm(likelihood, { ...winner, converged: false }, stopping);
    if (!fit.degeneracy) return { race: result, best: { winner, fit } };
  }
  const flawed = result.finished.find(({ degeneracy }) => degeneracy);
  return { race: result, best: flawed && { winner: flawed, fit: flawed } };
}

/** The leaders of a race on a sample are compared on all the rows. */
function triedOnEveryRow({ data, specification, settings }: Problem, result: Race): SearchPart {
  const everyRow = new Likelihood(specification, data);
  const passes = familyOf(specification).labelsRows ? TRIAL.passes : TRIAL.gaussianPasses;
  const stopping = { ...settings, tolerance: TRIAL.tolerance };
  const trials = distinct(result.finished)
    .slice(0, WINNERS_PER_SAMPLE)
    .map((winner) => {
      const fit = runEcm(everyRow, startAt(winner.parameters, winner.restraints), stopping, passes);
      return { winner, fit: { ...fit, converged: false } };
    });
  return { race: result, best: bestOf(trials) };
}

function varyTails(likelihood: Likelihood, sofar: Race, stopping: Stopping): Race {
  const leader = sofar.finished.at(0);
  if (!leader || leader.degeneracy) return sofar;
  const starts: Update[] = startsWithOtherTails(likelihood, leader.parameters);
  // These polish the leader and are no independent test of it, so only an improvement counts.
  const better = race(likelihood, starts, stopping).finished.at(0);
  if (!better || better.degeneracy || better.logLikelihood < leader.logLikelihood + SAME_MAXIMUM) return sofar;
  return varyTails(likelihood, mergeRaces(sofar, { tried: 1, finished: [better], flaws: [] }), stopping);
}

/**
 * Rids the leaders of their chance cores, one maximum after another, until one leads without any.
 * A maximum that is not reached in this way is dropped.
 */
function withSoundLeader(likelihood: Likelihood, sofar: Race, stopping: Stopping): Race {
  const sound: Solution[] = [];
  let waiting = sofar.finished;
  for (let turn = 0; turn < MOST_MAXIMA_MENDED && waiting.length > 0; turn++) {
    const [leader] = waiting;
    if (sound.some((fit) => bestFirst(fit, leader) <= 0)) break;
    const mended = withoutSpuriousCores(likelihood, leader, stopping);
    sound.push(...waiting.filter((fit) => isSameMaximum(fit, leader)).map(() => mended));
    waiting = waiting.slice(1).filter((fit) => !isSameMaximum(fit, leader));
  }
  const best = sound.sort(bestFirst).at(0);
  return {
    ...sofar,
    finished: [...sound, ...waiting.filter((fit) => best && bestFirst(best, fit) <= 0)].sort(bestFirst),
  };
}

function distinct(fits: readonly Solution[]): Solution[] {
  return fits.filter((fit, index) => index === 0 || !isSameMaximum(fit, fits[index - 1]));
}

function randomFor({ specification, settings }: Problem, part: number): Random {
  return seededRandom(settings.seed, FAMILY_NAMES.indexOf(specification.family), specification.k, part);
}
