// Grows the groups one at a time, from splits of the best model with a group fewer. The covariance structures
// share their partitions, so each costs only a few climbs. No step depends on chance or on the order of the rows.
import { groupBy, maxBy } from '../../common/arrays';
import { NO_GROUP, selectRows, type Dataset } from '../../model/data/dataset';
import { familyOf } from '../../model/families/list';
import { penalty } from '../../model/mixture/criteria';
import { constrain } from '../../model/mixture/parameters';
import { fewestGroupRows, parameterCount, restraintsOf, type Side } from '../../model/mixture/specification';
import { covarianceParameters, type Structure } from '../../model/mixture/structures';
import { startAt, type Solution } from '../../model/search/ecm';
import { sampleRowsToFit } from '../../model/data/sample';
import { FEW_COLUMNS, isCostly } from '../../model/search/samples';
import type { Pruned, Trial, Tried } from '../../model/search/steady';
import { mayLoseTails, sparedParameters, type SlopeChains } from '../../model/search/thrift';
import { boundsOf } from '../request/sides';
import { criterionOf, settingsOf, type Candidate, type Contest } from './contest';

export interface Growth {
  readonly chains: SlopeChains;
  /** Partitions that the table's categories suggest. They are starts like any other. */
  readonly hints: readonly { readonly k: number; readonly groups: Int8Array }[];
  /** While the best k is the last one tried, it goes on up to this one. */
  readonly furthest: number;
  /** Nobody sees the groups, so any good maximum will do. */
  readonly isRough?: boolean;
}

/** Partitions are found on at most this many rows: fewer with gaps or many columns, and fewest with both. Each winner is then finished on all of them. */
const SEARCHED_ROWS = [2000, 1000, 600];

/** On a costly table, only one k more than these gets a full race. */
const FIRST_GROUP_COUNTS = 2;
/** Where the sample is a smaller share of the rows, a model that cannot catch up with a smaller one is left unfinished. */
const LONG_SHARE = 0.2;
/** The structures whose slopes and tails are pruned before the last comparison. */
const FINALISTS = 3;
/** A structure drops out once it is behind by the price of this many whole groups. */
const CATCHING_UP = 2;
/** Of structures that come this near, as many do with one group, the first is taken. */
const SAME_SCORE = 0.1;
/** The splits are raced under these, which each find groups that the others blur. */
const RACED: readonly Structure[] = ['VVV', 'EEE', 'VVI'];

/** A candidate per k and family, in that order. */
export async function growModels(contest: Contest, { chains, hints, furthest, isRough }: Growth): Promise<Candidate[]> {
  const { data, options, groupCounts, runner } = contest;
  const rows = sampleRowsToFit(data, SEARCHED_ROWS[Number(data.hasGaps) + Number(data.columns > FEW_COLUMNS)]);
  const [sample, settings, bounds] = [selectRows(data, rows), settingsOf(contest), boundsOf(options)];
  const family = options.families.find((name) => familyOf({ family: name }).labelsRows) ?? options.families[0];
  const last = Math.max(...groupCounts);
  const trial = (
    k: number,
    sides: readonly Side[],
    partitions: readonly Int8Array[],
    isBrief: boolean = false,
  ): Trial => ({
    data: sample,
    settings,
    specification: { family, k, sides, bounds, trim: options.trim },
    partitions,
    isRough: isBrief || isRough === true || k > (isCostly(sample) ? FIRST_GROUP_COUNTS + 1 : last),
  });
  // A sample shows a structure's gain at its own size, and flatters each parameter by 1 besides.
  const share = sample.rows / data.rows;
  const charge = share * penalty(options.criterion, 1, data.rows) + 2 * (1 - share);
  const scoreOf = ({ degeneracy }: Solution, logLikelihood: number, parameters: number): number =>
    degeneracy ? -Infinity : Math.round((2 * logLikelihood - charge * parameters) / SAME_SCORE);
  const asTried = ({ fit, specification }: Tried): number =>
    scoreOf(fit, fit.logLikelihood, parameterCount(specification));

  const first = Math.max(1, data.knownGroups);
  let partitions: Int8Array[] = [new Int8Array(sample.rows).fill(data.knownGroups > 0 ? NO_GROUP : 0)];
  let running = contest.structures;
  const finishing: Promise<Candidate[]>[] = [];
  for (let k = first; k <= last || (k <= furthest && (await leadsAt(contest, k - 1, finishing))); k++) {
    const structures =
      k === 1
        ? distinctInOneGroup(running)
        : running.filter((sides) => k * fewestGroupRows(sides) <= data.rows * data.coverage);
    const hinted = hints.filter((hint) => hint.k === k).map(({ groups }) => Int8Array.from(rows, (row) => groups[row]));
    const races = racedAmong(structures).map((sides) =>
      runner.run('bestFrom', { ...trial(k, sides, [...partitions, ...hinted]), randomStarts: options.starts }),
    );
    const raced = (await Promise.all(races)).filter((each) => each !== undefined);
    const winners = raced.map(({ groups }) => groups);
    // A costly table's structures are far apart, so a brief climb from these shows which are worth pruning.
    const rivals =
      structures.length === 1 || (k === 1 && raced.length === structures.length)
        ? raced
        : await Promise.all(
            structures.map((sides) => runner.run('bestFrom', trial(k, sides, winners, k > 1 && isCostly(sample)))),
          );
    const finalists = rivals
      .filter((each) => each !== undefined)
      .sort((left, right) => asTried(right) - asTried(left) || 0)
      .slice(0, FINALISTS);
    const lean = await Promise.all(finalists.map((tried) => runner.run('pruned', { data: sample, tried, chains })));
    const leader = maxBy(lean, (each) => scoreOf(each.fit, each.logLikelihood, each.parameterCount));
    if (!leader) break;
    const least = asTried(finalists[0]) - (CATCHING_UP * charge * leader.parameterCount) / k / SAME_SCORE;
    if (k > FIRST_GROUP_COUNTS)
      running = structures.filter((_, at) => !rivals[at] || rivals[at].fit.degeneracy || asTried(rivals[at]) >= least);
    // Beyond the k that were asked for, the only question is how many more groups there are.
    if (k >= last) running = [leader.specification.sides.slice()];
    const { starts } =
      raced.find(({ specification: { sides } }) => sides[0].structure === leader.specification.sides[0].structure) ??
      raced[0];
    const smaller = share < LONG_SHARE && !isRough ? [...finishing] : [];
    if (k >= groupCounts[0]) finishing.push(finishFamilies(contest, { ...leader, starts }, sample, smaller, isRough));

    partitions = await runner.run('splitGroups', {
      data: sample,
      specification: leader.specification,
      fit: leader.fit,
    });
  }
  return (await Promise.all(finishing)).flat();
}

async function leadsAt(contest: Contest, k: number, finishing: readonly Promise<Candidate[]>[]): Promise<boolean> {
  const sound = (await Promise.all(finishing)).flat().filter(({ degeneracy }) => !degeneracy);
  return maxBy(sound, (candidate) => criterionOf(contest, candidate))?.specification.k === k;
}

/** One group has nothing to share, so many structures are then the same. */
function distinctInOneGroup(structures: readonly Side[][]): Side[][] {
  const formOf = (sides: readonly Side[]): string =>
    sides.map(({ structure, targets }) => covarianceParameters(structure, 1, targets.length)).join();
  return [...groupBy(structures, formOf).values()].map(([first]) => first);
}

function racedAmong(structures: readonly Side[][]): Side[][] {
  const raced = RACED.flatMap((structure) => {
    const own = structures.find(([first]) => first.structure === structure);
    return own ? [own] : [];
  });
  return raced.length > 0 ? raced : structures.slice(0, 1);
}

/** Every family has the leader's structure and slopes, and starts from its groups. It has to beat the `smaller` models. */
async function finishFamilies(
  contest: Contest,
  leader: Pruned,
  sample: Dataset,
  smaller: readonly Promise<Candidate[]>[],
  isRough?: boolean,
): Promise<Candidate[]> {
  const { data, options, runner } = contest;
  const [settings, { idle, starts }] = [settingsOf(contest), leader];
  const finishing = options.families.map(async (family): Promise<Candidate> => {
    const specification = { ...leader.specification, family };
    const isLeader = family === leader.specification.family;
    const tried = isLeader
      ? undefined
      : await runner.run('bestFrom', { data: sample, settings, specification, partitions: [leader.groups] });
    const own = isLeader ? leader : tried && (await runner.run('pruned', { data: sample, tried, chains: [], idle }));
    const bare = { specification, starts, abandoned: false, resistantChanges: 0 };
    if (!own) return { ...bare, degeneracy: 'small group' };
    const rivals = (await Promise.all(smaller)).flat().filter((rival) => rival.specification.family === family);
    const best = Math.max(...rivals.map((rival) => criterionOf(contest, rival)));
    const target = (best + penalty(options.criterion, own.parameterCount, data.rows)) / 2;
    const rules = { target, rule: options.labels, resistant: options.resistant, idle: own.idle, isRough };
    const fit = startAt(own.fit.parameters, own.fit.restraints);
    const finished = await runner.run('finishLean', { data, specification, settings, fit, ...rules });
    return { ...bare, ...finished, idle: own.idle, degeneracy: finished.fit.degeneracy };
  });
  const candidates = await Promise.all(finishing);
  const settled = candidates.map((candidate) => noWorseThanGaussian(contest, candidate, candidates));
  settled.forEach(contest.onSearched);
  return settled;
}

/** A model whose blocks are all Gaussian is the Gaussian one, at the same price. */
function noWorseThanGaussian(contest: Contest, own: Candidate, all: readonly Candidate[]): Candidate {
  const { specification } = own;
  const nested = all.find((other) => other.specification.family === familyOf(specification).nested?.name);
  const isAhead = !nested || criterionOf(contest, own) >= criterionOf(contest, nested);
  if (!nested?.fit || !mayLoseTails(specification) || contest.data.hasKnownLabels || isAhead) return own;
  const restraints = restraintsOf({ ...specification, restraints: nested.fit.restraints }).map((restraint) => ({
    ...restraint,
    leastShares: specification.sides.map(() => 1),
  }));
  const parameters = constrain({ ...specification, restraints }, nested.fit.parameters.slice());
  const fit = { ...nested.fit, parameters, restraints, stride: undefined, evidence: undefined };
  return { ...nested, specification, fit, spared: sparedParameters(specification, fit, nested.idle ?? []) };
}
