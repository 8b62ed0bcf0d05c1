// The saved form of a fit. docs/report.md describes it; fields may be added, but never changed or removed.
import { isTransformed } from '../../model/data/transforms';
import type { FamilyName } from '../../model/families/list';
import type { Threshold } from '../../model/labels/flags';
import type { Label } from '../../model/labels/labels';
import type { Rows } from '../../model/maths/matrices';
import type { Role } from '../../model/mixture/specification';
import { BASIC_STRUCTURES, type Structure } from '../../model/mixture/structures';
import type { StartCounts } from '../../model/search/search-result';
import type { SlipKind } from '../../model/suspects/slips';
import type { SkippedRow } from '../../table/columns/table';
import type { Frame } from '../setup/frame';
import type { FitOptions } from '../setup/options';

export const FORMAT_VERSIONS = [1, 2] as const;
const FIRST_FAMILIES: readonly FamilyName[] = ['gaussian', 'contaminated'];

type Kind = Pick<Model, 'family' | 'structure'>;

/** A report keeps to format 1 unless a reader of that format would score it wrongly. */
export function formatVersionOf({
  columns,
  predictors,
  models,
  knownLabels,
}: Frame & Pick<ReportHead, 'knownLabels'> & { readonly models: readonly Kind[] }): ReportHead['formatVersion'] {
  const isLater = ({ family, structure }: Kind): boolean =>
    !FIRST_FAMILIES.includes(family) || Object.values(structure).some((each) => !BASIC_STRUCTURES.includes(each));
  return predictors || knownLabels || columns.some(isTransformed) || models.some(isLater) ? 2 : 1;
}

/** What the paper suggests removing. Good leverage rows make a line more certain, so they stay. */
export const HARMFUL_LABELS: readonly Label[] = ['outlier', 'bad leverage'];

export interface Report extends ReportHead {
  readonly rows: readonly Row[];
}

/** A report without its rows, which stay in typed arrays until they are written. */
export interface ReportHead extends Frame {
  readonly formatVersion: (typeof FORMAT_VERSIONS)[number];
  /** The column that names the rows. */
  readonly nameColumn?: string;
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
  readonly best: number;
  readonly shown: number;
}

export interface Model {
  readonly family: FamilyName;
  readonly k: number;
  readonly status: 'converged' | 'stopped' | 'degenerate' | 'failed';
  /** Why the status is not `converged`. */
  readonly reason?: string;
  readonly structure: Readonly<Partial<Record<Role, Structure>>>;
  readonly parameterCount: number;
  readonly logLikelihood: number | null;
  readonly bic: number | null;
  readonly icl: number | null;
  readonly aic: number | null;
  readonly iterations: number;
  readonly starts: StartCounts;
  /** Rows that the resistant fit and the highest maximum label differently. */
  readonly resistantChanges: number;
  /** Only a sound model labels rows. */
  readonly labelCounts?: Readonly<Record<Label, number>>;
  readonly comparison?: Comparison;
  /** What to be careful about when this model is the one shown. */
  readonly notes: readonly string[];
  readonly groups: readonly GroupReport[];
}

export interface GroupReport {
  readonly name?: string;
  /** What sets the group apart from the others. */
  readonly description?: string;
  readonly weight: number;
  readonly covariates: BlockReport & { readonly mean: number[] };
  readonly responses: BlockReport & {
    readonly coefficients: Rows;
    readonly standardErrors: Rows | null;
    readonly degreesOfFreedom?: number;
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

export interface Row {
  readonly line: number;
  readonly group: number;
  readonly label: Label;
  readonly groupProbability: number;
  readonly outlierProbability: number;
  readonly leverageProbability: number;
  /** A row with a higher one should be checked sooner. */
  readonly score: number;
  /** Only on a row that is worth checking. The likeliest cell is first. */
  readonly suspects?: readonly SuspectReport[];
  /** From the column that names the rows, on a row that has suspects. */
  readonly name?: string;
}

/** In the file's units. The range holds 95% of the values, given the row's other cells. */
export interface SuspectReport {
  readonly column: string;
  readonly value: number;
  readonly expected: number;
  readonly low: number;
  readonly high: number;
  readonly slip?: SlipKind;
  readonly correction?: number;
}

/** A scored row. One that lacks a response has the three further fields, and one that lacks all has no outlier probability. */
export interface ScoredRow extends Omit<Row, 'outlierProbability'> {
  readonly outlierProbability: number | null;
  readonly expected?: number[];
  readonly groupProbabilities?: number[];
  readonly leverage?: boolean;
}

/** What scoring gives: the rows of a table, under a saved model. */
export interface ScoredRows extends Pick<
  Report,
  'formatVersion' | 'responses' | 'covariates' | 'rowCount' | 'skipped' | 'notes'
> {
  readonly model: Pick<Model, 'family' | 'k' | 'groups' | 'structure' | 'labelCounts'>;
  readonly rows: readonly ScoredRow[];
}

export function isSound({ status }: Pick<Model, 'status'>): boolean {
  return status === 'converged' || status === 'stopped';
}

/** The report as it reads when one of its models is shown. */
export function showing(report: ReportHead, shown: number): ReportHead {
  return { ...report, shown, notes: [...report.models[shown].notes, ...report.notes] };
}
