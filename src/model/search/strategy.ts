// What differs between the searches of `fit`, `check` and the cell model. It is plain data, because it crosses threads.
import type { Dataset } from '../data/dataset';
import { familyOf } from '../families/list';
import { fewestGroupRows, type Specification } from '../mixture/specification';
import type { Stopping } from './ecm';
import type { Schedule } from './halving';

export interface Strategy {
  /** Seeded starts for each model, beside the deterministic ones. With none, nothing depends on the seed. */
  readonly randomStarts: number;
  /** Otherwise only the first family that labels rows is searched, and the others start from its solutions. */
  readonly searchesEveryFamily: boolean;
  readonly budget: Budget;
  /** A slope, a power or a block's contamination is kept only if it raises the criterion. */
  readonly selectsTerms: boolean;
  /** Every k is used, and not only the best. So none is searched on a filled copy, or given up for its cost. */
  readonly averagesModels: boolean;
}

/** It counts work and never time, so no result depends on the clock or the threads. */
export interface Budget {
  /** The rows of the first sample, if they are narrow and complete. */
  readonly rows: number;
  /** While its leaders cannot be told apart, the sample grows up to this. */
  readonly mostRows: number;
  /** The passes of the first short run. */
  readonly passes: number;
  /** Where one pass is more work than this, the runs are shorter in proportion. See `workOf`. */
  readonly work: number;
  /** Enough to tell maxima apart. Only the winner is taken further. */
  readonly tolerance: number;
  /** The local search ends after this many rounds without a gain. */
  readonly patience: number;
}

export const STRATEGIES = {
  fit: {
    randomStarts: 40,
    searchesEveryFamily: true,
    budget: { rows: 1000, mostRows: 16_000, passes: 7, work: Infinity, tolerance: 0.01, patience: 1 },
    selectsTerms: false,
    averagesModels: false,
  },
  check: {
    randomStarts: 0,
    searchesEveryFamily: false,
    budget: { rows: 2000, mostRows: 2000, passes: 5, work: 2e5, tolerance: 0.05, patience: 0 },
    selectsTerms: true,
    averagesModels: false,
  },
  // Nobody sees this model's groups, so any good maximum will do.
  cells: {
    randomStarts: 0,
    searchesEveryFamily: false,
    budget: { rows: 2000, mostRows: 2000, passes: 5, work: 1e5, tolerance: 0.05, patience: 0 },
    selectsTerms: true,
    averagesModels: true,
  },
} as const satisfies Record<string, Strategy>;

/** A row of this many columns costs no more than a narrower one. */
const FEW_COLUMNS = 6;
const FEWEST_PASSES = 2;
/** A run that is taken to its end gets at most this many times the passes of the first. */
const LONGEST_RUN = 15;
/** A sample that may grow starts with this many times the rows that its groups need. */
const HEADROOM = 8;
/** A table with fewer rows has more local maxima that matter, and gets more starts for the same work. */
const SMALL_TABLE = { rows: 300, mostMultiple: 7.5 };

/** Of one pass, in products of two cells. */
function workOf(data: Dataset, rows: number, { k }: Specification): number {
  return rows * k * FEW_COLUMNS ** 2 * widthOf(data);
}

/** How many times the work of a narrow, complete row one of these is. A gap doubles a row's width. */
export function widthOf({ columns, hasGaps }: Pick<Dataset, 'columns' | 'hasGaps'>): number {
  return (Math.max(1, columns / FEW_COLUMNS) * (hasGaps ? 2 : 1)) ** 2;
}

/** Whether the budget shortens this model's runs. */
export function isCostly(budget: Budget, data: Dataset, specification: Specification): boolean {
  const rows = Math.min(data.rows, firstSampleSize(budget, data, specification));
  return workOf(data, rows, specification) > budget.work;
}

/** Whether a model may be searched roughly, and left unfinished when it falls behind. */
export function mayBeHurried(strategy: Strategy, data: Dataset, specification: Specification): boolean {
  return !strategy.averagesModels && isCostly(strategy.budget, data, specification);
}

export function firstSampleSize({ rows, mostRows }: Budget, data: Dataset, { k, sides }: Specification): number {
  if (mostRows === rows) return rows / (1 + Number(data.hasGaps) + Number(data.columns > FEW_COLUMNS));
  const needed = Math.max(rows, HEADROOM * k * fewestGroupRows(sides));
  return data.rows > 2 * needed ? needed : data.rows;
}

export function scheduleFor(budget: Budget, sample: Dataset, specification: Specification, limit: Stopping): Schedule {
  const share = Math.min(1, budget.work / workOf(sample, sample.rows, specification));
  const passes = Math.max(FEWEST_PASSES, Math.round(share * budget.passes));
  return {
    passes,
    finalists: 2,
    tolerance: budget.tolerance * (budget.passes / passes) ** 2,
    maxIterations: Math.min(limit.maxIterations, LONGEST_RUN * passes),
  };
}

/** `asked` is the user's own number. */
export function randomStartsFor(strategy: Strategy, data: Dataset, model: Specification, asked?: number): number {
  const usual = strategy.randomStarts * Math.min(SMALL_TABLE.mostMultiple, Math.max(1, SMALL_TABLE.rows / data.rows));
  // A trimmed likelihood has a maximum for many a choice of rows, and each run is short.
  if (model.trim) return 4 * (asked ?? usual);
  // On a wide table a family's starts cost most, and add least to the one that its nested family gives it.
  return (asked ?? usual) / (data.columns >= 2 * FEW_COLUMNS && familyOf(model).nested ? 3 : 1);
}
