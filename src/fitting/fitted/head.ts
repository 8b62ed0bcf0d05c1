// The report without its rows.
import { capitalised, onLines } from '../../common/words';
import type { FramedRows } from '../frame/framed-rows';
import type { FitReport, Model } from './fit-report';
import { selectionNotes, type Selection } from './selection';

/** `setAside` are the rows that were labelled but not fitted. */
export function reportHead(
  framed: FramedRows,
  models: readonly Model[],
  selection: Selection,
  setAside: readonly number[],
): FitReport {
  const { table, frame, options, known, nameColumn, account, impossibleRows } = framed;
  const { knownLabels } = framed.request;
  const gross = setAside.filter((row) => !impossibleRows.includes(row)).map((row) => table.lines[row]);
  const lines = setAside.map((row) => table.lines[row]);
  const grossNote = `${capitalised(onLines(gross))}: so far from all other rows that the fit would be distorted. Such rows are labelled, but left out of the estimates and likelihoods.`;
  return {
    ...frame,
    nameColumn,
    choices: account,
    known: known && { column: known.name, groups: known.names },
    knownLabels,
    options,
    rowCount: table.lines.length,
    skipped: table.skipped,
    setAside: lines,
    notes: [
      ...framed.dataNotes,
      ...framed.fitNotes,
      ...(gross.length > 0 ? [grossNote] : []),
      ...selectionNotes(models, selection, framed),
    ],
    models,
    best: selection.best,
    shown: selection.shown,
  };
}
