// A cell that is not written like the rest of its column: text among numbers, a fraction among counts, a code of another shape.
import * as v from 'valibot';
import { countWhere, groupBy, maxBy, positionsWhere, sortedNumbers, spread } from '../../common/arrays';
import { checked } from '../../common/saved';
import { quote, shorten } from '../../common/words';
import { listsSubjects } from '../../fitting/columns/subjects';
import { usualDecimals } from '../../model/data/rounding';
import { formatOf } from '../../table/cells/format';
import { DIGIT, isNumeric } from '../../table/cells/numbers';
import { rowOfLine } from '../../table/columns/rows';
import type { Sheet } from '../../table/sheet';
import { linesOf, type ColumnSet, type Names, type Numbers } from '../columns';
import { exceptionScore } from '../scores';
import { checkColumns, type RawFinding, type Witness } from '../witness';

const RULE = v.object({
  reference: v.string(),
  /** How much it counts that a cell has a fraction, or has not the shape of the column's codes. */
  score: v.optional(v.number()),
  shape: v.optional(v.string()),
});

type Rule = v.InferOutput<typeof RULE>;

/** A form is the column's when at most this share of its cells, of at least this many, have another. */
const RARE = { share: 0.01, cells: 100 };
/** A word is a custom once this many cells have it, and so is a way of mixing digits with other signs. */
const CUSTOM = 4;
/** The odds against a word among numbers being meant, and against a fraction among counts or a code of another shape. */
const ODDS = { word: 1.5, form: 5 };
const SAMPLED_NAMES = 2000;

/** What is typed, or scanned, for a part of a number. */
const MISREADINGS: readonly (readonly [RegExp, string])[] = [
  [/[Oo]/g, '0'],
  [/[lI|]/g, '1'],
  [/([.,])[.,]+/, '$1'],
  [/(?<=[.,]) | (?=[.,])/, ''],
  [/^[`'´"]+|[`'´"\]\\]+$/g, ''],
];

export const FORM: Witness<Rule[]> = {
  name: 'form',
  description: 'cells that are written unlike the rest',
  recall: (saved) => checked(v.array(RULE), saved),

  learn: ({ numbers, texts }) => [...numbers.map(numberRule), ...texts.flatMap((column) => shapeRule(column) ?? [])],

  check: (rules, columnSet, { sheet }) =>
    checkColumns(rules, [...columnSet.numbers, ...columnSet.texts], (column, rule) => ({
      checked: [column.position],
      findings:
        'ofRow' in column
          ? misshapen(columnSet, column, rule)
          : [...unreadable(columnSet, column, sheet), ...fractions(columnSet, column, rule)],
    })),
};

function scoreIfRare(exceptions: number, cells: number): number | undefined {
  return cells >= RARE.cells && exceptions <= RARE.share * cells
    ? exceptionScore(cells, exceptions, ODDS.form)
    : undefined;
}

function numberRule({ reference, values, notation, isDate }: Numbers): Rule {
  const fractional = countWhere(values.length, (row) => hasFraction(values[row]));
  const score = scoreIfRare(fractional, sortedNumbers(values).length);
  return { reference, score: isDate || notation.scale || notation.hasBounds ? undefined : score };
}

function hasFraction(value: number): boolean {
  return Math.abs(value % 1) > 0;
}

/** Only codes have a shape: cells with digits, and no spaces. */
function shapeRule({ reference, names, ofRow }: Names): Rule | undefined {
  const filled = positionsWhere(ofRow.length, (row) => ofRow[row] >= 0);
  const sample = spread(filled, SAMPLED_NAMES);
  if (!/^\S*\d\S*$/.test(names[ofRow[sample[0]]] ?? '') && !/^\S*\d\S*$/.test(names.at(-1) ?? '')) return undefined;
  const byShape = groupBy(sample, (row) => shapeOf(names[ofRow[row]]));
  const [shape, rows] = maxBy([...byShape], ([, own]) => own.length) ?? ['', []];
  const score = /^\S*9\S*$/.test(shape) ? scoreIfRare(sample.length - rows.length, sample.length) : undefined;
  return score === undefined ? undefined : { reference, shape, score };
}

/** "AB-1234" has the shape A-9. */
function shapeOf(name: string): string {
  return name.replace(/\p{L}+/gu, 'A').replace(/\d+/g, '9');
}

function unreadable(columnSet: ColumnSet, column: Numbers, sheet: Sheet): RawFinding[] {
  const { position, oddCells, errorLines, isDate } = column;
  const errors = errorLines.map((line) => rowOfLine(columnSet, line)).filter((row) => row >= 0);
  const rows = [...errors, ...oddCells.keys()];
  const texts = sheet.written(rows.map((row) => linesOf(columnSet, row))).map(({ cells }) => cells[position]);
  const alike = groupBy(texts, (text) => text);
  const shapes = groupBy(texts, shapeOf);
  return rows.flatMap((row, index): RawFinding | [] => {
    const [text, times] = [texts[index], alike.get(texts[index])?.length ?? 1];
    const isError = index < errors.length;
    const isWord = !isError && !DIGIT.test(text);
    const mended = isWord ? undefined : plainReading(text, column);
    const isCode = !isError && !isDate && !isWord && !mended && !isDay(text, isDate);
    if ((isWord ? times : isCode ? (shapes.get(shapeOf(text))?.length ?? 0) : 0) >= CUSTOM) return [];
    const kind = isDate ? 'date' : 'number';
    const why = isError ? "a spreadsheet's error" : `no ${kind} like the others`;
    return {
      ...linesOf(columnSet, row),
      positions: [position],
      score: isWord
        ? exceptionScore(columnSet.lines.length, oddCells.size, ODDS.word)
        : exceptionScore(columnSet.lines.length, 1),
      evidence: `${shorten(column.name)} is ${quote(text)}, which is ${why}.${isDay(text, isDate) ? ' A spreadsheet may have taken a number for a date.' : ''}`,
      cause: times > 1 ? quote(text) : rows.length > CUSTOM && !mended ? 'cannot be read' : undefined,
      expectedText: mended ?? `a ${kind}`,
      ...(mended && {
        slip: { name: 'stray character', sentence: `It may be ${mended}.` },
        corrections: [{ position, value: mended }],
        // A letter at either end may be a unit or a flag, as in 10l.
        isProven: times === 1 && !/^\p{L}|\p{L}$/u.test(text),
      }),
    };
  });
}

function isDay(text: string, isDate: boolean): boolean {
  return (
    /^\d\d?[-/ ]\p{L}{3}$|^\p{L}{3}[-/ ]\d\d?$/u.test(text) ||
    (!isDate && isNumeric(text) && /[-/]/.test(text.slice(1)))
  );
}

/** The text with its look-alikes put right, or with the column's decimal mark, if that is among the column's values. */
function plainReading(text: string, { notation, values }: Numbers): string | undefined {
  const [sorted, format] = [sortedNumbers(values), formatOf(notation)];
  const cleaned = MISREADINGS.reduce((sofar, [pattern, meant]) => sofar.replace(pattern, meant), text);
  const remarked = cleaned.replace(/^(-?\d+)[.,](\d+)$/, `$1${notation.convention === 'comma' ? ',' : '.'}$2`);
  const decimals = usualDecimals(values);
  const isLikeTheRest = (value: number): boolean =>
    value >= sorted[0] &&
    value <= sorted[sorted.length - 1] &&
    (decimals === undefined || Number(value.toFixed(decimals)) === value);
  return [cleaned, remarked].find((each) => isLikeTheRest(format.read(each)));
}

function fractions(columnSet: ColumnSet, { name, position, values }: Numbers, { score }: Rule): RawFinding[] {
  if (score === undefined) return [];
  const fractional = positionsWhere(values.length, (row) => hasFraction(values[row]));
  return fractional.map((row) => ({
    ...linesOf(columnSet, row),
    positions: [position],
    // A half is as often meant as not.
    score: Number.isInteger(2 * values[row]) ? score - Math.log(ODDS.form) : score,
    value: values[row],
    evidence: ({ cell }) => `${shorten(name)} is ${cell(position)}, in a column of whole numbers.`,
    expectedText: 'a whole number',
    cause: fractional.length > 1 ? 'a fraction' : undefined,
  }));
}

function misshapen(columnSet: ColumnSet, column: Names, { shape = '', score = 0 }: Rule): RawFinding[] {
  const { name, position, names, ofRow } = column;
  const isOdd = names.map((each) => shapeOf(each) !== shape);
  const usual = names.find((_, index) => !isOdd[index]);
  // The example is from a row that is not listed.
  const example = listsSubjects(column) ? usual?.replace(/\p{L}/gu, 'A').replace(/\d/g, '9') : usual;
  return positionsWhere(ofRow.length, (row) => isOdd[ofRow[row]]).map((row) => ({
    ...linesOf(columnSet, row),
    positions: [position],
    score,
    evidence: `${shorten(name)} is ${quote(names[ofRow[row]])}, where the others are written like ${quote(example ?? shape)}.`,
    cause: `written like ${quote(shapeOf(names[ofRow[row]]))}`,
  }));
}
