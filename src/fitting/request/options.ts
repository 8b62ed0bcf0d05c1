// Every option, defined once for the command line, the settings and the panel.
// All three supply text, and it is checked here.
import { InputError } from '../../common/input-error';
import { LIMITS } from '../../common/limits';
import { listed, quote } from '../../common/words';
import { TRANSFORMS, type Transform } from '../../model/data/transforms';
import { FAMILY_NAMES, type FamilyName } from '../../model/families/list';
import { LABEL_RULES, type LabelRule } from '../../model/labels/rules';
import { CRITERIA, type Criterion } from '../../model/mixture/criteria';
import { EIGEN_STRUCTURES, parseStructure, type Structure } from '../../model/mixture/structures';
import { DECIMAL_MARKS } from '../../table/columns/table';
import { DELIMITERS, type DelimiterName, type ReadingOptions } from '../../table/csv/dialect';

/** A value that stands for "missing": in one column, or in all. */
export interface MissingCode {
  readonly column?: string;
  readonly value: number;
}

/** The transforms of some columns, and what becomes of the others. */
export interface TransformChoice {
  readonly others: 'auto' | 'none';
  readonly columns: readonly { readonly column: string; readonly transform: Transform }[];
}

export const GAP_RULES = ['skip', 'use'] as const;
export type GapRule = (typeof GAP_RULES)[number];

export interface FitOptions {
  readonly k: { readonly least: number; readonly most: number };
  readonly criterion: Criterion;
  readonly labels: LabelRule;
  readonly resistant: boolean;
  readonly highestMaximum: boolean;
  readonly covariates: 'random' | 'fixed';
  readonly families: readonly FamilyName[];
  readonly xCovariance: Structure | 'auto' | 'all';
  readonly yCovariance: Structure | 'auto' | 'all';
  readonly leastTypicalShare: number;
  readonly fixedTypicalShare?: number;
  readonly maxInflation?: number;
  /** These two have no default of their own, because `fit` and `check` differ in them. */
  readonly transform?: TransformChoice;
  readonly missing?: GapRule;
  readonly missingCodes: 'auto' | readonly MissingCode[];
  readonly seed: number;
  readonly starts?: number;
  readonly tolerance: number;
  readonly maxIterations: number;
}

export type Options = FitOptions & ReadingOptions;
export type OptionKey = keyof Options;
/** An option that is absent or empty has its default. */
export type OptionTexts = Readonly<Partial<Record<OptionKey, string>>>;

interface Grammar<T> {
  /** What the option takes, as a noun phrase. */
  readonly expected: string;
  readonly choices?: readonly string[];
  readonly parse: (text: string) => T | undefined;
}

export interface OptionDefinition<T = unknown> extends Grammar<T> {
  readonly title: string;
  readonly help: string;
  /** The default, as text. Empty when there is none. */
  readonly fallback: string;
}

function oneOf<T extends string>(choices: readonly T[]): Grammar<T> {
  return {
    expected: `one of ${choices.join(', ')}`,
    choices,
    parse: (text) => choices.find((choice) => choice.toLowerCase() === text.toLowerCase()),
  };
}

function numberWhere(expected: string, isAllowed: (value: number) => boolean): Grammar<number> {
  return {
    expected,
    parse: (text) => (Number.isFinite(Number(text)) && isAllowed(Number(text)) ? Number(text) : undefined),
  };
}

function wholeNumberIn(least: number, most: number): Grammar<number> {
  return numberWhere(
    `a whole number from ${least} to ${most}`,
    (value) => Number.isInteger(value) && value >= least && value <= most,
  );
}

const GROUP_RANGE: Grammar<FitOptions['k']> = {
  expected: `a number such as 3 or a range such as 1-5, from 1 to the limit of ${LIMITS.groups}`,
  parse: (text) => {
    const ends = /^(\d+)(?:\s*[-–]\s*(\d+))?$/.exec(text);
    const [least, most] = [Number(ends?.[1]), Number(ends?.[2] ?? ends?.[1])];
    return least >= 1 && least <= most && most <= LIMITS.groups ? { least, most } : undefined;
  },
};

const SWITCH: Grammar<boolean> = {
  expected: 'true or false',
  parse: (text) => (text === 'true' || text === 'false' ? text === 'true' : undefined),
};
const MISSING_CODES: Grammar<FitOptions['missingCodes']> = {
  expected: 'auto, none, or a list such as -9999,age=99',
  parse: (text) => {
    if (/^(?:auto|none)$/i.test(text)) return text.toLowerCase() === 'auto' ? 'auto' : [];
    // A column's name may hold a comma, so an item ends only after a code.
    const codes = text.split(/(?<=(?:^|,|=)\s*[-−+]?[\d.]+(?:e[-+]?\d+)?\s*),/i).map((item) => {
      const parts = /^(?:(.+)=)?\s*([^=\s]+)$/s.exec(item.trim());
      return { column: parts?.at(1)?.trim(), value: Number(parts?.[2].replace('−', '-')) };
    });
    return codes.every(({ value }) => Number.isFinite(value)) ? codes : undefined;
  },
};
const TRANSFORM_LIST: Grammar<TransformChoice> = {
  expected: 'auto, none, or a list such as price=log,area=sqrt,age=none',
  parse: (text) => {
    // A column's name may hold a comma, so an item ends only after a transform.
    const items = text
      .split(/(?<=(?:^|,|=)\s*(?:auto|none|sqrt|log)\s*),/i)
      .map((item) => /^(?:(.+)=)?\s*(\w+)$/s.exec(item.trim()));
    let choice: TransformChoice = { others: 'none', columns: [] };
    for (const parts of items) {
      const [column, name] = [parts?.at(1)?.trim(), parts?.[2].toLowerCase()];
      const transform = TRANSFORMS.find((each) => each === name);
      if (column && transform) choice = { ...choice, columns: [...choice.columns, { column, transform }] };
      else if (!column && (name === 'auto' || name === 'none')) choice = { ...choice, others: name };
      else return undefined;
    }
    return choice;
  },
};

const SHARE = numberWhere('a number above 0 and below 1', (value) => value > 0 && value < 1);
const SEARCHES = oneOf(['auto', 'all'] as const);
const COVARIANCE: Grammar<FitOptions['xCovariance']> = {
  expected: `one of ${EIGEN_STRUCTURES.join(', ')}, factors:Q for Q factors, auto or all`,
  choices: [...EIGEN_STRUCTURES.toReversed(), ...[1, 2, 3, 5, 8].map((factors) => `factors:${factors}`), 'auto', 'all'],
  parse: (text) => SEARCHES.parse(text) ?? parseStructure(text),
};
const FAMILY_LIST: Grammar<readonly FamilyName[]> = {
  expected: `a list of ${listed(FAMILY_NAMES)}, such as gaussian,t`,
  parse: (text) => {
    const names = text.split(',').map((name) => oneOf(FAMILY_NAMES).parse(name.trim()));
    return names.includes(undefined) ? undefined : FAMILY_NAMES.filter((name) => names.includes(name));
  },
};
const DELIMITER_NAMES = Object.keys(DELIMITERS) as DelimiterName[];

/** Takes the character itself as well as its name. */
function withSymbols<T extends string>(grammar: Grammar<T>, symbols: Record<string, T>): Grammar<T> {
  return { ...grammar, parse: (text) => (Object.hasOwn(symbols, text) ? symbols[text] : grammar.parse(text)) };
}

export const OPTIONS: { readonly [Key in OptionKey]-?: OptionDefinition<NonNullable<Options[Key]>> } = {
  k: { ...GROUP_RANGE, fallback: '1-5', title: 'Numbers of groups (k)', help: 'the numbers of groups to compare' },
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
    ...oneOf(['random', 'fixed']),
    fallback: 'random',
    title: 'Covariates',
    help: 'fixed suits 0/1 and designed covariates, and finds no leverage',
  },
  families: {
    ...FAMILY_LIST,
    fallback: 'gaussian,contaminated',
    title: 'Families',
    help: 'which of gaussian, contaminated and t to compare',
  },
  xCovariance: {
    ...COVARIANCE,
    fallback: 'VVV',
    title: 'Covariance of covariates',
    help: "one of mclust's 14 names, factors:Q, auto or all",
  },
  yCovariance: {
    ...COVARIANCE,
    fallback: 'VVV',
    title: 'Covariance of responses',
    help: 'the same, for the residuals of the responses',
  },
  leastTypicalShare: {
    ...SHARE,
    fallback: '0.5',
    title: 'Least typical share',
    help: "the least share of a group's rows that are typical",
  },
  fixedTypicalShare: {
    ...SHARE,
    fallback: '',
    title: 'Fixed typical share',
    help: 'fix that share instead of estimating it',
  },
  maxInflation: {
    ...numberWhere('a number above 1', (value) => value > 1),
    fallback: '',
    title: 'Cap on inflation (η)',
    help: 'cap the variance ratio of atypical rows; the paper uses 500',
  },
  transform: {
    ...TRANSFORM_LIST,
    fallback: '',
    title: 'Transforms',
    help: 'auto, none, or COLUMN=log, sqrt or none (check: auto; fit: none)',
  },
  missing: {
    ...oneOf(GAP_RULES),
    fallback: '',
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
    fallback: '',
    title: 'Starts',
    help: 'starts per model (default 40, and up to 300 for small tables)',
  },
  tolerance: {
    ...numberWhere('a number above 0', (value) => value > 0),
    fallback: '0.00001',
    title: 'Tolerance',
    help: 'the gain in log-likelihood that may be left',
  },
  maxIterations: {
    ...wholeNumberIn(1, 1_000_000),
    fallback: '5000',
    title: 'Iteration limit',
    help: 'iterations per start',
  },
  delimiter: {
    ...withSymbols(oneOf(DELIMITER_NAMES), {
      ',': 'comma',
      ';': 'semicolon',
      '\t': 'tab',
      '\\t': 'tab',
      '|': 'pipe',
      ' ': 'spaces',
    }),
    fallback: '',
    title: 'Delimiter',
    help: 'what separates the columns',
  },
  decimal: {
    ...withSymbols(oneOf(DECIMAL_MARKS), { '.': 'point', ',': 'comma' }),
    fallback: '',
    title: 'Decimal mark',
    help: 'the decimal mark',
  },
  headerLine: {
    ...wholeNumberIn(0, 1_000_000),
    fallback: '',
    title: 'Header line',
    help: 'the line of the column names, or 0 for none',
  },
  encoding: {
    expected: 'the name of an encoding',
    parse: (text) => text,
    fallback: '',
    title: 'Encoding',
    help: 'such as utf-8, utf-16le or windows-1252',
  },
};

export const OPTION_KEYS = Object.keys(OPTIONS) as OptionKey[];
/** Options that are on or off. Their flags take no value. */
export const SWITCH_KEYS = OPTION_KEYS.filter((key) => OPTIONS[key].parse === SWITCH.parse);
export const READING_KEYS: readonly OptionKey[] = ['delimiter', 'decimal', 'headerLine', 'encoding'];

/** The options that apply when a saved fit labels a file. */
export const SCORING_KEYS: readonly OptionKey[] = [...READING_KEYS, 'missing'];

/** maxIterations is --max-iterations. */
export function flagOf(key: OptionKey): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function parseOptions(texts: OptionTexts): Options {
  const entries = OPTION_KEYS.flatMap((key) => {
    const { title, expected, fallback, parse } = OPTIONS[key];
    const given = texts[key] ?? '';
    const text = given.trim() || (given && key === 'delimiter' ? given : fallback);
    if (text === '') return [];
    const value = parse(text);
    if (value === undefined)
      throw new InputError(`${title} (--${flagOf(key)}) is ${quote(text)}. It must be ${expected}.`);
    return [[key, value] as const];
  });
  return Object.fromEntries(entries) as unknown as Options;
}

/** The options that a report records: all but those for reading the file. */
export function fitOptionsOf(options: Options): FitOptions {
  const entries = Object.entries(options).filter(([key]) => !READING_KEYS.includes(key as OptionKey));
  return Object.fromEntries(entries) as unknown as FitOptions;
}

/** The options that differ from their defaults. */
export function changedOptions(texts: OptionTexts): [OptionKey, string][] {
  return OPTION_KEYS.flatMap((key): [OptionKey, string][] =>
    texts[key] && texts[key] !== OPTIONS[key].fallback ? [[key, texts[key]]] : [],
  );
}
