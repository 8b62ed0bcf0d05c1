// The one way from a plan to its fitted models. The fit on show and the check's own both take it.
import { indices, positionsWhere } from '../common/arrays';
import { selectRows } from '../model/data/dataset';
import { sampleRowsToFit } from '../model/data/sample';
import type { SlopeChains } from '../model/search/thrift';
import { rowOfLine } from '../table/columns/rows';
import { isObstacle, orRefuse, type Obstacle } from './choosing/obstacles';
import type { Plan } from './choosing/plan';
import { fittedFrom, type Fitted } from './fitted/fitted';
import { normalisationOf } from './fitted/models';
import { dimensionsOf } from './frame/frame';
import { frameRows, type FramedRows } from './frame/framed-rows';
import { candidateSides, fewestRowsFor } from './request/sides';
import type { Candidate } from './run/contest';
import { fitModels } from './run/fit-models';
import { grossErrors, isDisturbed, loneErrors } from './run/gross-errors';
import { growModels, type Growth } from './run/grow-models';
import { searchCount } from './run/search-models';
import type { FitRunner } from './run/tasks';

export interface Progress {
  /** From 0 to 1. */
  readonly share: number;
  /** The numbers of groups that are being compared, as far as is known yet. */
  readonly groupCounts: readonly number[];
}

export interface FitMeans {
  readonly runner: FitRunner;
  /** The models that are not shown need only their estimates, their criteria and their counts of labels. */
  readonly isBrief: boolean;
  /** The lines of rows that hold a typo. They are labelled, but not fitted. */
  readonly typos?: readonly number[];
  readonly onProgress?: (progress: Progress) => void;
  /** On a large table, gets a fit of the first few k while the others are still being fitted. */
  readonly onFirst?: (fitted: Fitted) => void;
}

/** The share of the time that the searches take, roughly. */
const SEARCH_SHARE = 0.8;
/** With fewer rows times columns squared, the last answer follows the first too soon to read it. */
const SLOW_TABLE = 3e5;

export async function fitPlan(plan: Plan, means: FitMeans): Promise<Fitted> {
  const framed = frameRows(plan);
  const { data, impossibleRows } = framed;
  const typos = (means.typos ?? []).map((line) => rowOfLine(framed.table, line)).filter((row) => row >= 0);
  const together = (rows: readonly number[]): number[] =>
    [...new Set([...impossibleRows, ...typos, ...rows])].sort((a, b) => a - b);
  // Trimming is its own answer to such rows, and leaves out just the share that was asked for.
  if (plan.options.trim) return orRefuse(await fitRows(framed, impossibleRows, { ...means, typos: [] }));
  const lone = together(loneErrors(data, fewestRowsFor(plan.dimensions, plan.options)));
  const first = await fitRows(framed, lone, means);
  const rows = isObstacle(first) ? undefined : first.rows;
  const gross = together([...lone, ...grossErrors(data, rows)]);
  const cleaned = gross.length > lone.length && (await fitRows(framed, gross, { ...means, onFirst: undefined }));
  return cleaned && !isObstacle(cleaned) && (!rows || isDisturbed(rows, cleaned.rows)) ? cleaned : orRefuse(first);
}

export function isSlow({ table, dimensions: { covariates, terms, responses } }: Plan): boolean {
  return table.lines.length * (covariates + terms + responses) ** 2 > SLOW_TABLE;
}

/** The rows that are set aside are labelled, but not fitted. */
async function fitRows(framed: FramedRows, setAside: readonly number[], means: FitMeans): Promise<Fitted | Obstacle> {
  const { frame, options, groupCounts } = framed;
  const { runner, isBrief, onProgress, onFirst } = means;
  const excluded = new Set(setAside);
  const { data: whole, mostRows = Infinity } = framed;
  const rest = indices(whole.rows).filter((row) => !excluded.has(row));
  const fitted = setAside.length === 0 ? whole : selectRows(whole, rest);
  const sample = fitted.rows > mostRows ? sampleRowsToFit(fitted, mostRows) : undefined;
  const [kept, data] = sample ? [sample.map((row) => rest[row]), selectRows(fitted, sample)] : [rest, fitted];
  const basis = {
    framed,
    setAside,
    typos: means.typos ?? [],
    data,
    normalisation: normalisationOf(framed, kept),
    runner,
    isBrief,
  };
  const field = { data, groupCounts, options, structures: candidateSides(dimensionsOf(frame), options) };

  const searches = framed.thrift ? groupCounts.length * options.families.length : searchCount(field);
  let searched = 0;
  const onSearched = ({ specification: { k } }: Candidate): void => {
    const share = SEARCH_SHARE * Math.min(1, ++searched / searches);
    onProgress?.({ share, groupCounts: [...new Set([...groupCounts, Math.max(k, groupCounts[0])])] });
  };
  const answerEarly = async (candidates: readonly Candidate[]): Promise<void> => {
    const early = await fittedFrom(candidates, basis);
    if (!isObstacle(early)) onFirst?.(early);
  };
  onProgress?.({ share: 0, groupCounts });
  const contest = { ...field, runner, onSearched, onFirst: onFirst && isSlow(framed) ? answerEarly : undefined };
  const growth = framed.thrift && { ...framed.thrift, chains: optionalSlopes(framed), hints: hintsIn(framed, kept) };
  return fittedFrom(await (growth ? growModels(contest, growth) : fitModels(contest)), basis);
}

/** A covariate and its powers, as far as they were not asked for. */
function optionalSlopes({ frame: { covariates, responses, powers = [] }, options }: FramedRows): SlopeChains {
  return (responses.length > 0 ? covariates : []).map((_, covariate) => [
    ...(options.slopes === 'few' && (options.degree === 'auto' || options.degree === 1) ? [covariate] : []),
    ...positionsWhere(powers.length, (term) => options.degree === 'auto' && powers[term].covariate === covariate).map(
      (term) => covariates.length + term,
    ),
  ]);
}

/** Each category with few levels, as a partition of the rows that are fitted. */
function hintsIn({ table, thrift, options }: FramedRows, rows: readonly number[]): Growth['hints'] {
  return table.categories.flatMap(({ names, ofRow }) => {
    const isFew = names.length > 1 && names.length <= Math.max(thrift?.furthest ?? 0, options.k.most);
    return isFew ? { k: names.length, groups: Int8Array.from(rows, (row) => ofRow[row]) } : [];
  });
}
