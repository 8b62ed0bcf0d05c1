// A rare level that is a common one but for its case or its spaces, or for one letter.
import * as v from 'valibot';
import { countWhere, indices, maxBy, positionsWhere, tabulate } from '../../common/arrays';
import { checked } from '../../common/saved';
import { quote, shorten } from '../../common/words';
import { listsSubjects } from '../../fitting/columns/subjects';
import { linesOf, type ColumnSet, type Names } from '../columns';
import { exceptionScore } from '../scores';
import { checkColumns, type RawFinding, type Witness } from '../witness';

/** `common` are the levels that many rows share, so that a few rows of another file can be judged too. Subjects are never among them. */
const RULE = v.object({ reference: v.string(), common: v.array(v.string()) });

/** A level is common when it has this many rows, and this share of them. */
const COMMON = { rows: 5, share: 0.03 };
/** A column has levels when it has this many rows for each. Free text and people's names have fewer. */
const ROWS_PER_LEVEL = 2.5;
/**
 * How many times commoner the right spelling has to be, the log of how likely such a slip is, and how much it counts.
 * A capital letter is the likelier slip, but it does the least harm: spreadsheets group and look up names without regard to case.
 */
const SLIPS_OF = { case: { times: 2, odds: 5, unmeant: 1 }, letter: { times: 6, odds: 2, unmeant: 7 } };
/** In a shorter word, one letter makes another word: Iran and Iraq. */
const SHORTEST_WORD = { changed: 5, otherwise: 4 };
const LONGEST_LEVEL = 60;

interface Level {
  readonly text: string;
  readonly rows: number;
}

export const SPELLING: Witness<v.InferOutput<typeof RULE>[]> = {
  name: 'spelling',
  description: 'misspelt names',
  recall: (saved) => checked(v.array(RULE), saved),

  learn({ texts }) {
    return texts.flatMap((column) => {
      const cells = countWhere(column.ofRow.length, (row) => column.ofRow[row] >= 0);
      if (cells < ROWS_PER_LEVEL * column.names.length) return [];
      const common = levelsIn(column).filter(({ rows }) => rows >= Math.max(COMMON.rows, COMMON.share * cells));
      return { reference: column.reference, common: listsSubjects(column) ? [] : common.map(({ text }) => text) };
    });
  },

  check: (rules, columnSet) =>
    checkColumns(rules, columnSet.texts, (column, { common }) => ({
      checked: [column.position],
      findings: misspelt(columnSet, column, common),
    })),
};

function levelsIn({ names, ofRow }: Names): Level[] {
  const counts = new Int32Array(names.length);
  for (const name of ofRow) if (name >= 0) counts[name]++;
  return names.map((text, index) => ({ text, rows: counts[index] }));
}

function misspelt(columnSet: ColumnSet, column: Names, common: readonly string[]): RawFinding[] {
  const own = levelsIn(column);
  const known = [...own, ...common.map((text) => ({ text, rows: COMMON.rows * SLIPS_OF.letter.times }))].filter(
    ({ text }) => text.length <= LONGEST_LEVEL,
  );
  const wordRows = new Map<string, number>();
  for (const { text, rows } of known)
    for (const word of new Set(text.match(/\p{L}+/gu))) wordRows.set(word, (wordRows.get(word) ?? 0) + rows);
  // Where no word is much rarer than another, as among numbered customers, only case and spaces can be wrong.
  const counts = Float64Array.from(wordRows.values()).sort();
  const keys =
    counts[counts.length - 1] >= SLIPS_OF.letter.times * counts[0]
      ? keysOf
      : (text: string): string[] => [folded(text)];
  const byKey = new Map<string, Level[]>();
  for (const level of known) for (const key of keys(level.text)) byKey.set(key, [...(byKey.get(key) ?? []), level]);
  const verdicts = own.map((level) => {
    if (common.includes(level.text) || level.text.length > LONGEST_LEVEL) return undefined;
    const near = keys(level.text).flatMap((key) => byKey.get(key) ?? []);
    const likely = [...new Set(near)].flatMap((other) =>
      other.text === level.text ? [] : (slipBetween(level, other, wordRows) ?? []),
    );
    const best = maxBy(likely, ({ odds, meant }) => odds + Math.log(meant.rows));
    return best && { ...best, isSole: likely.every(({ meant }) => folded(meant.text) === folded(best.meant.text)) };
  });
  const { name, position, ofRow, names } = column;
  const doubted = verdicts.filter(Boolean).length;
  const rows = positionsWhere(ofRow.length, (row) => verdicts[ofRow[row]] !== undefined);
  return rows.flatMap((row) => {
    const [verdict, text] = [verdicts[ofRow[row]], names[ofRow[row]]];
    if (!verdict) return [];
    const meant = verdict.meant.text;
    return {
      ...linesOf(columnSet, row),
      positions: [position],
      score: exceptionScore(Math.max(ofRow.length, 100), doubted, verdict.unmeant),
      evidence: `${shorten(name)} is ${quote(text)}, where other rows have ${quote(meant)}.`,
      cause: `${quote(text)} for ${quote(meant)}`,
      expectedText: shorten(meant),
      corrections: verdict.isSole ? [{ position, value: meant }] : undefined,
    };
  });
}

function folded(text: string): string {
  return text
    .normalize('NFD')
    .replace(/[\s\p{Mark}]+/gu, '')
    .toLowerCase();
}

/** Two texts that are one edit apart share one of these: the text itself, or the text less one letter. */
function keysOf(text: string): string[] {
  const plain = folded(text);
  const words = [...plain.matchAll(/\p{L}{3,}/gu)];
  const places = words.flatMap(({ 0: word, index }) => tabulate(word.length, (offset) => index + offset));
  return [...new Set([plain, ...places.map((at) => plain.slice(0, at) + plain.slice(at + 1))])];
}

function slipBetween(
  level: Level,
  meant: Level,
  wordRows: ReadonlyMap<string, number>,
): { meant: Level; odds: number; unmeant: number } | undefined {
  if (folded(level.text) === folded(meant.text))
    return meant.rows >= SLIPS_OF.case.times * level.rows ? { meant, ...SLIPS_OF.case } : undefined;
  const [written, right] = [level, meant].map(({ text }) => text.split(/(\p{L}+)/u));
  const differing =
    written.length === right.length ? positionsWhere(written.length, (at) => written[at] !== right[at]) : [];
  const [word, rightWord] = [written[differing[0]], right[differing[0]]];
  const isInCode = /\d$/.test(written[differing[0] - 1] ?? '') || /^\d/.test(written[differing[0] + 1] ?? '');
  if (differing.length !== 1 || isInCode || !isTypo(word, rightWord)) return undefined;
  const isRarer = (wordRows.get(rightWord) ?? 0) >= SLIPS_OF.letter.times * (wordRows.get(word) ?? 0);
  return isRarer ? { meant, ...SLIPS_OF.letter } : undefined;
}

/** One letter added, lost or changed, or two swapped, in a word that is no code. */
function isTypo(written: string, meant: string): boolean {
  if (!/^\p{Lu}?\p{Ll}+$|^\p{Lu}+$/u.test(meant) || !/^\p{L}+$/u.test(written)) return false;
  const [one, other] = [written.toLowerCase(), meant.toLowerCase()];
  const from = indices(one.length + 1).find((at) => one[at] !== other[at]) ?? 0;
  const agrees = (skipped: number, skippedOther: number): boolean =>
    one.slice(from + skipped) === other.slice(from + skippedOther);
  const isSwap = one[from] === other[from + 1] && one[from + 1] === other[from] && agrees(2, 2);
  return (
    ((isSwap || agrees(1, 0) || agrees(0, 1)) && other.length >= SHORTEST_WORD.otherwise) ||
    (agrees(1, 1) && other.length >= SHORTEST_WORD.changed)
  );
}
