// Labels another file with a saved fit, without refitting.
import { runWitnesses } from '../checking/check';
import { columnSetOf, NO_CONTENTS } from '../checking/columns';
import type { CheckContext } from '../checking/witness';
import { CELL_SCORE, subjectsIn } from '../checking/witnesses/cell-score';
import { positionsWhere } from '../common/arrays';
import { counted } from '../common/words';
import { nameColumnOf } from '../fitting/columns/row-names';
import { withSizes } from '../fitting/fitted/fit-report';
import { restoreModel } from '../fitting/fitted/restore';
import type { SavedModels } from '../fitting/fitted/saved-models';
import { NO_MODEL, NO_ROWS, NO_TABLE } from '../fitting/fitted/unfitted';
import { absentColumn, readForFrame } from '../fitting/frame/read-for-frame';
import type { Options } from '../fitting/request/options';
import type { Dataset } from '../model/data/dataset';
import { labelRows } from '../model/labels/label-rows';
import { countLabels } from '../model/labels/labels';
import { openSheet, type TableInput } from '../table/open';
import type { Scoring } from './report/labelled';
import type { SavedFit } from './report/saved-fit';
import { INLINE_RUNNER } from './tasks';

/** Of the options, those for reading the file and for gaps apply. */
export async function scoreTable(input: TableInput, saved: SavedFit, options: Options = {}): Promise<Scoring> {
  return (await scoreWithData(input, saved, options)).scoring;
}

/** With `data`, the fit's other models can label the same rows. */
export async function scoreWithData(
  input: TableInput,
  { fitted, learnt }: SavedFit,
  options: Options,
): Promise<{ scoring: Scoring; data?: Dataset }> {
  const sheet = openSheet(input, options);
  const missing = options.missing ?? (fitted ? (fitted.fit.options.missing ?? 'skip') : 'use');
  const read = fitted && readForFrame(sheet, fitted.fit, missing);
  const rowsFor: CheckContext['rowsFor'] = (frame) =>
    read && frame === fitted.fit ? read : readForFrame(sheet, frame, missing);
  const columnSet =
    learnt.columns || !read
      ? columnSetOf(sheet, learnt.columns ?? NO_CONTENTS)
      : { ...NO_CONTENTS, ...read.table, malformed: read.malformed, numbers: [], texts: [], sums: [] };
  // A file that has only the columns of the line, or too few rows of each subject, is checked by the line.
  const own = learnt[CELL_SCORE.name] as SavedModels;
  const isUnsuited = fitted && (absentColumn(sheet, own) ?? !subjectsIn(columnSet, own));
  const lessons = isUnsuited ? { ...learnt, [CELL_SCORE.name]: fitted.fit } : learnt;
  const context = {
    runner: INLINE_RUNNER,
    nameColumn: fitted ? fitted.fit.nameColumn : nameColumnOf(sheet.previews())?.reference,
    rowsFor,
  };
  const check = await runWitnesses(lessons, sheet, columnSet, context, () => 'is not in the saved fit');
  const labelled = read ? labelledWith(fitted, read) : UNLABELLED;
  return { scoring: { ...labelled, check, form: sheet.form() }, data: read?.data };
}

type Labels = Omit<Scoring, 'check' | 'form'>;

const UNLABELLED: Labels = {
  subject: {
    responses: [],
    covariates: [],
    columns: [],
    options: { covariates: 'random' },
    unfitted: 'The saved report has no fit, so the cells were only checked.',
  },
  model: NO_MODEL,
  table: NO_TABLE,
  rows: NO_ROWS,
  notes: [],
};

function labelledWith(
  { fit: saved, model: shown }: NonNullable<SavedFit['fitted']>,
  { table, data, notes }: ReturnType<typeof readForFrame>,
): Labels {
  const rows = labelRows(restoreModel(saved, shown), data);
  const responses = table.columns.slice(saved.covariates.length);
  const bare = positionsWhere(data.rows, (row) => responses.some(({ values }) => Number.isNaN(values[row])));
  const unjudged = bare.filter((row) => Number.isNaN(rows.outlierProbability[row])).length;
  const predicted = [
    unjudged > 0 &&
      `${counted(unjudged, 'row')} without a response got an expected one, and ${shown.structure.covariates ? 'can be flagged for leverage only' : 'cannot be flagged'}.`,
    bare.length > unjudged &&
      `${counted(bare.length - unjudged, 'row')} had only some of the responses. Those were judged, and the others got an expected value.`,
  ].filter((note) => note !== false);
  const { family, trim, distribution, k, distinctGroups, structure, withoutSlope, plotted } = shown;
  const kept = { family, trim, distribution, k, distinctGroups, structure, withoutSlope, plotted };
  const groups = withSizes(shown.groups, rows, table.subjects);
  const model = { ...kept, groups, labelCounts: countLabels(rows.labels) };
  return { subject: saved, model, table, rows, notes: [...notes, ...predicted] };
}
