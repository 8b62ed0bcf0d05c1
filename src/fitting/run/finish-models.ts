// Takes the searched models to their maxima, and keeps the best of each family and k.
import { maxBy } from '../../common/arrays';
import { familyOf } from '../../model/families/list';
import { SAME_MAXIMUM } from '../../model/search/search-result';
import type { Candidate } from './candidate';
import { boundFrom, settingsOf, targetFor, type Plan } from './plan';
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
export async function finishModels(plan: Plan, searches: readonly Searches[]): Promise<Candidate[]> {
  const wanted = searches.filter(({ k }) => plan.groupCounts.includes(k));
  const contender = async (search: Promise<Candidate>, family: number): Promise<Contender> => {
    const [candidate, ...rivals] = await Promise.all([search, ...wanted.map(({ results }) => results[family])]);
    // A nested family's fit has to be final before another's is held to it.
    const pauseAt = familyOf(candidate.specification).labelsRows ? FIRST_PAUSE : undefined;
    return { candidate, target: targetFor(plan, candidate, rivals), pauseAt };
  };
  let finished = await resumePaused(
    plan,
    await Promise.all(wanted.map(({ results }) => finishSiblings(plan, results.map(contender)))),
    2 * FIRST_PAUSE,
  );
  // A leader can turn degenerate, or lose by ICL, and leave first place to a model that was given up.
  for (let late = abandonedWinner(plan, finished); late; late = abandonedWinner(plan, finished)) {
    const unhurried = late.map((candidate) => Promise.resolve({ candidate, target: -Infinity }));
    finished = finished.with(finished.indexOf(late), await finishSiblings(plan, unhurried));
  }
  return plan.groupCounts.flatMap((k) =>
    winners(
      plan,
      finished.filter(([{ specification }]) => specification.k === k),
    ),
  );
}

/** Slow climbs go on in rounds, so that each is measured against what the leader has reached by then. */
async function resumePaused(plan: Plan, all: readonly Siblings[], pauseAt: number): Promise<readonly Siblings[]> {
  if (!all.flat().some(({ paused }) => paused)) return all;
  const resume = async (candidate: Candidate, siblings: Siblings): Promise<Candidate> =>
    candidate.paused
      ? finish(plan, { candidate, target: targetFor(plan, candidate, all.flat()), pauseAt }, siblings)
      : candidate;
  const resumed = all.map((siblings) => Promise.all(siblings.map((candidate) => resume(candidate, siblings))));
  return resumePaused(plan, await Promise.all(resumed), 2 * pauseAt);
}

/** Each waits for those before it, among which is its nested family. */
function finishSiblings(plan: Plan, siblings: readonly Promise<Contender>[]): Promise<Siblings> {
  const done: Promise<Candidate>[] = [];
  for (const sibling of siblings)
    done.push(Promise.all([sibling, ...done]).then(([own, ...earlier]) => finish(plan, own, earlier)));
  return Promise.all(done);
}

async function finish(plan: Plan, { candidate, target, pauseAt }: Contender, siblings: Siblings): Promise<Candidate> {
  const { data, options, runner } = plan;
  const { specification, fit } = candidate;
  if (!fit) return candidate;
  const nested = boundFrom(
    plan,
    siblings.find((other) => other.specification.family === familyOf(specification).nested?.name),
  );
  const problem = { data, specification, settings: settingsOf(plan) };
  const rules = { target, pauseAt, rule: options.labels, resistant: options.resistant };
  const finished = await runner.run('finish', { ...problem, ...rules, fit, nested });
  return { ...candidate, paused: false, ...finished, flaw: finished.fit.flaw };
}

function abandonedWinner(plan: Plan, all: readonly Siblings[]): Siblings | undefined {
  const abandoned = winners(plan, all).filter((winner) => winner.abandoned);
  return all.find((siblings) => siblings.some((candidate) => abandoned.includes(candidate)));
}

/** The best candidate of each family. Of structures that come to the same, as many do with one group, it is the first. */
function winners({ options }: Plan, all: readonly Siblings[]): Candidate[] {
  const score = ({ flaw, criteria }: Candidate): number =>
    flaw || !criteria ? -Infinity : Math.round(criteria[options.criterion] / SAME_MAXIMUM);
  return options.families.flatMap(
    (family) =>
      maxBy(
        all.flat().filter(({ specification }) => specification.family === family),
        score,
      ) ?? [],
  );
}
