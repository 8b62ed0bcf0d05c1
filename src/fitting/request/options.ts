// Every option, defined once for the command line, the settings and the panel.
// Each edge turns what it was given into typed values here, once.
import { InputError } from '../../common/input-error';
import { listed, quote } from '../../common/words';
import { DISTRIBUTION_NAMES, distributionOf, type DistributionName } from '../../model/distributions/list';
import { FAMILY_NAMES, type FamilyName } from '../../model/families/list';
import { LABEL_RULES, type LabelRule } from '../../model/labels/labels';
import { CRITERIA, type Criterion } from '../../model/mixture/criteria';
import type { Structure } from '../../model/mixture/structures';
import { DECIMAL_MARKS } from '../../table/columns/table';
import { DELIMITERS, type DelimiterName, type ReadingOptions } from '../../table/csv/dialect';
import {
  COVARIANCE,
  DEGREE,
  FAMILY_LIST,
  GROUP_RANGE,
  MISSING_CODES,
  numberWhere,
  oneOf,
  SWITCH,
  TRANSFORM_LIST,
  wholeNumberIn,
  type Grammar,
  type MissingCode,
  type TransformChoice,
} from './grammars';

export const COVARIATE_MODELS = ['random', 'shared', 'fixed'] as const;
export const GAP_RULES = ['skip', 'use'] as const;
export type GapRule = (typeof GAP_RULES)[number];

export interface FitOptions {
  readonly k: { readonly least: number; readonly most: number };
  readonly criterion: Criterion;
  readonly labels: LabelRule;
  readonly resistant: boolean;
  readonly highestMaximum: boolean;
  readonly covariates: (typeof COVARIATE_MODELS)[number];
  readonly degree: number | 'auto';
  readonly slopes: 'all' | 'few';
  readonly parallel: boolean;
  readonly subjectLevels?: boolean;
  readonly yDistribution?: DistributionName | 'gaussian' | 'auto';
  readonly families: readonly FamilyName[];
  readonly trim?: number;
  readonly xCovariance: Structure | 'auto' | 'all';
  readonly yCovariance: Structure | 'auto' | 'all';
  readonly leastTypicalShare: number;
  readonly fixedTypicalShare?: number;
  readonly maxInflation?: number;
  readonly transform: TransformChoice;
  readonly missing: GapRule;
  readonly missingCodes: 'auto' | readonly MissingCode[];
  readonly seed: number;
  readonly starts?: number;
  readonly tolerance: number;
  readonly maxIterations: number;
}

/** The options that were set. */
export type Options = Partial<FitOptions> & ReadingOptions;
export type OptionKey = keyof Options;
/** As flags, settings and the panel's form have them. An option that is absent or empty has its default. */
export type OptionTexts = Readonly<Partial<Record<OptionKey, string>>>;

export interface OptionDefinition<T = unknown> extends Grammar<T> {
  readonly title: string;
  readonly help: string;
  /** The default of both commands, as text. */
  readonly fallback?: string;
}

const SHARE = numberWhere('a number above 0 and below 1', (value) => value > 0 && value < 1);

export const OPTIONS: { readonly [Key in OptionKey]-?: OptionDefinition<NonNullable<Options[Key]>> } = {
  k: {
    ...GROUP_RANGE,
    title: 'Numbers of groups (k)',
    help: 'the numbers of groups to compare (default 1-5; check goes on while it finds more)',
  },
  criterion: { ...oneOf(CRITERIA), fallback: 'bic', title: 'Criterion', help: 'how the best model is chosen' },
  labels: {
    ...oneOf(LABEL_RULES),
    fallback: 'evidence',
    title: 'Label rule',
    help: "evidence raises few false alarms; posterior is the paper's rule",
  },
  resistant: {
    ...SWITCH,
    fallback: 'false',
    title: 'Resistant fit',
    help: 'restart with no weight on leverage rows, to show up masking',
  },
  highestMaximum: {
    ...SWITCH,
    fallback: 'false',
    title: 'Highest maximum',
    help: 'keep the highest likelihood, even if it rests on rows that line up by chance',
  },
  covariates: {
    ...oneOf(COVARIATE_MODELS),
    title: 'Covariates',
    help: 'shared gives all groups one distribution; fixed models none, and finds no leverage (fit: random; check compares random and shared)',
  },
  degree: {
    ...DEGREE,
    title: 'Degree',
    help: 'the highest power of a covariate in a line, or auto for a spline where one is needed (check: auto; fit: 1)',
  },
  slopes: {
    ...oneOf(['all', 'few']),
    title: 'Slopes',
    help: 'with few, check keeps only the slopes that explain much (default: few, unless --x is given)',
  },
  parallel: {
    ...SWITCH,
    fallback: 'false',
    title: 'Parallel lines',
    help: 'give all groups the same slopes, and intercepts of their own',
  },
  subjectLevels: {
    ...SWITCH,
    title: 'Subject levels',
    help: 'give each subject an intercept of its own (fit: off; check decides)',
  },
  yDistribution: {
    ...oneOf(['gaussian', ...DISTRIBUTION_NAMES, 'auto']),
    title: 'Distribution of the response',
    help: 'for a count, or for yes and no (check: auto; fit: gaussian)',
  },
  families: {
    ...FAMILY_LIST,
    fallback: 'gaussian,contaminated',
    title: 'Families',
    help: `which of ${listed(FAMILY_NAMES)} to compare`,
  },
  trim: {
    ...numberWhere('a share above 0 and at most 0.5', (value) => value > 0 && value <= 0.5),
    title: 'Trimmed share',
    help: 'fit the Gaussian family without this share of the rows, the least likely',
  },
  xCovariance: {
    ...COVARIANCE,
    title: 'Covariance of covariates',
    help: "one of mclust's 14 names, factors:Q, auto or all (check: auto; fit: VVV)",
  },
  yCovariance: {
    ...COVARIANCE,
    title: 'Covariance of responses',
    help: 'the same, for the residuals of the responses',
  },
  leastTypicalShare: {
    ...SHARE,
    title: 'Least typical share',
    help: "the least share of a group's rows that are typical (check: 0.9; fit: 0.5)",
  },
  fixedTypicalShare: {
    ...SHARE,
    title: 'Fixed typical share',
    help: 'fix that share instead of estimating it',
  },
  maxInflation: {
    ...numberWhere('a number above 1', (value) => value > 1),
    title: 'Cap on inflation (η)',
    help: 'cap the variance ratio of atypical rows; the paper uses 500',
  },
  transform: {
    ...TRANSFORM_LIST,
    title: 'Transforms',
    help: 'auto, none, or COLUMN=log, sqrt or none (check: auto; fit: none)',
  },
  missing: {
    ...oneOf(GAP_RULES),
    title: 'Rows with gaps',
    help: 'whether rows with gaps are used (check: use; fit: skip)',
  },
  missingCodes: {
    ...MISSING_CODES,
    fallback: 'auto',
    title: 'Codes for "missing"',
    help: 'auto guesses them; or none, or a list such as -9999,age=99',
  },
  seed: { ...wholeNumberIn(0, 2 ** 32 - 1), fallback: '1', title: 'Seed', help: 'the seed of the random starts' },
  starts: {
    ...wholeNumberIn(1, 10_000),
    title: 'Starts',
    help: 'starts per model (default 40, and up to 300 for small tables)',
  },
  tolerance: {
    ...numberWhere('a number above 0', (value) => value > 0),
    title: 'Tolerance',
    help: 'the gain in log-likelihood that may be left (check: 0.01; fit: 0.00001)',
  },
  maxIterations: {
    ...wholeNumberIn(1, 1_000_000),
    title: 'Iteration limit',
    help: 'iterations per start (check: 300; fit: 5000)',
  },
  delimiter: {
    ...oneOf(Object.keys(DELIMITERS) as DelimiterName[], {
      ',': 'comma',
      ';': 'semicolon',
      '\t': 'tab',
      '\\t': 'tab',
      '|': 'pipe',
      ' ': 'spaces',
    }),
    title: 'Delimiter',
    help: 'what separates the columns',
  },
  decimal: {
    ...oneOf(DECIMAL_MARKS, { '.': 'point', ',': 'comma' }),
    title: 'Decimal mark',
    help: 'the decimal mark',
  },
  headerLine: {
    ...wholeNumberIn(0, 1_000_000),
    title: 'Header line',
    help: 'the line of the column names, or 0 for none',
  },
  encoding: {
    expected: 'the name of an encoding',
    accept: String,
    title: 'Encoding',
    help: 'such as utf-8, utf-16le or windows-1252',
  },
};

export const OPTION_KEYS = Object.keys(OPTIONS) as OptionKey[];
/** Options that are on or off. Their flags take no value. */
export const SWITCH_KEYS = OPTION_KEYS.filter((key) => OPTIONS[key].expected === SWITCH.expected);
export const READING_KEYS: readonly OptionKey[] = ['delimiter', 'decimal', 'headerLine', 'encoding'];

/** The options that apply when a saved fit labels a file. */
export const SCORING_KEYS: readonly OptionKey[] = [...READING_KEYS, 'missing'];

/** maxIterations is --max-iterations. */
export function flagOf(key: OptionKey): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Each option is text, or a value of its own type. */
export function parseOptions(given: Readonly<Partial<Record<OptionKey, unknown>>>): Options {
  const entries = OPTION_KEYS.flatMap((key) => {
    const [option, raw] = [OPTIONS[key] as OptionDefinition, given[key] ?? ''];
    const text = typeof raw === 'string' ? raw.trim() || (key === 'delimiter' ? raw : '') : JSON.stringify(raw);
    if (text === '') return [];
    const value = option.accept(typeof raw === 'string' ? (option.read?.(text) ?? text) : raw);
    if (value !== undefined) return [[key, value] as const];
    throw new InputError(`${option.title} (--${flagOf(key)}) is ${quote(text)}. It must be ${option.expected}.`);
  });
  return Object.fromEntries(entries);
}

export function writeOption(key: OptionKey, value: NonNullable<Options[OptionKey]>): string {
  return (OPTIONS[key] as OptionDefinition).write?.(value) ?? [value as string].flat().join();
}

/** Undefined for a measurement, and for as long as it is left open. */
export function discreteIn({ yDistribution }: Pick<Options, 'yDistribution'>): DistributionName | undefined {
  return distributionOf({ distribution: yDistribution })?.name;
}
