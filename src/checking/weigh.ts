// Puts all the results on one scale, with one finding for each cell.
import { groupBy } from '../common/arrays';
import { listingScore, NO_SCORE } from './scores';
import { said, type CheckResult, type Doubt, type RawFinding, type Words } from './witness';

export type Attributed = RawFinding & { readonly witness: string };

/** What a second witness adds when a rule is broken. Two that both find a value unusual have seen the same thing. */
const SECONDED = 2;

/** A row has the highest score that any witness gives it. The findings are those worth listing, the worst first. */
export function weigh(
  results: ReadonlyMap<string, CheckResult>,
  lines: Int32Array,
): { scores: Float32Array; findings: Attributed[] } {
  const all = [...results.values()];
  const attributed = [...results].flatMap(([witness, { findings }]) =>
    findings.map((finding) => ({ ...finding, witness })),
  );
  const explained = new Set(attributed.filter(({ explainsRow }) => explainsRow).map(({ line }) => line));
  const isCleared = (finding: Attributed): boolean =>
    finding.isMerelyUnusual === true &&
    (explained.has(finding.line) ||
      all.some(({ vouchesFor }) => vouchesFor?.(finding.line, finding.positions[0], doubtOf(finding))));
  const standing = attributed.filter((finding) => !isCleared(finding));
  const findings = [...groupBy(standing, ({ line }) => line).values()].flatMap(oneForEachCell);

  const scores = new Float32Array((lines.at(-1) ?? 0) + 1).fill(NO_SCORE);
  for (const { ranking } of all)
    ranking?.lines.forEach((line, row) => (scores[line] = Math.max(scores[line], ranking.scores[row])));
  for (const { line } of attributed.filter(isCleared)) scores[line] = Math.min(scores[line], 0);
  const raise = ({ line, score }: Attributed): number => (scores[line] = Math.max(scores[line], score));
  // A score is about a row's cells, and a finding on the whole row, such as a repeat, is about none of them.
  const ofCells = findings.filter(({ positions }) => positions.length > 0);
  // Many findings with one cause say nothing of how often the table's other cells are wrong.
  ofCells.filter(({ cause }) => !cause).forEach(raise);
  const least = listingScore(Float32Array.from(lines, (line) => scores[line]));
  ofCells.forEach(raise);
  findings.sort((left, right) => right.score - left.score);
  return { scores, findings: findings.filter(({ score }) => score >= least) };
}

function doubtOf({ value = NaN, expected, suits = [NaN, NaN] }: Attributed): Doubt {
  return { expected: expected ?? Math.max(suits[0], Math.min(value, suits[1])), isByRow: expected !== undefined };
}

/** Of one row. */
function oneForEachCell(findings: readonly Attributed[]): Attributed[] {
  const surestFirst = findings.toSorted((left, right) => right.score - left.score);
  const singles = surestFirst.filter(({ mends }) => !mends);
  const cells = [...groupBy(singles, ({ positions }) => positions.at(0)).values()].map(joined);
  for (const several of surestFirst.filter(({ mends }) => mends)) {
    const terms = cells.filter(({ positions }) => several.positions.includes(positions[0]));
    // The model has learnt the sum too, so only a cell's own column can single it out.
    const singled = terms.filter((one) => one.suits && mendFor(several, one) !== undefined);
    const one = singled.at(0) ?? terms.at(0);
    if (one) cells[cells.indexOf(one)] = narrowed(several, one, singled.length === 1);
    else cells.push(several);
  }
  return cells;
}

/** The witness that has a correction speaks, or else the surest. A cause and a range are taken from whichever has them. */
function joined(same: readonly Attributed[]): Attributed {
  if (same.length === 1) return same[0];
  const ranged = same.find(({ low }) => low !== undefined);
  const heard = same.filter((one) => !ranged || !isRuledOut(one, ranged));
  const lead = same.find(({ cause }) => cause) ?? heard.find(({ corrections }) => corrections) ?? heard[0];
  return {
    ...lead,
    suits: lead.suits ?? same.find(({ suits }) => suits)?.suits,
    ...(ranged && { expected: ranged.expected, low: ranged.low, high: ranged.high, landmark: ranged.landmark }),
    score: same[0].score + (same.every(({ isMerelyUnusual }) => isMerelyUnusual) ? 0 : SECONDED),
  };
}

/** A guess from the cell's own column does not stand against what the rest of its row expects. */
function isRuledOut(guess: Attributed, ranged: Attributed): boolean {
  const [meant, { low = -Infinity, high = Infinity }] = [guess.corrections?.at(0)?.value, ranged];
  return guess !== ranged && !!guess.isMerelyUnusual && typeof meant === 'number' && (meant < low || meant > high);
}

/** The value with which a cell would mend a broken sum, if that suits the cell. */
function mendFor(several: Attributed, one: Attributed): number | undefined {
  const value = several.mends?.[several.positions.indexOf(one.positions[0])] ?? NaN;
  const [low, high] = one.suits ?? [one.low ?? NaN, one.high ?? NaN];
  return value >= low && value <= high ? value : undefined;
}

/** A broken sum names only its row. Another witness names the cell, and the sum then gives its value, if that suits. */
function narrowed(several: Attributed, one: Attributed, isSingledOut: boolean): Attributed {
  const [[position], value] = [one.positions, mendFor(several, one)];
  const score = Math.max(several.score, one.score) + SECONDED;
  const evidence = (words: Words): string => `${said(several.evidence, words)} ${said(one.evidence, words)}`;
  if (value === undefined)
    return one.corrections || one.cause || !several.corrections ? { ...one, score, evidence } : { ...several, score };
  const isSame = one.corrections?.at(0)?.value === value;
  const slip = isSame
    ? one.slip
    : { name: 'sum', sentence: ({ number }: Words) => `With ${number(position, value)} the row would add up.` };
  return {
    ...one,
    witness: several.witness,
    score,
    slip,
    cause: undefined,
    evidence,
    corrections: [{ position, value }],
    isProven: isSingledOut && several.isExact,
  };
}
