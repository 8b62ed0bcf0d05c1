// A check without the values that people have called correct.
import { groupBy } from '../common/arrays';
import type { AcceptedRow } from './accepted';
import { FindingIndex } from './accepted-rows';
import { confirmedBy, type Fitting } from './confirmed';
import type { Check, Finding } from './findings';
import { withoutAccepted } from './fixes';

/** Of one table. It is plain data, so that it crosses threads. */
export interface CalledCorrect {
  /** From the shared files. */
  readonly entries: readonly AcceptedRow[];
  /** From this editor alone. */
  readonly confirmed?: readonly string[];
}

interface Checked {
  readonly check: Check;
  readonly table: Fitting;
}

/** An entry is tied to one row among the others, so the findings have to be all those of the table. */
export function acceptedAmong(
  findings: readonly Finding[],
  { entries, confirmed = [] }: CalledCorrect,
  table: Fitting,
): Set<Finding> {
  const index = new FindingIndex(entries.length > 0 ? findings : []);
  return new Set(
    [...entries.map((entry) => index.coveredBy(entry)), ...confirmedBy(confirmed, findings, table)].flat(),
  );
}

export function withoutAcceptedValues<Result extends Checked>(result: Result, calledCorrect: CalledCorrect): Result {
  const { check, table } = result;
  const accepted = acceptedAmong(check.findings, calledCorrect, table);
  if (accepted.size === 0) return result;
  const findings = [...groupBy(check.findings, ({ line }) => line).values()]
    .flatMap((own) => withoutAccepted(own, (finding) => accepted.has(finding)))
    .sort((one, other) => other.score - one.score);
  return { ...result, check: { ...check, findings, acceptedCount: accepted.size } };
}

/** Entries for those of the findings that are not accepted yet. */
export function entriesAccepting(result: Checked, calledCorrect: CalledCorrect): AcceptedRow[] {
  const { findings } = result.check;
  const [accepted, index] = [acceptedAmong(findings, calledCorrect, result.table), new FindingIndex(findings)];
  return findings.filter((finding) => !accepted.has(finding)).map((finding) => index.entryFor(finding));
}
