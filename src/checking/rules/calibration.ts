// A cell's score is only as true as the model. Where the table itself contradicts the model again and again, that is taken off.
import { groupBy } from '../../common/arrays';
import { rowOfLine } from '../../table/columns/rows';
import type { CheckResult, Ranking, RawFinding } from '../witness';

/** So many rows are not all mistakes. */
const MANY = { rows: 15, share: 0.05 };

export function calibrated(found: readonly RawFinding[], { lines, scores }: Ranking): Omit<CheckResult, 'checked'> {
  const many = Math.max(MANY.rows, Math.ceil(MANY.share * scores.length));
  const positive = scores.filter((score) => score > 0).sort();
  const misfit = positive.at(-many) ?? 0;
  const own = scores.map((score) => score - misfit);
  const sideOf = ({ positions, value = 0, expected = 0 }: RawFinding): string => `${positions[0]} ${value > expected}`;
  const unexplained = found.filter(({ slip }) => !slip);
  const alike = groupBy(unexplained, sideOf);
  // Unexplained values on one side of one column are as likely its tail. Beyond a pair, they are set against the square of their count.
  for (const [line, ofRow] of groupBy(found, (finding) => finding.line)) {
    const count = Math.min(...ofRow.map((finding) => (finding.slip ? 1 : (alike.get(sideOf(finding))?.length ?? 1))));
    own[rowOfLine({ lines }, line)] -= 2 * Math.log(Math.max(1, count / 2));
  }
  const findings = found.map((finding) => ({ ...finding, score: own[rowOfLine({ lines }, finding.line)] }));
  return { findings, ranking: { lines, scores: own } };
}
