// What an option can be: how it is read from text, checked, and written again.
import { tabulate } from '../../common/arrays';
import { LIMITS } from '../../common/limits';
import { listed } from '../../common/words';
import { TRANSFORMS, type Transform } from '../../model/data/transforms';
import { FAMILY_NAMES, type FamilyName } from '../../model/families/list';
import { EIGEN_STRUCTURES, parseStructure, type Structure } from '../../model/mixture/structures';

export interface Grammar<T> {
  /** What the option takes, as a noun phrase. */
  readonly expected: string;
  readonly choices?: readonly string[];
  /** Turns text into a value that has yet to be checked. Without it, the text is the value. */
  read?(text: string): unknown;
  /** Undefined for a value that the option cannot take. */
  accept(value: unknown): T | undefined;
  write?(value: T): string;
}

/** A value that stands for "missing": in one column, or in all. */
export interface MissingCode {
  readonly column?: string;
  readonly value: number;
}

/** The transforms of some columns, and what becomes of the others. */
export interface TransformChoice {
  readonly others?: 'auto' | 'none';
  readonly columns: readonly { readonly column: string; readonly transform: Transform }[];
}

/** `symbols` are other ways to write the choices. */
export function oneOf<T extends string>(choices: readonly T[], symbols: Record<string, T> = {}): Grammar<T> {
  return {
    expected: `one of ${choices.join(', ')}`,
    choices,
    read: (text) => (Object.hasOwn(symbols, text) ? symbols[text] : text),
    accept: (value) => choices.find((choice) => choice.toLowerCase() === String(value).trim().toLowerCase()),
  };
}

export function numberWhere(expected: string, isAllowed: (value: number) => boolean): Grammar<number> {
  return {
    expected,
    read: Number,
    accept: (value) => (typeof value === 'number' && Number.isFinite(value) && isAllowed(value) ? value : undefined),
  };
}

export function wholeNumberIn(least: number, most: number): Grammar<number> {
  const isAllowed = (value: number): boolean => Number.isInteger(value) && value >= least && value <= most;
  return numberWhere(`a whole number from ${least} to ${most}`, isAllowed);
}

export const SWITCH: Grammar<boolean> = {
  expected: 'true or false',
  read: (text) => (text === 'true' || text === 'false' ? text === 'true' : text),
  accept: (value) => (typeof value === 'boolean' ? value : undefined),
};

export const GROUP_RANGE: Grammar<{ readonly least: number; readonly most: number }> = {
  expected: `a number such as 3 or a range such as 1-5, from 1 to the limit of ${LIMITS.groups}`,
  read(text) {
    const ends = /^(\d+)(?:\s*[-–]\s*(\d+))?$/.exec(text);
    return { least: Number(ends?.[1]), most: Number(ends?.[2] ?? ends?.[1]) };
  },
  accept(value) {
    const { least: low = value, most: high = value } = value as Record<string, unknown>;
    const [least, most] = [low, high].map((end) => wholeNumberIn(1, LIMITS.groups).accept(end));
    return least && most && least <= most ? { least, most } : undefined;
  },
  write: ({ least, most }) => (least === most ? `${least}` : `${least}-${most}`),
};

export const MISSING_CODES: Grammar<'auto' | readonly MissingCode[]> = {
  expected: 'auto, none, or a list such as -9999,age=99',
  read(text) {
    if (/^(?:auto|none)$/i.test(text)) return text.toLowerCase() === 'auto' ? 'auto' : [];
    const items = itemsOf(text, String.raw`[-−+]?[\d.]+(?:e[-+]?\d+)?`);
    return items.map(({ column, value }) => ({ column, value: Number(value?.replace('−', '-')) }));
  },
  accept(value) {
    if (!Array.isArray(value)) return value === 'auto' ? value : undefined;
    const codes = value.map((code: number | MissingCode) => (typeof code === 'number' ? { value: code } : code));
    return codes.every((code) => Number.isFinite(code?.value)) ? codes : undefined;
  },
  write: (codes) =>
    codes === 'auto'
      ? codes
      : codes.map(({ column, value }) => (column ? `${column}=${value}` : value)).join() || 'none',
};

/** Its text is read as pairs of a column and a transform. The pair with no column is for the others. */
export const TRANSFORM_LIST: Grammar<TransformChoice> = {
  expected: 'auto, none, or a list such as price=log,area=sqrt,age=none',
  read: (text) => itemsOf(text, '(?:auto|none|sqrt|log)').map(({ column, value }) => [column, value]),
  accept(value) {
    let choice: TransformChoice = { columns: [] };
    for (const [column, name] of Array.isArray(value) ? (value as string[][]) : Object.entries(value as object)) {
      const [transform, others] = [oneOf(TRANSFORMS).accept(name), oneOf(['auto', 'none']).accept(name)];
      if (column && transform) choice = { ...choice, columns: [...choice.columns, { column, transform }] };
      else if (!column && others) choice = { ...choice, others };
      else return undefined;
    }
    return typeof value === 'object' ? choice : undefined;
  },
  write: ({ others, columns }) =>
    [others ?? [], ...columns.map(({ column, transform }) => `${column}=${transform}`)].flat().join(),
};

export const COVARIANCE: Grammar<Structure | 'auto' | 'all'> = {
  expected: `one of ${EIGEN_STRUCTURES.join(', ')}, factors:Q for Q factors, auto or all`,
  choices: [...EIGEN_STRUCTURES.toReversed(), ...[1, 2, 3, 5, 8].map((factors) => `factors:${factors}`), 'auto', 'all'],
  accept: (value) => oneOf(['auto', 'all']).accept(value) ?? parseStructure(String(value)),
};

export const DEGREE: Grammar<number | 'auto'> = {
  expected: `auto, or a whole number from 1 to ${LIMITS.degree}`,
  choices: ['auto', ...tabulate(LIMITS.degree, (index) => String(index + 1))],
  read: (text) => Number(text) || text,
  accept: (value) => oneOf(['auto']).accept(value) ?? wholeNumberIn(1, LIMITS.degree).accept(value),
};

export const FAMILY_LIST: Grammar<readonly FamilyName[]> = {
  expected: `a list of ${listed(FAMILY_NAMES)}, such as gaussian,t`,
  read: (text) => text.split(','),
  accept(value) {
    const names = [value].flat().map((name) => oneOf(FAMILY_NAMES).accept(name));
    return names.includes(undefined) || names.length === 0
      ? undefined
      : FAMILY_NAMES.filter((name) => names.includes(name));
  },
};

/** Parts "a,b=c". A column's name may hold a comma, so an item ends only after a value. */
function itemsOf(text: string, valuePattern: string): { column?: string; value?: string }[] {
  return text.split(new RegExp(String.raw`(?<=(?:^|,|=)\s*${valuePattern}\s*),`, 'i')).map((item) => {
    const parts = /^(?:(.+)=)?\s*([^=\s]+)$/s.exec(item.trim());
    return { column: parts?.at(1)?.trim(), value: parts?.[2] };
  });
}
