// The report without its rows.
import { capitalised, onLines } from '../../common/words';
import type { Prepared } from '../frame/prepare';
import type { FitReport, Model } from './fit-report';
import { selectionNotes, type Selection } from './selection';

/** `setAside` are the rows that were labelled but not fitted. */
export function reportHead(
  prepared: Prepared,
  models: readonly Model[],
  selection: Selection,
  setAside: readonly number[],
): FitReport {
  const { table, frame, options, known, nameColumn, choices, impossibleRows } = prepared;
  const { knownLabels } = prepared.request;
  const gross = setAside.filter((row) => !impossibleRows.includes(row)).map((row) => table.lines[row]);
  const lines = setAside.map((row) => table.lines[row]);
  const grossNote = `${capitalised(onLines(gross))}: so far from all other rows that the fit would be distorted. Such rows are labelled, but left out of the estimates and likelihoods.`;
  return {
    ...frame,
    nameColumn,
    choices,
    known: known && { column: known.name, groups: known.names },
    knownLabels,
    options,
    rowCount: table.lines.length,
    skipped: table.skipped,
    setAside: lines,
    notes: [
      ...prepared.dataNotes,
      ...prepared.fitNotes,
      ...(gross.length > 0 ? [grossNote] : []),
      ...selectionNotes(models, selection, prepared),
    ],
    models,
    best: selection.best,
    shown: selection.shown,
  };
}
