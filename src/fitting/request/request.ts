import { GAUSSIAN } from '../../model/families/gaussian';
import {
  OPTION_KEYS,
  OPTIONS,
  parseOptions,
  READING_KEYS,
  type FitOptions,
  type OptionKey,
  type Options,
} from './options';

export interface ColumnChoice {
  readonly responses: readonly string[];
  /** One that holds text is a category. */
  readonly covariates: readonly string[];
  /** Covariates whose values are levels, although they may look like numbers. */
  readonly categorical?: readonly string[];
  /** Columns whose effects are the same in every group, and are taken out first. One that holds text has levels. */
  readonly allowFor?: readonly string[];
  /** The same, for levels that may look like numbers. */
  readonly allowForLevels?: readonly string[];
}

export type CommandName = 'fit' | 'check';

/** What to fit. Each column is given by its name or its 1-based position. */
export interface Request<Given = Options> extends ColumnChoice {
  /** It is `fit` when absent. */
  readonly command?: CommandName;
  /** Columns that the user did not ask for. Any of them that stands in the way of a fit is left out. */
  readonly dispensable?: readonly string[];
  /** It names every column to fit, so `check` fills no list that is empty. */
  readonly isComplete?: boolean;
  /** Every column is checked, whichever are fitted. */
  readonly checkAll?: boolean;
  /** A column whose rows with one value are in one group. Unless it is `none`, `check` looks for one by itself. */
  readonly subject?: string;
  /** A column that gives a count's exposure, such as its years at risk. */
  readonly offset?: string;
  /** A column that gives the group of the rows in which it is filled. */
  readonly known?: string;
  /** A column that gives the label of the rows in which it is filled. */
  readonly knownLabels?: string;
  /** A column with which the fitted groups are compared. */
  readonly compare?: string;
  readonly options: Given;
}

const SHARED_DEFAULTS = parseOptions(
  Object.fromEntries(OPTION_KEYS.map((key) => [key, OPTIONS[key].fallback])),
) as FitOptions;

const OF_FIT: FitOptions = {
  ...SHARED_DEFAULTS,
  k: { least: 1, most: 5 },
  covariates: 'random',
  degree: 1,
  slopes: 'all',
  yDistribution: 'gaussian',
  xCovariance: 'VVV',
  yCovariance: 'VVV',
  leastTypicalShare: 0.5,
  transform: { others: 'none', columns: [] },
  missing: 'skip',
  tolerance: 1e-5,
  maxIterations: 5000,
};
const OF_CELLS: FitOptions = { ...OF_FIT, transform: { others: 'auto', columns: [] }, missing: 'use' };

/** For the fit that each command shows, and for the model by which `check` judges cells. */
export const DEFAULTS: Readonly<Record<CommandName | 'cells', FitOptions>> = {
  fit: OF_FIT,
  cells: OF_CELLS,
  check: {
    ...OF_CELLS,
    degree: 'auto',
    yDistribution: 'auto',
    xCovariance: 'auto',
    yCovariance: 'auto',
    leastTypicalShare: 0.9,
    tolerance: 0.01,
    maxIterations: 300,
  },
};

/** The options that a report records: all but those for reading the file. Trimming has defaults of its own. */
export function withDefaults(options: Options, defaults: FitOptions): FitOptions {
  const own = Object.entries(options).filter(([key]) => !READING_KEYS.includes(key as OptionKey));
  const all = { ...defaults, ...Object.fromEntries(own), transform: { ...defaults.transform, ...options.transform } };
  if (!all.trim) return all;
  const families = all.families.join() === defaults.families.join() ? [GAUSSIAN.name] : all.families;
  return { ...all, families, missing: options.missing ?? 'skip' };
}

export const NO_SUBJECT = 'none';

export function namedSubject({ subject }: Pick<Request, 'subject'>): string | undefined {
  return subject === NO_SUBJECT ? undefined : subject;
}

/** Every column that is fitted. */
export function chosenColumns(choice: ColumnChoice): string[] {
  return [...choice.covariates, ...choice.responses, ...predictorColumns(choice)];
}

export function predictorColumns({ categorical = [], allowForLevels = [], allowFor = [] }: ColumnChoice): string[] {
  return [...categorical, ...allowForLevels, ...allowFor];
}

/** The columns that are named for another purpose than to fit them. */
export function auxiliaryColumns(request: Request): string[] {
  const { offset, known, knownLabels, compare } = request;
  return [namedSubject(request), offset, known, knownLabels, compare].flatMap((column) => column ?? []);
}

/** What a column is in a fit. */
export const USES = ['responses', 'covariates', 'categorical', 'allowForLevels', 'allowFor'] as const;
export type Use = (typeof USES)[number];

export function useOf(choice: ColumnChoice, reference: string): Use | undefined {
  return USES.find((use) => choice[use]?.includes(reference));
}

/** `references` gives the order. */
export function choiceOf(
  references: readonly string[],
  use: (reference: string) => Use | undefined,
): Required<ColumnChoice> {
  const lists = USES.map((wanted) => [wanted, references.filter((reference) => use(reference) === wanted)]);
  return Object.fromEntries(lists) as Record<Use, string[]>;
}

/** The columns of a request, and nothing else of it. */
export function columnsOf(choice: ColumnChoice): Required<ColumnChoice> {
  return Object.fromEntries(USES.map((use) => [use, choice[use] ?? []])) as Record<Use, string[]>;
}
