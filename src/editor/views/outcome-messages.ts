// How a result goes to the panel: no more of it than the page lacks, and the first plot's share ahead of the rest.
import { resultsAt, sampledRows, tableAt } from '../../analysis/report/row-sample';
import { withoutDistances } from '../../model/labels/labels';
import type { ToPanel } from '../../protocol';
import type { Result } from '../state/result';

/** A longer table is more than a moment on its way. */
const LONGEST_UNSKETCHED = 20_000;

export function outcomeMessage(
  result: Result | undefined,
  before: Result | undefined,
  withDistances: boolean,
): ToPanel {
  const outcome = result?.outcome;
  if (outcome?.kind !== 'fit')
    return { kind: 'outcome', outcome: outcome && { kind: 'scoring', scoring: outcome.scoring } };
  const { report, table, labellings, check } = outcome.analysis;
  const { index, rows } = outcome.shown;
  if (table === before?.placement.labelled.table)
    return { kind: 'shown', index, model: report.models[index], rows: withDistances ? rows : undefined };
  const shown = { index, rows: withDistances ? rows : withoutDistances(rows) };
  return { kind: 'outcome', outcome: { kind: 'fit', analysis: { report, table, labellings, check }, shown } };
}

/** A first answer on a sample of its rows, to be drawn while the others travel. */
export function sketchMessage({ outcome }: Result): ToPanel | undefined {
  if (outcome.kind !== 'fit' || !outcome.isFirstAnswer) return undefined;
  const { report, table, labellings, check, rows } = outcome.analysis;
  if (table.lines.length <= LONGEST_UNSKETCHED) return undefined;
  const kept = sampledRows({ table, rows });
  const analysis = {
    report,
    table: { ...tableAt(table, kept), skipped: table.skipped },
    labellings: labellings.map((own) => own && resultsAt(own, kept)),
    check,
  };
  const shown = { index: outcome.shown.index, rows: resultsAt(withoutDistances(outcome.shown.rows), kept) };
  return { kind: 'outcome', outcome: { kind: 'fit', analysis, shown } };
}
