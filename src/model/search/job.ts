// The models to fit, and the means of fitting them.
import { remembered } from '../../common/remembered';
import type { Runner } from '../../common/runner';
import type { Dataset } from '../data/dataset';
import type { FamilyName } from '../families/list';
import { join, type Joining } from '../groups/join';
import { Likelihood } from '../kernel/likelihood';
import type { Side, Specification } from '../mixture/specification';
import { finish } from './finish';
import type { Problem, Settings } from './problem';
import { sampleOf, type Sample } from './samples';
import { search } from './search';
import type { Solution } from './solution';
import type { Strategy } from './strategy';

export interface Grid extends Pick<Specification, 'bounds' | 'trim'>, Pick<Problem, 'optionalTerms'> {
  readonly families: readonly FamilyName[];
  /** The numbers of groups to report. While the last is the best and adds a group, more are tried, up to `furthest`. */
  readonly k: { readonly least: number; readonly most: number; readonly furthest: number };
  /** The best is chosen for each family and k. */
  readonly structures: readonly (readonly Side[])[];
  /** The same with shared covariates, where those are compared. They have other maxima, and so a search of their own. */
  readonly sharedStructures: readonly (readonly Side[])[];
  /** The least typical share of the responses, in a group that is joined from several components. */
  readonly leastJoinedShare: number;
  readonly categories: Sample['categories'];
  readonly settings: Settings;
}

export const SEARCH_TASKS = {
  search,
  finish,
  join: ({ sample, solution, surcharge }: { sample: Sample; solution: Solution; surcharge: number }): Joining =>
    join(new Likelihood(solution.specification, sample.data), solution.parameters, sample.categories, surcharge),
};

export interface Job extends Grid {
  readonly data: Dataset;
  /** The largest sample that is searched. */
  readonly pool: Sample;
  /** The rows on which components are joined. */
  readonly tested: Sample;
  readonly strategy: Strategy;
  readonly runner: Runner<typeof SEARCH_TASKS>;
}

/** Enough to show the valley beside a group that has one row in five hundred. */
const TESTED_ROWS = 6000;

export function jobOf(data: Dataset, grid: Grid, strategy: Strategy, runner: Job['runner']): Job {
  const [pool, tested] = [strategy.budget.mostRows, TESTED_ROWS].map((rows) =>
    sampleOf({ data, categories: grid.categories }, rows),
  );
  return { ...grid, data, pool, tested, strategy, runner };
}

/** The job once for each model of the covariates. */
export function variantsOf(job: Job): Job[] {
  return job.sharedStructures.length > 0 ? [job, { ...job, structures: job.sharedStructures }] : [job];
}

/** Per solution and surcharge. */
const joiningsOf = remembered<Solution, Map<number, Promise<Joining>>>(() => new Map());

export async function withJoining(
  { runner, tested }: Job,
  solution: Solution,
  surcharge: number = 0,
): Promise<Solution> {
  if (solution.joining || solution.degeneracy) return solution;
  const known = joiningsOf(solution);
  const joining = known.get(surcharge) ?? runner.run('join', { sample: tested, solution, surcharge });
  known.set(surcharge, joining);
  return { ...solution, joining: await joining };
}
