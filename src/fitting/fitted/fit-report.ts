// A fit in the file's own units, as plain data. It is part of the saved report: fields may be added, but never changed or removed.
import { positionsOfEach } from '../../common/arrays';
import type { DistributionName } from '../../model/distributions/list';
import type { FamilyName } from '../../model/families/list';
import type { Threshold } from '../../model/labels/flags';
import { countGroups, type Label, type Labelling } from '../../model/labels/labels';
import type { Rows } from '../../model/maths/matrices';
import type { Role } from '../../model/mixture/specification';
import type { Structure } from '../../model/mixture/structures';
import type { StartCounts } from '../../model/search/solution';
import type { SkippedRow } from '../../table/columns/table';
import type { Subjects } from '../columns/subjects';
import type { Frame } from '../frame/frame';
import type { FitOptions } from '../request/options';

export interface FitReport extends Frame {
  /** The column that names the rows. */
  readonly nameColumn?: string;
  /** Why there are no models, if there are none. Look here before using `best` or `shown`. */
  readonly unfitted?: string;
  /** What was chosen, allowed for and left out. */
  readonly choices: readonly string[];
  readonly known?: { readonly column: string; readonly groups: readonly string[] };
  /** The column that fixed some rows' labels. */
  readonly knownLabels?: string;
  readonly options: FitOptions;
  readonly rowCount: number;
  readonly skipped: readonly SkippedRow[];
  /** The lines of gross errors that are labelled, but are in no estimate or likelihood. */
  readonly setAside: readonly number[];
  readonly notes: readonly string[];
  readonly models: readonly Model[];
  /** Both are indices into `models`. A saved report that is `unfitted` has null for them. */
  readonly best: number;
  readonly shown: number;
}

export interface Model {
  readonly family: FamilyName;
  /** The share of the rows that its likelihood and criteria leave out. */
  readonly trim?: number;
  /** That of its response, unless that is a measurement. */
  readonly distribution?: DistributionName;
  /** Its components. */
  readonly k: number;
  /** The groups that they make, once those that nothing parts are joined. Only a sound model has it. */
  readonly distinctGroups?: number;
  /** Another number of groups that the table shows almost as well. Only the model that `check` chose has it. */
  readonly closeRival?: number;
  readonly status: 'converged' | 'stopped' | 'degenerate' | 'failed';
  /** Why the status is not `converged`. */
  readonly reason?: string;
  readonly structure: Readonly<Partial<Record<Role, Structure>>>;
  /** Its groups have one and the same block of covariates. */
  readonly sharedCovariates?: boolean;
  readonly parameterCount: number;
  readonly logLikelihood: number | null;
  readonly bic: number | null;
  readonly icl: number | null;
  readonly aic: number | null;
  readonly iterations: number;
  readonly starts: StartCounts;
  /** Rows that the resistant fit and the highest maximum label differently. */
  readonly resistantChanges: number;
  /** The covariates and powers that earned no slope, by their places among the slopes. */
  readonly withoutSlope?: readonly number[];
  /** The columns that show it best: among the covariates, and among the responses if there are any. */
  readonly plotted?: { readonly x: number; readonly y: number };
  /** Only a sound model labels rows. */
  readonly labelCounts?: Readonly<Record<Label, number>>;
  readonly comparison?: Comparison;
  /** What to be careful about when this model is the one shown. */
  readonly notes: readonly string[];
  readonly groups: readonly GroupReport[];
}

export interface GroupReport {
  readonly name?: string;
  /** The level of a category whose rows are nearly the group's. */
  readonly level?: { readonly column: string; readonly name: string };
  /** What sets the group apart from the others. */
  readonly description?: string;
  /** Its line, in words. */
  readonly trend?: string;
  /** How its line differs from the first group's. Only the group that the verdict tells of has it. */
  readonly difference?: string;
  /** A number that the group has in every model of the fit. */
  readonly colour?: number;
  readonly weight: number;
  /** The rows of which it is the likeliest group, in a sound model. */
  readonly rows?: number;
  /** Likewise its subjects, where the groups are of subjects. Its weight is then a share of those. */
  readonly subjects?: number;
  readonly covariates: BlockReport & { readonly mean: number[] };
  readonly responses: BlockReport & {
    readonly distribution?: DistributionName | 'gaussian';
    /** Of a negative binomial, as in R: the variance is μ + μ² / θ. */
    readonly theta?: number;
    readonly coefficients: Rows;
    readonly standardErrors: Rows | null;
    readonly degreesOfFreedom?: number;
    /** Per response, what turns the line's median into a mean (Duan, 1983): a factor under a log, an amount under a root, and else 0. */
    readonly smearing?: readonly number[];
    /** Per response, the standard deviation of the subjects' levels, where they have them. The intercept is their mean. */
    readonly levelSpread?: readonly number[];
    /** Per response, the one value that nearly all its typical rows have, or null. */
    readonly constant?: readonly (number | null)[];
  };
}

export interface BlockReport {
  readonly covariance: Rows;
  readonly alpha: number;
  readonly eta: number;
  /** A t model's degrees of freedom. */
  readonly nu?: number;
  readonly threshold?: Threshold;
}

export interface Comparison {
  readonly column: string;
  readonly categories: readonly string[];
  /** A row per category, and a column per group. */
  readonly counts: Rows;
  readonly misclassified: number;
  readonly misclassificationRate: number;
  readonly adjustedRandIndex: number;
}

export function isSound({ status }: Pick<Model, 'status'>): boolean {
  return status === 'converged' || status === 'stopped';
}

/** The report as it reads when one of its models is shown. */
export function showing(report: FitReport, shown: number): FitReport {
  return { ...report, shown, notes: [...(report.models.at(shown)?.notes ?? []), ...report.notes] };
}

/** The groups, with their sizes in a table. */
export function withSizes(
  groups: readonly GroupReport[],
  labelling: Labelling,
  subjects: Subjects | undefined,
): GroupReport[] {
  const rows = countGroups(labelling.groups, groups.length);
  const firsts = subjects && Int8Array.from(positionsOfEach(subjects.ofRow), ([first]) => labelling.groups[first]);
  const counts = firsts && countGroups(firsts, groups.length);
  return groups.map((group, at) => ({ ...group, rows: rows[at], subjects: counts?.[at] }));
}
