// Judges edited rows again, with the present fit.
import { runJob } from '../../worker/thread';
import type { Result } from './result';

/** A rewrite of more rows than this calls for a new fit. */
const MOST_EDITED_ROWS = 200;

/** True when any row was judged. */
export async function rejudge(
  { outcome, snapshot, reading, placement, review }: Result,
  signal: AbortSignal,
): Promise<boolean> {
  const { table, findings } = placement.labelled;
  const origins = new Set(
    [...snapshot.touched].slice(-MOST_EDITED_ROWS).flatMap((line) => placement.originOf(line) ?? []),
  );
  const edited = [...origins]
    .sort((left, right) => left - right)
    .flatMap((origin) => {
      const text = placement.lineOf(origin) === undefined ? placement.textOf(origin) : undefined;
      return text === undefined || text === review.rejudged.get(origin)?.text
        ? []
        : { origin, text, line: table.lines[origin] };
    });
  if (edited.length === 0) return false;

  const report =
    outcome.kind === 'fit'
      ? new TextEncoder().encode(JSON.stringify({ ...outcome.analysis.report, shown: outcome.shown.index }))
      : outcome.report;
  const source = { form: placement.form, records: edited };
  const labelled = await runJob(
    { kind: 'score', source, report, options: reading, listingScore: findings.listingScore },
    { signal },
  );
  for (const { origin, text, line } of edited) {
    const row = labelled.table.lines.indexOf(line);
    if (row >= 0) review.rejudged.set(origin, { labelled, row, text });
  }
  return true;
}
