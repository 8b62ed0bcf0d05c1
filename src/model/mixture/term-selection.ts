// One criterion and one stepwise selector, for every term that is chosen unasked: a slope, a power, a transform or an adjustment.
import { maxBy } from '../../common/arrays';
import { penalty } from './criteria';

/** In a long table any term is significant. So it also has to explain a twenty-fifth of what is left, which is where it starts to show in a plot. */
const LEAST_GAIN_PER_ROW = 0.02;

/** The log-likelihood that some terms have to gain: BIC's penalty for their parameters, and a least effect for each. */
export function termPenalty(terms: number, parameters: number, rows: number): number {
  return penalty('bic', parameters, rows) / 2 + terms * LEAST_GAIN_PER_ROW * rows;
}

/**
 * Forward selection, in the order of selection. It ends when no term raises the score.
 * A term's gain is measured again only when its last one would lead (Minoux, 1978), or before the end.
 */
export function selectForward<Term>(
  terms: readonly Term[],
  scoreOf: (selected: readonly Term[]) => number,
  { least = 0, most = Infinity }: { readonly least?: number; readonly most?: number } = {},
): Term[] {
  const selected: Term[] = [];
  let waiting = terms.map((term) => ({ term, gain: Infinity, measuredWith: -1 }));
  for (let score = terms.length > 0 ? scoreOf([]) : 0; selected.length < most;) {
    const isStale = ({ measuredWith }: (typeof waiting)[number]): boolean => measuredWith < selected.length;
    const hopeful = waiting.filter((each) => isStale(each) || each.gain > 0 || selected.length < least);
    const leader = maxBy(hopeful, ({ gain }) => gain);
    if (!leader) break;
    if (isStale(leader)) {
      leader.gain = scoreOf([...selected, leader.term]) - score || 0;
      leader.measuredWith = selected.length;
    } else {
      selected.push(leader.term);
      score = Number.isFinite(leader.gain) ? score + leader.gain : scoreOf(selected);
      waiting = waiting.filter((each) => each !== leader);
    }
  }
  return selected;
}
