// Applies an analysis, without refitting, to its file as that has been edited since.
import { withSizes } from '../fitting/fitted/fit-report';
import { labelRows } from '../model/labels/label-rows';
import { countLabels, type RowResults } from '../model/labels/labels';
import type { Options } from '../fitting/request/options';
import type { TableInput } from '../table/open';
import type { Analysis } from './analyse';
import { reportHead } from './export/json';
import { readSavedFit } from './report/saved-fit';
import { scoreWithData } from './score';

/** What was learnt from the file. None of it is of single rows, so it is cheap to send. */
export type Learning = Pick<Analysis, 'report' | 'learnt' | 'fitted'>;

export interface Reapplied extends Pick<
  Analysis,
  'report' | 'table' | 'data' | 'rows' | 'labellings' | 'check' | 'form'
> {
  /** Under the model that was asked for. */
  readonly shownRows: RowResults;
}

const EDITED =
  'The file was edited after the fit. Its rows are judged by that fit, and lines in the other notes are as they were then.';

/** Its findings, and its labels under the model `shown`, are those that `score` gives. */
export async function reapply(
  input: TableInput,
  { report, learnt, fitted }: Learning,
  shown: number,
  options: Options,
): Promise<Reapplied> {
  const head = reportHead({ report: { ...report, shown }, learnt });
  const saved = readSavedFit(new TextEncoder().encode(JSON.stringify(head)));
  const { scoring, data } = await scoreWithData(input, saved, options);
  const { table, check, form, rows: shownRows } = scoring;
  const results = fitted.map((model, index) => (index === shown ? shownRows : model && data && labelRows(model, data)));
  const models = report.models.map((model, index) => {
    const own = results[index];
    if (!own) return model;
    return { ...model, labelCounts: countLabels(own.labels), groups: withSizes(model.groups, own, table.subjects) };
  });
  const notes = [EDITED, ...report.notes];
  return {
    report: { ...report, models, rowCount: table.lines.length, skipped: table.skipped, setAside: [], notes },
    ...{ table, data, check, form, shownRows },
    rows: results[report.shown] ?? shownRows,
    labellings: results.map((own) => own && { groups: own.groups, labels: own.labels }),
  };
}
