// The saved form of a fit. docs/report.md describes it; fields may be added, but never changed or removed.
import { messageOf, type Check, type Finding } from '../../checking/findings';
import { CELL_SCORE } from '../../checking/witnesses/cell-score';
import type { FitReport, Model } from '../../fitting/fitted/fit-report';
import type { Frame } from '../../fitting/frame/frame';
import { isTransformed } from '../../model/data/transforms';
import { familyOf, type FamilyName } from '../../model/families/list';
import type { Label } from '../../model/labels/labels';
import { BASIC_STRUCTURES } from '../../model/mixture/structures';

export const FORMAT_VERSIONS = [1, 2, 3, 4, 5] as const;
const FIRST_FAMILIES: readonly FamilyName[] = ['gaussian', 'contaminated'];

type Kind = Pick<Model, 'family' | 'trim' | 'structure' | 'groups'>;

/** A report has the oldest format whose reader would give the same labels and suspects. */
export function formatVersionOf(
  report: Frame &
    Pick<Report, 'knownLabels' | 'learnt' | 'shown'> & {
      readonly models: readonly Kind[];
      readonly options: Pick<Report['options'], 'covariates'>;
    },
): Report['formatVersion'] {
  const { columns, powers, predictors, models, knownLabels, learnt = {} } = report;
  const isLater = ({ family, structure }: Kind): boolean =>
    !FIRST_FAMILIES.includes(family) || Object.values(structure).some((each) => !BASIC_STRUCTURES.includes(each));
  const blocks = models.at(report.shown)?.groups.flatMap(({ covariates, responses }) => [covariates, responses]);
  if (report.subjectColumn ?? columns.at(-1)?.distribution) return 5;
  if (blocks?.some(({ threshold }) => threshold?.scaleModel)) return 4;
  if (report.bends || report.options.covariates === 'shared') return 4;
  if (models.some((model) => model.trim ?? familyOf(model).isRegressionOnly)) return 3;
  if (powers || CELL_SCORE.name in learnt || columns.length === 0) return 3;
  return predictors || knownLabels || columns.some(isTransformed) || models.some(isLater) ? 2 : 1;
}

/** What the paper suggests removing. Good leverage rows make a line more certain, so they stay. */
export const HARMFUL_LABELS: readonly Label[] = ['outlier', 'bad leverage'];

export interface Report extends FitReport, Pick<Check, 'unchecked'> {
  readonly formatVersion: (typeof FORMAT_VERSIONS)[number];
  /** The sentence on the groups of the model on show, or why there are none. */
  readonly verdict: string;
  /** What the witnesses need in order to judge another file, beyond the models above. */
  readonly learnt?: Readonly<Record<string, unknown>>;
  /** The worst first. */
  readonly findings: readonly FindingReport[];
  readonly rows: readonly Row[];
}

export interface FindingReport
  extends Pick<Finding, 'line' | 'witness' | 'cause'>, Partial<Omit<SuspectReport, 'column'>> {
  /** The cells in doubt, the likeliest first. There are none for a whole row. */
  readonly columns: readonly string[];
  readonly message: string;
  /** A correction that the table proves. */
  readonly fix?: readonly CellChange[];
  /** One that is only possible, and is never to be made in bulk. */
  readonly suggestion?: readonly CellChange[];
}

interface CellChange {
  readonly column: string;
  readonly previous: string;
  readonly text: string;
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
  readonly slip?: string;
  readonly correction?: number;
}

/** A scored row. One that lacks a response has the further fields, and one that lacks all has no outlier probability. */
export interface ScoredRow extends Omit<Row, 'outlierProbability'> {
  readonly outlierProbability: number | null;
  /** Per response, the mean. The range from `low` to `high` holds 95% of new rows. */
  readonly expected?: number[];
  readonly low?: number[];
  readonly high?: number[];
  readonly groupProbabilities?: number[];
  /** Per group, what `expected` would be if the row were known to be in it. */
  readonly expectedByGroup?: number[][];
  readonly leverage?: boolean;
}

/** What scoring gives: the rows of a table, under a saved model. */
export interface ScoredRows extends Pick<
  Report,
  'formatVersion' | 'responses' | 'covariates' | 'rowCount' | 'skipped' | 'notes' | 'findings' | 'unchecked'
> {
  readonly model: Pick<Model, 'family' | 'trim' | 'k' | 'groups' | 'structure' | 'labelCounts'>;
  readonly rows: readonly ScoredRow[];
}

export function reportFinding(finding: Finding): FindingReport {
  const { line, cells, witness, cause, value, expected, low, high, slip, corrections } = finding;
  const [columns, correction] = [cells.map(({ column }) => column), corrections?.at(0)?.value];
  const numbers = { value, expected, low, high, correction: typeof correction === 'number' ? correction : undefined };
  const [fix, suggestion] = [finding.fix, finding.suggestion].map((edits) =>
    edits?.map(({ column, previous, text }) => ({ column, previous, text })),
  );
  return { line, columns, witness, message: messageOf(finding), cause, ...numbers, slip: slip?.name, fix, suggestion };
}
