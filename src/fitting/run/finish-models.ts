// Takes the searched models to their maxima, and keeps the best of each family and k.
import { maxBy } from '../../common/arrays';
import { familyOf } from '../../model/families/list';
import { SAME_MAXIMUM } from '../../model/search/search-result';
import { boundFrom, criterionOf, settingsOf, targetFor, type Candidate, type Contest } from './contest';
import type { Searches } from './search-models';

/** A candidate per family, in their order, all with the same k and structure. */
type Siblings = readonly Candidate[];

/** A candidate, and the log-likelihood that it needs in order to be chosen. */
interface Contender {
  readonly candidate: Candidate;
  readonly target: number;
  readonly pauseAt?: number;
}

/** In passes. Each later pause comes after twice as many. */
const FIRST_PAUSE = 41;

/** A candidate per k and family, in that order. A family is finished as soon as its own searches have ended. */
export async function finishModels(contest: Contest, searches: readonly Searches[]): Promise<Candidate[]> {
  const wanted = searches.filter(({ k }) => contest.groupCounts.includes(k));
  const contender = async (search: Promise<Candidate>, family: number): Promise<Contender> => {
    const [candidate, ...rivals] = await Promise.all([search, ...wanted.map(({ results }) => results[family])]);
    // A nested family's fit has to be final before another's is held to it.
    const pauseAt = familyOf(candidate.specification).labelsRows ? FIRST_PAUSE : undefined;
    return { candidate, target: targetFor(contest, candidate, rivals), pauseAt };
  };
  let finished = await resumePaused(
    contest,
    await Promise.all(wanted.map(({ results }) => finishSiblings(contest, results.map(contender)))),
    2 * FIRST_PAUSE,
  );
  // A leader can turn degenerate, or lose by ICL, and leave first place to a model that was given up.
  for (let late = abandonedWinner(contest, finished); late; late = abandonedWinner(contest, finished)) {
    const unhurried = late.map((candidate) => Promise.resolve({ candidate, target: -Infinity }));
    finished = finished.with(finished.indexOf(late), await finishSiblings(contest, unhurried));
  }
  return contest.groupCounts.flatMap((k) =>
    winners(
      contest,
      finished.filter(([{ specification }]) => specification.k === k),
    ),
  );
}

/** Slow climbs go on in rounds, so that each is measured against what the leader has reached by then. */
async function resumePaused(contest: Contest, all: readonly Siblings[], pauseAt: number): Promise<readonly Siblings[]> {
  if (!all.flat().some(({ paused }) => paused)) return all;
  const resume = async (candidate: Candidate, siblings: Siblings): Promise<Candidate> =>
    candidate.paused
      ? finish(contest, { candidate, target: targetFor(contest, candidate, all.flat()), pauseAt }, siblings)
      : candidate;
  const resumed = all.map((siblings) => Promise.all(siblings.map((candidate) => resume(candidate, siblings))));
  return resumePaused(contest, await Promise.all(resumed), 2 * pauseAt);
}

/** Each waits for those before it, among which is its nested family. */
function finishSiblings(contest: Contest, siblings: readonly Promise<Contender>[]): Promise<Siblings> {
  const done: Promise<Candidate>[] = [];
  for (const sibling of siblings)
    done.push(Promise.all([sibling, ...done]).then(([own, ...earlier]) => finish(contest, own, earlier)));
  return Promise.all(done);
}

async function finish(
  contest: Contest,
  { candidate, target, pauseAt }: Contender,
  siblings: Siblings,
): Promise<Candidate> {
  const { data, options, runner } = contest;
  const { specification, fit } = candidate;
  if (!fit) return candidate;
  const nested = boundFrom(
    contest,
    siblings.find((other) => other.specification.family === familyOf(specification).nested?.name),
  );
  const problem = { data, specification, settings: settingsOf(contest) };
  const rules = { target, pauseAt, rule: options.labels, resistant: options.resistant };
  const finished = await runner.run('finish', { ...problem, ...rules, fit, nested });
  return { ...candidate, paused: false, ...finished, degeneracy: finished.fit.degeneracy };
}

function abandonedWinner(contest: Contest, all: readonly Siblings[]): Siblings | undefined {
  const abandoned = winners(contest, all).filter((winner) => winner.abandoned);
  return all.find((siblings) => siblings.some((candidate) => abandoned.includes(candidate)));
}

/** The best candidate of each family. Of structures that come to the same, as many do with one group, it is the first. */
function winners(contest: Contest, all: readonly Siblings[]): Candidate[] {
  const score = (candidate: Candidate): number => Math.round(criterionOf(contest, candidate) / SAME_MAXIMUM);
  return contest.options.families.flatMap(
    (family) =>
      maxBy(
        all.flat().filter(({ specification }) => specification.family === family),
        score,
      ) ?? [],
  );
}
