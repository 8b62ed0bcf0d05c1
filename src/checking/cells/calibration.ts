// A cell's score is only as true as the model. Where the table itself contradicts the model again and again, that is taken off.
import { groupBy } from '../../common/arrays';
import { rowOfLine } from '../../table/columns/rows';

interface Scored {
  readonly line: number;
  readonly positions: readonly number[];
  readonly score: number;
  readonly value?: number;
  readonly expected?: number;
  readonly slip?: unknown;
}

interface Ranking {
  readonly lines: Int32Array;
  readonly scores: Float32Array;
}

/** So many rows are not all mistakes. */
const MANY = { rows: 15, share: 0.05 };

export function calibrated<Finding extends Scored>(
  found: readonly Finding[],
  { lines, scores }: Ranking,
): { findings: Finding[]; ranking: Ranking } {
  const many = Math.max(MANY.rows, Math.ceil(MANY.share * scores.length));
  const misfit = Math.max(
    0,
    scores
      .filter((score) => score > 0)
      .sort()
      .at(-many) ?? 0,
  );
  const own = scores.map((score) => score - misfit);
  const sideOf = ({ positions, value = 0, expected = 0 }: Scored): string => `${positions[0]} ${value > expected}`;
  const alike = groupBy(
    found.filter(({ slip }) => !slip),
    sideOf,
  );
  // Unexplained values on one side of one column are as likely its tail. Beyond a pair, they are set against the square of their count.
  for (const [line, ofRow] of groupBy(found, (finding) => finding.line)) {
    const count = Math.min(...ofRow.map((finding) => (finding.slip ? 1 : (alike.get(sideOf(finding))?.length ?? 1))));
    own[rowOfLine({ lines }, line)] -= 2 * Math.log(Math.max(1, count / 2));
  }
  const findings = found.map((finding) => ({ ...finding, score: own[rowOfLine({ lines }, finding.line)] }));
  return { findings, ranking: { lines, scores: own } };
}
