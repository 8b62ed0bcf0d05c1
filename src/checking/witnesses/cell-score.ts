// A cell that a mistake would explain far better than the fitted mixtures do, given the rest of its row.
// Every k has a say, so the verdict is the same whichever model is on show.
import { doublesOf, entriesAt, indices, maxBy, sortedNumbers, sum, tabulate } from '../../common/arrays';
import { shorten } from '../../common/words';
import { hasRepeatedRows } from '../../fitting/columns/subjects';
import type { LabelledTable } from '../../fitting/columns/usable-rows';
import { isSound } from '../../fitting/fitted/fit-report';
import { restoreModel } from '../../fitting/fitted/restore';
import { readModels, type SavedModel, type SavedModels } from '../../fitting/fitted/saved-models';
import { dimensionsOf, effectOn, frameColumn, termsAt, termsOf, type CellScale } from '../../fitting/frame/frame';
import { selectRows } from '../../model/data/dataset';
import { FAMILIES } from '../../model/families/list';
import { levelledBy } from '../../model/labels/label-rows';
import { rowOfLine } from '../../table/columns/rows';
import type { NumericColumn } from '../../table/columns/table';
import { jointModel } from '../cells/components';
import type { Expected } from '../cells/forecast';
import type { SuspectCell } from '../cells/judge-row';
import { quickLook } from '../cells/quick-look';
import { withoutSubjectEffects, type SubjectOfRow } from '../cells/subject-effects';
import { byReference, levelsOfRows, namerOf, type ColumnSet } from '../columns';
import { calibrated } from '../rules/calibration';
import { SLIPS } from '../slips/list';
import { SWAPPED_CELLS } from '../slips/swapped-cells';
import type { RawFinding, Witness, Words } from '../witness';

const BATCH_ROWS = 1500;
const FEWEST_TO_SPAN = 20;
/** A model with fewer rows for each group and column, and this far behind in BIC, has bent towards the mistakes. */
const OVERFITTED = { rows: 4, behind: 100 };

/** The groups, scales and effects were all chosen to suit these very rows, so the fitted variances are too small. */
const LOOSENESS = 1.2;

export const CELL_SCORE: Witness<SavedModels> = {
  name: 'cell score',
  description: 'values that do not suit the rest of their row',
  learn: async (_columnSet, modelling) => (await modelling?.fit(modelling.plan))?.report,
  recall: readModels,

  async check(fit, columnSet, context) {
    // The slips are those of measurements.
    if (dimensionsOf(fit).distribution) return { checked: [], findings: [] };
    const nameOf = namerOf(context.sheet);
    const { table: read, data: asRead, fitted } = context.rowsFor(fit);
    const table = { ...read, columns: read.columns.map((column) => ({ ...column, name: nameOf(column) })) };
    const rows = Math.max(1, fit.rowCount - fit.setAside.length);
    const withheld = sum((fit.subjects ?? []).map(({ count }) => count - 1));
    const sharedTerms = termsOf(fit).length - dimensionsOf(fit).terms + withheld;
    const sample = { rows, sharedTerms, looseness: LOOSENESS };
    const judges = judgesAmong(fit, rows / asRead.columns);
    const restored = judges.map((judge) => fitted?.[fit.models.indexOf(judge)] ?? restoreModel(fit, judge));
    const models = restored.map((model) => jointModel(model, sample));
    const best = maxBy(indices(judges.length), (index) => judges[index].bic ?? 0) ?? 0;
    const subjects = (subjectsIn(columnSet, fit) ?? []).map((ofRow) =>
      table.lines.map((line) => ofRow[rowOfLine(columnSet, line)]),
    );
    const levelled = restored[best].hasLevels ? levelledBy(restored[best], asRead) : undefined;
    const levels = levelled ? models[best].modelled.map((column) => levelled.levels[column]) : [];
    const { data, effects } = fit.subjects
      ? withoutSubjectEffects(asRead, models[best], subjects)
      : { data: levelled?.data ?? asRead, effects: levels };
    const { doubtful, scores, screen } = quickLook(models[best], models[0], data, sample);
    const columns = models[0].modelled.map((column) => frameColumn(fit, column));

    const batches = tabulate(Math.ceil(doubtful.length / BATCH_ROWS), async (batch) => {
      const own = doubtful.slice(batch * BATCH_ROWS, (batch + 1) * BATCH_ROWS);
      const terms = own.map((row) => termsAt(fit, table, row));
      const judged = await context.runner.run('judge', {
        models,
        screen,
        scales: columns.map((column) => fit.columns[column]),
        data: selectRows(data, own),
        values: columns.map((column) => entriesAt(table.columns[column].values, own)),
        shifts: columns.map((column, cell) =>
          doublesOf(
            terms,
            (ofRow, entry) =>
              effectOn(fit, column, ofRow) + fit.columns[column].scale * (effects.at(cell)?.[own[entry]] ?? 0),
          ),
        ),
      });
      own.forEach((row, entry) => (scores[row] = judged.scores[entry]));
      return [...judged.suspects].flatMap(([entry, cells]) => {
        const suspects = cells.flatMap((suspect) => {
          const cell = columns[suspect.cell];
          return withinReason({ ...suspect, cell }, fit.columns[cell], table.columns[cell]) ?? [];
        });
        if (suspects.length === 0) scores[own[entry]] = Math.min(0, judged.scores[entry]);
        return suspects.map((suspect) => findingOf(suspect, suspects, table, own[entry], judged.scores[entry]));
      });
    });
    const checked = columns.flatMap((column) => table.columns[column].position ?? []);
    const ranking = { lines: table.lines, scores };
    return { checked, ...calibrated((await Promise.all(batches)).flat(), ranking) };
  },
};

/** Undefined unless the table has each of the fit's columns of subjects, with several rows for most of them. */
export function subjectsIn(columnSet: ColumnSet, { subjects = [] }: SavedModels): SubjectOfRow[] | undefined {
  const columns = subjects.flatMap(
    ({ reference }) => byReference([...columnSet.texts, ...columnSet.numbers], reference) ?? [],
  );
  const usable = columns.map(levelsOfRows).filter(hasRepeatedRows);
  return usable.length === subjects.length ? usable : undefined;
}

/** The sound models of the first family that allows for atypical rows, if there is one. */
function judgesAmong({ models }: SavedModels, rowsPerColumn: number): SavedModel[] {
  const sound = models.filter(isSound);
  const first = FAMILIES.find(({ name, labelsRows }) => labelsRows && sound.some(({ family }) => family === name));
  const judges = sound.filter(({ family }) => !first || family === first.name);
  const best = Math.max(...judges.map(({ bic }) => bic ?? 0));
  return judges.filter(({ k, bic }) => rowsPerColumn >= OVERFITTED.rows * k || (bic ?? 0) > best - OVERFITTED.behind);
}

/** A model that expects what the column could not hold is itself at fault. */
function withinReason(
  suspect: SuspectCell,
  { isAmount }: CellScale,
  { values }: NumericColumn,
): SuspectCell | undefined {
  const sorted = sortedNumbers(values);
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const room = sorted.length < FEWEST_TO_SPAN ? Infinity : most - least;
  if (suspect.expected < (isAmount ? 0 : least - room) || suspect.expected > most + room) return undefined;
  return isAmount ? { ...suspect, low: Math.max(0, suspect.low) } : suspect;
}

/** It is "worth checking", and never "wrong". */
function findingOf(
  suspect: SuspectCell,
  ofRow: readonly SuspectCell[],
  table: LabelledTable,
  row: number,
  score: number,
): RawFinding {
  const { cell, value, correction, detail = '' } = suspect;
  const [column, slip] = [table.columns[cell], SLIPS.find(({ name }) => name === suspect.slip)];
  const [position, [expected, low, high]] = [column.position ?? 0, roundedForReading(suspect, column)];
  const changed = slip === SWAPPED_CELLS ? [suspect, ...ofRow.filter((other) => other !== suspect)] : [suspect];
  const partner = changed.length > 1 ? shorten(table.columns[changed[1].cell].name) : detail;
  const sentence = ({ number }: Words): string =>
    correction === undefined
      ? (slip?.vagueSentence ?? slip?.sentence('', partner) ?? '')
      : (slip?.sentence(number(position, correction), partner) ?? '');
  const others = table.columns.filter((other) => other !== column && !Number.isNaN(other.values[row]));
  return {
    line: table.lines[row],
    lastLine: table.lastLines[row],
    positions: [position],
    score,
    evidence: ({ cell: written, number }) =>
      `${shorten(column.name)} is ${written(position)}, where about ${number(position, expected)} is expected (${number(position, low)} to ${number(position, high)}).`,
    value,
    ...withoutNoise(suspect),
    isMerelyUnusual: true,
    expectedText: ({ number }) => number(position, expected),
    slip: slip && { name: slip.name, sentence },
    corrections:
      correction === undefined
        ? undefined
        : changed.map((each) => ({ position: table.columns[each.cell].position ?? 0, value: each.correction ?? NaN })),
    landmark: maxBy(others, ({ position = 0 }) => -position)?.values[row],
  };
}

/** The expected value and the ends of its range, with the digits that it takes to tell them from the value. */
function roundedForReading({ value, expected, low, high }: SuspectCell, { isDate }: NumericColumn): number[] {
  const resolution = Math.min((high - low) / 5, Math.max(low - value, value - high));
  return [expected, low, high].map((number) => {
    const digits = Math.ceil(Math.log10(Math.abs(number)) - Math.log10(resolution) + 0.5);
    const shown = Math.min(15, Math.max(2, digits || 0));
    return isDate && Number.isInteger(value) ? Math.round(number) : Number(number.toPrecision(shown));
  });
}

/** A saved fit is read back with rounding error, which should not show. */
function withoutNoise({ expected, low, high }: Expected): Expected {
  const digits = Math.min(15, 6 + Math.max(0, Math.ceil(Math.log10(Math.abs(expected) / (high - low)) || 0)));
  const rounded = (number: number): number =>
    Number(Math.max(-Number.MAX_VALUE / 2, Math.min(number, Number.MAX_VALUE / 2)).toPrecision(digits));
  return { expected: rounded(expected), low: rounded(low), high: rounded(high) };
}
