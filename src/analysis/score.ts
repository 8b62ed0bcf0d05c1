// Labels another file with a saved fit, without refitting.
import { judgeBatch } from '../checking/cells/find-suspects';
import { planJudging } from '../checking/witnesses/cell-score';
import { positionsWhere } from '../common/arrays';
import { counted } from '../common/words';
import type { LabelledTable } from '../fitting/columns/usable-rows';
import { restoreModel } from '../fitting/fitted/restore';
import { datasetOf, fileValue, termsAt, type Frame } from '../fitting/frame/frame';
import { readForFrame } from '../fitting/frame/read-for-frame';
import type { Options } from '../fitting/request/options';
import { selectRows, withKnownLabels, type Dataset } from '../model/data/dataset';
import { labelRows, type FittedModel } from '../model/labels/label-rows';
import { countLabels } from '../model/labels/labels';
import { expectResponses } from '../model/labels/predict';
import type { EditedRows } from '../table/edited-sheet';
import { openSheet, type TableInput } from '../table/open';
import type { Predictions, Scoring } from './report/labelled';
import type { SavedFit } from './report/saved-fit';

/** Of the options, those for reading the file and for gaps apply. */
export function scoreTable(
  input: TableInput | EditedRows,
  saved: SavedFit,
  options: Options = {},
  listingScore?: number,
): Scoring {
  const missing = options.missing ?? saved.options.missing ?? 'skip';
  const sheet = openSheet(input, options);
  const { table, known, notes } = readForFrame(sheet, saved, missing);
  const [fitted, data] = [
    restoreModel(saved, saved.model),
    withKnownLabels(datasetOf(saved, table, known), table.knownLabels),
  ];
  const rows = labelRows(fitted, data);
  const models = saved.judges.map((judge) => ({ model: restoreModel(saved, judge), bic: judge.bic ?? 0 }));
  const { batches, gather } = planJudging({
    frame: saved,
    table,
    data,
    models,
    fittedRows: saved.fittedRows,
    sheet,
    listingScore,
  });
  const responses = table.columns.slice(saved.covariates.length);
  const bare = positionsWhere(data.rows, (row) => responses.some(({ values }) => Number.isNaN(values[row])));
  const unjudged = bare.filter((row) => Number.isNaN(rows.outlierProbability[row])).length;
  const predicted = [
    unjudged > 0 &&
      `${counted(unjudged, 'row')} without a response got an expected one, and ${saved.model.structure.covariates ? 'can be flagged for leverage only' : 'cannot be flagged'}.`,
    bare.length > unjudged &&
      `${counted(bare.length - unjudged, 'row')} had only some of the responses. Those were judged, and the others got an expected value.`,
  ].filter((note) => note !== false);
  const { family, k, structure, groups } = saved.model;
  const model = { family, k, structure, groups, labelCounts: countLabels(rows.labels) };
  return {
    subject: saved,
    model,
    table,
    rows,
    findings: gather(batches.map(judgeBatch)),
    predictions: predict(saved, table, fitted, data, bare),
    form: sheet.form(),
    notes: [...notes, ...predicted],
  };
}

function predict(
  frame: Frame,
  table: LabelledTable,
  model: FittedModel,
  everyRow: Dataset,
  bare: readonly number[],
): Predictions {
  const entryOfRow = new Int32Array(everyRow.rows).fill(-1);
  bare.forEach((row, entry) => (entryOfRow[row] = entry));
  const { groupProbabilities, expected } = expectResponses(model, selectRows(everyRow, bare));
  return {
    entryOfRow,
    groupProbabilities,
    expected: expected.map((values, target) =>
      values.map((value, entry) =>
        fileValue(frame, frame.covariates.length + target, termsAt(frame, table.predictors, bare[entry]), value),
      ),
    ),
  };
}
