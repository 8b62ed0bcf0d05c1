import type { Transform } from '../../model/data/transforms';
import { OPTIONS, type OptionTexts } from './options';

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

/** What to fit. Each column is given by its name or its 1-based position. */
export interface Request extends ColumnChoice {
  /** Whose defaults apply. It is `fit` when absent. */
  readonly command?: 'fit' | 'check';
  /** The columns that were proposed and merely accepted. Any of them that stands in the way of a fit is left out. */
  readonly suggested?: readonly string[];
  /** It names every column to fit, so `check` fills no list that is empty. */
  readonly isComplete?: boolean;
  /** A column that gives the group of the rows in which it is filled. */
  readonly known?: string;
  /** A column that gives the label of the rows in which it is filled. */
  readonly knownLabels?: string;
  /** A column with which the fitted groups are compared. */
  readonly compare?: string;
  readonly options: OptionTexts;
}

const DEFAULTS = { fit: { transform: 'none', missing: 'skip' }, check: { transform: 'auto', missing: 'use' } };

/** The options, with the command's defaults for those that the two commands differ in. */
export function optionTextsOf({ command = 'fit', options }: Pick<Request, 'command' | 'options'>): OptionTexts {
  const { transform, missing } = DEFAULTS[command];
  const given = options.transform?.trim() ?? '';
  const isWhole = /^(?:auto|none)(?:,|$)/i.test(given);
  return {
    ...options,
    transform: isWhole ? given : [transform, given].filter(Boolean).join(),
    missing: options.missing?.trim() || missing,
  };
}

/** Every column that is fitted. */
export function chosenColumns(choice: ColumnChoice): string[] {
  return [...choice.covariates, ...choice.responses, ...predictorColumns(choice)];
}

export function predictorColumns({ categorical = [], allowForLevels = [], allowFor = [] }: ColumnChoice): string[] {
  return [...categorical, ...allowForLevels, ...allowFor];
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

/** The transforms that a request's options name, by column. Text that cannot be parsed names none. */
export function namedTransforms({ options }: Pick<Request, 'options'>): Map<string, Transform> {
  const columns = OPTIONS.transform.parse(options.transform || 'none')?.columns ?? [];
  return new Map(columns.map(({ column, transform }) => [column, transform]));
}

/** The request, with these transforms in place of those that it named. Those of columns that it does not fit are dropped. */
export function withTransforms(request: Request, transforms: ReadonlyMap<string, Transform>): Request {
  const others = /^(?:auto|none)(?=,|$)/i.exec(request.options.transform ?? '') ?? [];
  const named = [...request.covariates, ...request.responses].flatMap((column) =>
    transforms.has(column) ? `${column}=${transforms.get(column) ?? ''}` : [],
  );
  const { transform: before, ...options } = request.options;
  const transform = [...others, ...named].join();
  return before || transform ? { ...request, options: transform ? { ...options, transform } : options } : request;
}

/** The columns of a request, and nothing else of it. */
export function columnsOf(choice: ColumnChoice): Required<ColumnChoice> {
  return Object.fromEntries(USES.map((use) => [use, choice[use] ?? []])) as Record<Use, string[]>;
}
