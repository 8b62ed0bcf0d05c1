// The report without its rows.
import { capitalised, onLines } from '../../common/words';
import type { Prepared } from '../setup/prepare';
import { FORMAT_VERSION, type Model, type ReportHead } from './report';
import { selectionNotes, type Selection } from './selection';

/** `setAside` are the rows that were labelled but not fitted. */
export function reportHead(
  prepared: Prepared,
  models: readonly Model[],
  selection: Selection,
  setAside: readonly number[],
): ReportHead {
  const { table, dimensions, columns, options, known } = prepared;
  const names = columns.map(({ name }) => name);
  const lines = setAside.map((row) => table.lines[row]);
  const grossNote = `${capitalised(onLines(lines))}: so far from all other rows that the fit would be distorted. Such rows are labelled, but left out of the estimates and likelihoods.`;
  return {
    formatVersion: FORMAT_VERSION,
    responses: names.slice(dimensions.covariates),
    covariates: names.slice(0, dimensions.covariates),
    columns,
    known: known && { column: known.name, groups: known.names },
    options,
    rowCount: table.lines.length,
    skipped: table.skipped,
    setAside: lines,
    notes: [
      ...prepared.notes,
      ...(lines.length > 0 ? [grossNote] : []),
      ...selectionNotes(models, selection, prepared),
    ],
    models,
    best: selection.best,
    shown: selection.shown,
  };
}
