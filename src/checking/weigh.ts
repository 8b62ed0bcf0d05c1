// Puts all the testimony on one scale.
import type { Check } from './findings';
import { listingScore, NO_SCORE } from './scores';
import type { Testimony } from './witness';

/** A row has the highest score that any witness gives it. */
export function weigh(testimonies: readonly Testimony[]): Pick<Check, 'scores' | 'rowCount' | 'listingScore'> {
  const rankings = testimonies
    .flatMap(({ ranking, doubts }) => [
      ranking ?? [],
      { lines: Int32Array.from(doubts, ({ line }) => line), scores: Float32Array.from(doubts, ({ score }) => score) },
    ])
    .flat();
  const last = Math.max(...rankings.map(({ lines }) => lines.reduce((most, line) => Math.max(most, line), 0)));
  const all = new Float32Array(last + 1).fill(-Infinity);
  for (const { lines, scores } of rankings)
    lines.forEach((line, row) => (all[line] = Math.max(all[line], scores[row])));
  const scored = all.filter((score) => score > -Infinity);
  return {
    scores: all.map((score) => Math.max(score, NO_SCORE)),
    rowCount: scored.length,
    listingScore: listingScore(scored),
  };
}
