// The models that compete for one dataset, and how they compare.
import type { Dataset } from '../../model/data/dataset';
import { FAMILY_NAMES, familyOf, type FamilyName } from '../../model/families/list';
import type { Degeneracy } from '../../model/kernel/likelihood';
import { penalty, type Criterion } from '../../model/mixture/criteria';
import { parameterCount, type Side, type Specification } from '../../model/mixture/specification';
import type { Solution } from '../../model/search/ecm';
import type { SearchSettings } from '../../model/search/search';
import type { StartCounts } from '../../model/search/search-result';
import type { FitOptions } from '../request/options';
import type { FitRunner } from './tasks';

/** One model's search, at whatever stage it has reached. */
export interface Candidate {
  readonly specification: Specification;
  readonly fit?: Solution;
  readonly degeneracy?: Degeneracy;
  readonly starts: StartCounts;
  /** It was given up, because it is too far behind to be chosen. */
  readonly abandoned: boolean;
  /** Its finish is under way. */
  readonly paused?: boolean;
  readonly resistantChanges: number;
  /** The design columns that earned no slope, and the parameters that it is not charged for. */
  readonly idle?: readonly number[];
  readonly spared?: number;
  /** With standardised columns. The change of units is the same for every model. */
  readonly criteria?: Readonly<Record<Criterion, number>>;
}

export interface Contest {
  readonly data: Dataset;
  readonly structures: readonly Side[][];
  readonly groupCounts: readonly number[];
  readonly options: FitOptions;
  readonly runner: FitRunner;
  /** Called as each search ends, with its provisional result. */
  readonly onSearched: (candidate: Candidate) => void;
  /** Gets the candidates of the first few k, if there are more to come. */
  readonly onFirst?: (candidates: readonly Candidate[]) => Promise<void>;
}

const STARTS = { fewest: 40, most: 300, timesRows: 12_000 };

/** The families that are asked for, and those nested in them, whose fits are their starts. */
export function searchedFamilies({ families }: FitOptions): FamilyName[] {
  return FAMILY_NAMES.filter((name) =>
    families.some((family) => name === family || name === familyOf({ family }).nested?.name),
  );
}

/** The nested family's likelihood is of the rows without their known labels, and then bounds nothing. */
export function boundFrom({ data }: Contest, nested: Candidate | undefined): Solution | undefined {
  return data.hasKnownLabels ? undefined : nested?.fit;
}

/** The log-likelihood at which a candidate would draw level with the leader of its family. */
export function targetFor(
  contest: Contest,
  { specification }: Pick<Candidate, 'specification'>,
  all: readonly Candidate[],
): number {
  const rivals = all.filter((other) => other.specification.family === specification.family);
  return Math.max(...rivals.map((rival) => penalisedLikelihood(contest, rival))) + charge(contest, specification);
}

/** Of a candidate that has been finished. */
export function criterionOf({ options }: Contest, { degeneracy, criteria }: Candidate): number {
  return degeneracy || !criteria ? -Infinity : criteria[options.criterion];
}

/** The log-likelihood, less what the criterion charges for the parameters. */
export function penalisedLikelihood(contest: Contest, { specification, fit, degeneracy }: Candidate): number {
  return fit && !degeneracy ? fit.logLikelihood - charge(contest, specification) : -Infinity;
}

function charge({ data, options }: Contest, specification: Specification): number {
  return penalty(options.criterion, parameterCount(specification), data.rows) / 2;
}

/** A small table has more local maxima that matter, and its starts cost little. */
export function settingsOf({
  data,
  options: { seed, starts, tolerance, maxIterations, highestMaximum },
}: Contest): SearchSettings {
  const affordable = Math.round(Math.min(STARTS.most, Math.max(STARTS.fewest, STARTS.timesRows / data.rows)));
  return { seed, starts: starts ?? affordable, tolerance, maxIterations, keepsSpuriousMaxima: highestMaximum };
}
