// The whole analysis: a table and a request in, a report out. The editor, the command and the library all call this.
import { strictestListingScore } from '../checking/cells/find-suspects';
import { positionsWhere } from '../common/arrays';
import { planCheck } from '../fitting/choosing/plan-check';
import { planFit } from '../fitting/choosing/plan-fit';
import { footingOf, modelHead } from '../fitting/fitted/models';
import { dimensionsOf } from '../fitting/frame/frame';
import { frameRows } from '../fitting/frame/framed-rows';
import type { Request } from '../fitting/request/request';
import { candidateSides, fewestRowsFor } from '../fitting/request/sides';
import type { Candidate } from '../fitting/run/candidate';
import { fitModels } from '../fitting/run/fit-models';
import { grossErrors, isDisturbed, loneErrors } from '../fitting/run/gross-errors';
import { searchCount } from '../fitting/run/search-models';
import { INLINE_RUNNER, type Runner } from '../fitting/run/tasks';
import { selectRows } from '../model/data/dataset';
import type { FamilyName } from '../model/families/list';
import { penalty } from '../model/mixture/criteria';
import { openSheet, type TableInput } from '../table/open';
import type { Analysis } from './analysis';
import { analysisOf, attemptOf, type Attempt, type Wants, type Work } from './attempt';

export interface Progress {
  /** From 0 to 1. */
  readonly share: number;
  readonly groupCounts: readonly number[];
  /** A model's criterion so far, or null when it is not sound. */
  readonly latest?: { readonly family: FamilyName; readonly k: number; readonly score: number | null };
}

export interface Facilities {
  readonly runner?: Runner;
  readonly wants?: Wants;
  readonly onProgress?: (progress: Progress) => void;
  /** On a large table, gets an analysis of the first few k while the others are still being fitted. */
  readonly onFirstAnswer?: (analysis: Analysis) => void;
}

const PLANNERS = { fit: planFit, check: planCheck };
const EVERYTHING: Wants = { errors: 'all', findings: true, otherModels: true };
/** The share of the time that the searches take, roughly. */
const SEARCH_SHARE = 0.8;
/** With fewer rows times columns squared, the last answer follows the first too soon to read it. */
const SLOW_TABLE = 3e5;

export async function analyse(input: TableInput, request: Request, facilities: Facilities = {}): Promise<Analysis> {
  const sheet = openSheet(input, request.options);
  const framed = frameRows(PLANNERS[request.command ?? 'fit'](sheet, request));
  const work = {
    ...facilities,
    runner: facilities.runner ?? INLINE_RUNNER,
    wants: facilities.wants ?? EVERYTHING,
    sheet,
    framed,
  };
  const { data, frame, options, impossibleRows } = framed;
  const together = (rows: readonly number[]): number[] =>
    [...new Set([...impossibleRows, ...rows])].sort((left, right) => left - right);
  const fewest = fewestRowsFor(dimensionsOf(frame), options);
  const attempt = await fitRows(work, together(loneErrors(data, fewest)));
  const gross = together([...attempt.setAside, ...grossErrors(data, attempt.chosen?.rows)]);
  const cleaned =
    gross.length > attempt.setAside.length ? await fitRows({ ...work, onFirstAnswer: undefined }, gross) : undefined;
  const prefersCleaned = cleaned?.chosen && (!attempt.chosen || isDisturbed(attempt.chosen.rows, cleaned.chosen.rows));
  return analysisOf(work, prefersCleaned ? cleaned : attempt);
}

async function fitRows(work: Work & Facilities, setAside: readonly number[]): Promise<Attempt> {
  const { framed, runner, onProgress, onFirstAnswer } = work;
  const { frame, options, groupCounts } = framed;
  const excluded = new Set(setAside);
  const kept = positionsWhere(framed.data.rows, (row) => !excluded.has(row));
  const data = setAside.length === 0 ? framed.data : selectRows(framed.data, kept);
  const rows = { setAside, data, footing: footingOf(framed, kept) };
  const field = { data, groupCounts, options, structures: candidateSides(dimensionsOf(frame), options) };

  let searched = 0;
  const onSearched = (candidate: Candidate): void => {
    const { family, k, logLikelihood, parameterCount } = modelHead(candidate, rows.footing);
    const score =
      logLikelihood === null || candidate.flaw
        ? null
        : 2 * logLikelihood - penalty(options.criterion, parameterCount, data.rows);
    onProgress?.({
      share: SEARCH_SHARE * Math.min(1, ++searched / searchCount(field)),
      groupCounts,
      latest: { family, k, score },
    });
  };
  const onFirst = async (candidates: readonly Candidate[]): Promise<void> => {
    // What too few groups leave unexplained would pass for a high rate of mistakes, and flood the list.
    const listingScore = strictestListingScore(framed.data.rows);
    const early = { ...work, listingScore, wants: { ...work.wants, errors: 'none' as const } };
    const attempt = await attemptOf(early, rows, candidates);
    if (attempt.chosen) onFirstAnswer?.(await analysisOf(early, attempt));
  };
  const isSlow = onFirstAnswer && data.rows * data.columns ** 2 > SLOW_TABLE;
  onProgress?.({ share: 0, groupCounts });
  return attemptOf(
    work,
    rows,
    await fitModels({ ...field, runner, onSearched, onFirst: isSlow ? onFirst : undefined }),
  );
}
