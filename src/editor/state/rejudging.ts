// Judges edited rows again, with the present fit.
import { reportHead } from '../../analysis/export/json';
import { firstAtLeast, tabulate } from '../../common/arrays';
import type { EditedRows } from '../../table/edited-sheet';
import { runJob } from '../../worker/thread';
import { Placement } from './placement';
import { asShown, type Result } from './result';

/** A rewrite of more rows than this calls for a new fit. */
const MOST_EDITED_ROWS = 200;

/** Some witnesses go by other rows. In all, they are shown about this many around the edited ones. */
const ROWS_AROUND = 2000;

/** True when any row was judged. */
export async function rejudge(
  { outcome, snapshot, reading, placement, review }: Result,
  signal: AbortSignal,
): Promise<boolean> {
  if (placement.hasOtherHeader) return false;
  const records = [...snapshot.touched].slice(-MOST_EDITED_ROWS).flatMap((line) => placement.recordAt(line) ?? []);
  const edited = [...new Map(records.map((record) => [record.line, record])).values()]
    .sort((left, right) => left.line - right.line)
    .flatMap(({ line, lastLine }) => {
      const text = snapshot.locate(line, lastLine) === undefined ? snapshot.presentText({ line, lastLine }) : undefined;
      return text === undefined || text === review.rejudged.get(line)?.text ? [] : { text, line };
    });
  if (edited.length === 0) return false;

  const head = outcome.kind === 'fit' && reportHead(asShown(outcome.analysis, outcome.shown));
  const report = outcome.kind === 'fit' ? new TextEncoder().encode(JSON.stringify(head)) : outcome.report;
  const [source, { listingScore }] = [
    { form: placement.form, records: edited, around: rowsAround(edited, placement) },
    placement.labelled.check,
  ];
  const labelled = await runJob({ kind: 'score', source, report, options: reading, listingScore }, { signal });
  for (const { text, line } of edited) review.rejudged.set(line, { labelled, text });
  return true;
}

/** With the edited rows themselves, as they all now read. */
function rowsAround(
  edited: EditedRows['records'],
  { labelled: { check }, snapshot }: Placement,
): EditedRows['records'] {
  const reach = Math.ceil(ROWS_AROUND / edited.length / 2);
  const rows = edited.flatMap(({ line }) =>
    tabulate(2 * reach + 1, (offset) => firstAtLeast(check.lines, line) + offset - reach),
  );
  return [...new Set(rows)]
    .filter((row) => row >= 0 && row < check.lines.length)
    .sort((one, other) => one - other)
    .flatMap((row) => {
      const [line, lastLine] = [check.lines[row], check.lastLines[row]];
      const text = snapshot.presentText({ line, lastLine });
      return text === undefined ? [] : { line, text };
    });
}
