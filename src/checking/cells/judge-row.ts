// How much likelier a row is with a mistake than without, and which of its cells would be the mistake.
import { groupBy, mapped, maxBy, sum } from '../../common/arrays';
import { SLIPS } from '../slips/list';
import { toExactDigits, type WrittenValue } from '../slips/slip';
import { SURE } from '../slips/sole-slip';
import { SWAPPED_CELLS } from '../slips/swapped-cells';
import { expectedOf, type Expected } from './forecast';
import type { RowCells, RowTrial, Weighed, WeighedOrigin } from './row-trial';

/** In the file's units. The range holds 95% of the values, given the row's cells that are not suspects. */
export interface SuspectCell extends Expected {
  /** Among the modelled columns. */
  readonly cell: number;
  readonly value: number;
  /** Given only when one slip explains the value far better than anything else does. */
  readonly slip?: string;
  readonly correction?: number;
  readonly detail?: string;
}

export interface Verdict {
  /** The log of the odds that the row adds to those of a mistake. */
  readonly logRatio: number;
  /** The likeliest first. There are none when the ratio is below the one that was asked for. */
  readonly suspects: readonly SuspectCell[];
}

/** Some cells that are wrong together, and what that adds to the row's ratio. */
interface Explanation {
  readonly cells: readonly number[];
  readonly logRatio: number;
  readonly isSwap: boolean;
}

/** The chance that a row with one mistake has another. */
const FURTHER_MISTAKE = 0.02;
const MOST_CELLS = 3;
/** Two wrong cells can hide each other, but not if both are within this many spreads of their columns' centres. */
const HIDING_DISTANCE = 3;

export function judgeRow(trial: RowTrial, row: RowCells, leastLogRatio: number): Verdict {
  const singles = trial.load(row).weighAll();
  const whole = trial.logDensity();
  const perCell = -Math.log(row.values.length);
  const furthest = maxBy(trial.cells, (cell) => Math.abs(trial.standardised(cell)));
  const leads = singles.filter(
    ({ cell, logRatio }, rank) =>
      (rank === 0 && logRatio + perCell > 0) ||
      (cell === furthest && Math.abs(trial.standardised(cell)) > HIDING_DISTANCE),
  );
  const swaps = leads
    .filter(({ cell }) => !trial.isImpossible(cell))
    .flatMap(({ cell }, rank) => plausibleSwaps(trial, row, cell, leads[rank - 1]?.cell));
  const explanations = mapped(singles, ({ cell, logRatio }): Explanation => ({
    cells: [cell],
    logRatio: logRatio + perCell,
    isSwap: false,
  }));
  leads.forEach((lead, rank) => explanations.push(...extended(rank === 0 ? trial : trial.load(row), lead, perCell)));
  for (const { cells, other, stretch } of swaps) {
    const logRatio = trial.load(other).logDensity() - whole + Math.log(SWAPPED_CELLS.share * stretch) + perCell;
    explanations.push({ cells, logRatio, isSwap: true });
  }
  const best = maxBy(explanations, ({ logRatio }) => logRatio);
  if (!best) return { logRatio: -Infinity, suspects: [] };
  const total = explanations.reduce((sofar, { logRatio }) => sofar + Math.exp(logRatio - best.logRatio), 0);
  const logRatio = best.logRatio + Math.log(total);
  return { logRatio, suspects: logRatio < leastLogRatio ? [] : cellsBlamed(trial, row, best, 1 / total) };
}

/** Leaves out one cell after another, for as long as the rest of the row is still not ordinary. */
function extended(trial: RowTrial, lead: Weighed, perCell: number): Explanation[] {
  let found = { cells: [lead.cell], logRatio: lead.logRatio + perCell, isSwap: false };
  for (let last = lead.cell; found.cells.length < MOST_CELLS;) {
    trial.leaveOut(last);
    const next = trial.weighAll().at(0);
    const gain = next ? next.logRatio + Math.log(FURTHER_MISTAKE) + perCell : 0;
    if (!next || gain <= 0) break;
    found = { cells: [...found.cells, (last = next.cell)], logRatio: found.logRatio + gain, isSwap: false };
  }
  return found.cells.length > 1 ? [found] : [];
}

function plausibleSwaps(
  trial: RowTrial,
  { values }: RowCells,
  cell: number,
  tried: number | undefined,
): { cells: number[]; other: RowCells; stretch: number }[] {
  const suits = (own: number, from: number): boolean =>
    SWAPPED_CELLS.couldBelong(trial.standardOf(own, values[from]), trial.scales[own], trial.scales[from]);
  return trial.cells
    .filter(
      (partner) =>
        partner !== tried && values[partner] !== values[cell] && suits(cell, partner) && suits(partner, cell),
    )
    .map((partner) => ({
      cells: [cell, partner],
      other: trial.swapped(cell, partner),
      stretch: trial.stretch(cell, values[partner]) * trial.stretch(partner, values[cell]),
    }));
}

/** A cell that is ordinary once the others are left out is no suspect after all. `share` is that of the explanation. */
function cellsBlamed(trial: RowTrial, row: RowCells, { cells, isSwap }: Explanation, share: number): SuspectCell[] {
  const found = cells.map((cell) => {
    const value = row.values[cell];
    const others = cells.filter((other) => other !== cell);
    const { logRatio, origins } = trial.load(row, others).weigh(cell);
    const range = expectedOf(trial.forecast(cell), trial.standardised(cell));
    const [expected, low, high] = [range.expected, range.low, range.high].map((end) => trial.fileValue(cell, end));
    const suspect = { cell, value, expected, low, high };
    // Several ways of finding the same cells are no rivals.
    const slip = likelySlip(suspect, origins, cells.length > 1 ? 1 : share, trial.written(cell));
    return { logRatio, suspect, slip };
  });
  const partnerOf = (cell: number): number => row.values[cells[1 - cells.indexOf(cell)]];
  if (isSwap && share > SURE && found.every(({ suspect }) => isWithin(partnerOf(suspect.cell), suspect)))
    return found.map(({ suspect }) => ({ ...suspect, slip: SWAPPED_CELLS.name, correction: partnerOf(suspect.cell) }));
  return found
    .filter(({ suspect }) => !isWithin(suspect.value, suspect))
    .sort((left, right) => right.logRatio - left.logRatio)
    .map(({ suspect, slip }) => ({ ...suspect, ...(!isSwap && slip) }));
}

function likelySlip(
  suspect: SuspectCell,
  origins: Weighed['origins'],
  share: number,
  written: WrittenValue,
): Partial<SuspectCell> {
  const erasing = SLIPS.find((slip) => slip.erasure?.(written));
  if (erasing) return { slip: erasing.name };
  const correctionOf = ({ slip, origin: { meant } }: WeighedOrigin): number =>
    slip.correction?.(meant, written) ?? toExactDigits(meant);
  const plausible = origins.filter((origin) => isWithin(correctionOf(origin), suspect));
  const sureOf = (keyOf: (origin: WeighedOrigin) => unknown): WeighedOrigin | undefined => {
    const sure = [...groupBy(plausible, keyOf).values()].find(
      (some) => share * sum(some.map((each) => each.share)) > SURE,
    );
    return maxBy(sure ?? [], (each) => each.share);
  };
  // Slips that give the same correction count as one.
  const [best, vague] = [sureOf(correctionOf), sureOf(({ slip }) => slip)?.slip];
  if (best) return { slip: best.slip.name, correction: correctionOf(best), detail: best.origin.detail };
  return vague?.vagueSentence ? { slip: vague.name } : {};
}

function isWithin(value: number, { low, high }: Expected): boolean {
  return value >= low && value <= high;
}
