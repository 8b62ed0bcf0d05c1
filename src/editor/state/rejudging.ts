// Judges edited rows again, with the present fit.
import { reportHead } from '../../analysis/export/json';
import { runJob } from '../../worker/thread';
import { asShown, type Result } from './result';

/** A rewrite of more rows than this calls for a new fit. */
const MOST_EDITED_ROWS = 200;

/** True when any row was judged. */
export async function rejudge(
  { outcome, snapshot, reading, placement, review }: Result,
  signal: AbortSignal,
): Promise<boolean> {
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
  const [source, { listingScore }] = [{ form: placement.form, records: edited }, placement.labelled.check];
  const labelled = await runJob({ kind: 'score', source, report, options: reading, listingScore }, { signal });
  for (const { text, line } of edited) review.rejudged.set(line, { labelled, text });
  return true;
}
