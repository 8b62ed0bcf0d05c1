// The one way from a plan to its fitted models. The fit on show and the cell model both take it.
import { positionsWhere } from '../common/arrays';
import { selectRows } from '../model/data/dataset';
import { sampleRowsToFit } from '../model/data/sample';
import { modelsAmong, modelsWithDistinctGroups } from '../model/search/distinct-groups';
import { fitGrid, type Candidate } from '../model/search/grid';
import { jobOf } from '../model/search/job';
import { isRefusal, orRefuse, type Refusal } from './choosing/refusals';
import type { Plan } from './choosing/plan';
import { fittedFrom, type Detail, type Fitted } from './fitted/fitted';
import { normalisationOf } from './fitted/models';
import { showsDistinctGroups } from './fitted/selection';
import { frameRows, type FramedRows } from './frame/framed-rows';
import { excluding, exclusionsOf, grossErrors, isDisturbed, type Exclusions } from './run/exclusions';
import { gridOf } from './run/grid-of';
import type { FitRunner } from './run/tasks';

export interface Progress {
  /** From 0 to 1. */
  readonly share: number;
  /** The numbers of groups that are being compared, as far as is known yet. */
  readonly groupCounts: readonly number[];
}

export interface FitMeans {
  readonly runner: FitRunner;
  readonly detail: Detail;
  /** The lines of rows that hold a typo. They are labelled, but not fitted. */
  readonly typos?: readonly number[];
  readonly onProgress?: (progress: Progress) => void;
  /** A fit of the first few k comes before the whole one. */
  readonly answersEarly?: boolean;
}

/** It yields any first answer, and returns the whole fit. Little work is done until the next item is asked for. */
export type FitStream<Result = Fitted> = AsyncGenerator<Fitted, Result, undefined>;

/** The share of the time that the search takes, roughly. */
const SEARCH_SHARE = 0.8;
/** With fewer rows times columns squared, the last answer follows the first too soon to read it. */
const SLOW_TABLE = 3e5;
const FIRST_GROUP_COUNTS = 2;

export async function* fitPlan(plan: Plan, means: FitMeans): FitStream {
  const framed = frameRows(plan);
  const exclusions = exclusionsOf(framed, means.typos ?? []);
  const first = yield* fitRows(framed, exclusions, means);
  const rows = isRefusal(first) ? undefined : first.rows;
  const more = excluding(exclusions, plan.options.trim ? [] : grossErrors(framed.data, rows), 'gross');
  const cleaned = more.size > exclusions.size && (yield* fitRows(framed, more, { ...means, answersEarly: false }));
  return cleaned && !isRefusal(cleaned) && (!rows || isDisturbed(rows, cleaned.rows)) ? cleaned : orRefuse(first);
}

export function isSlow({ table, dimensions: { covariates, terms, responses } }: Plan): boolean {
  return table.lines.length * (covariates + terms + responses) ** 2 > SLOW_TABLE;
}

export async function wholeFit(stream: FitStream): Promise<Fitted> {
  const { done, value } = await stream.next();
  return done ? value : wholeFit(stream);
}

async function* fitRows(framed: FramedRows, exclusions: Exclusions, means: FitMeans): FitStream<Fitted | Refusal> {
  const { dataToFit: whole, groupCounts, strategy, mostRows } = framed;
  const { runner, detail, onProgress } = means;
  const rest = positionsWhere(whole.rows, (row) => !exclusions.has(row));
  const all = exclusions.size === 0 ? whole : selectRows(whole, rest);
  const sample = all.rows > mostRows ? sampleRowsToFit(all, mostRows).sort((one, other) => one - other) : undefined;
  const [rows, data] = sample ? [sample.map((row) => rest[row]), selectRows(all, sample)] : [rest, all];
  const basis = { framed, exclusions, data, normalisation: normalisationOf(framed, rows), runner, detail };
  const answersEarly = means.answersEarly && groupCounts.length > FIRST_GROUP_COUNTS;

  onProgress?.({ share: 0, groupCounts });
  const job = jobOf(data, gridOf(framed, rows), strategy, runner);
  const byK: Candidate[][] = [];
  const modelsOf = showsDistinctGroups(framed) ? modelsWithDistinctGroups : modelsAmong;
  const fitted = async (): Promise<Fitted | Refusal> => fittedFrom(await modelsOf(job, byK.flat()), { ...basis, job });
  for await (const candidates of fitGrid(job)) {
    byK.push(candidates);
    onProgress?.({
      share: SEARCH_SHARE * Math.min(1, byK.length / groupCounts.length),
      groupCounts: [...new Set([...groupCounts, candidates[0][0].specification.k])],
    });
    const early = answersEarly && byK.length === FIRST_GROUP_COUNTS && (await fitted());
    if (early && !isRefusal(early)) yield early;
  }
  return fitted();
}
