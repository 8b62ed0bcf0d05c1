// The whole analysis: a table and a request in, a report out. The editor, the command and the library all call this.
import { positionsWhere } from '../common/arrays';
import { selectRows, type Dataset } from '../model/data/dataset';
import type { FamilyName } from '../model/families/list';
import type { Assessment } from '../model/inference/assess';
import { labelRows } from '../model/labels/label-rows';
import type { RowResults } from '../model/labels/labels';
import { penalty } from '../model/mixture/criteria';
import { fewestGroupRows, sideIndex } from '../model/mixture/specification';
import { strictestListingScore } from '../model/suspects/find-suspects';
import type { TableReader } from '../table/columns/table';
import { openTable, type TableInput } from '../table/open';
import { addErrors, type Analysis } from './analysis';
import type { Candidate } from './fitting/candidate';
import { planJudging, type Findings } from './fitting/findings';
import { fitModels } from './fitting/fit-models';
import { grossErrors, isDisturbed, loneErrors } from './fitting/gross-errors';
import { searchCount } from './fitting/search-models';
import { INLINE_RUNNER, type Runner } from './fitting/tasks';
import { reportHead } from './report/head';
import { footingOf, modelHead, reportModel, type Footing } from './report/models';
import { noSoundModel, select, type Selection } from './report/selection';
import { judgingModels } from './report/suspects';
import { dimensionsOf } from './setup/frame';
import { load } from './setup/load';
import { parseOptions } from './setup/options';
import { prepare, type Prepared } from './setup/prepare';
import type { Request } from './setup/request';
import { candidateSides } from './setup/sides';

export interface Progress {
  /** From 0 to 1. */
  readonly share: number;
  readonly groupCounts: readonly number[];
  /** A model's criterion so far, or null when it is not sound. */
  readonly latest?: { readonly family: FamilyName; readonly k: number; readonly score: number | null };
}

/** What a caller is going to read. Whatever else takes time is left out. */
export interface Wants {
  readonly errors: 'none' | 'shown' | 'all';
  /** Without it, no row has a score or a suspect. */
  readonly findings: boolean;
  /** Without it, the models that are not shown have only their criteria and their counts of labels. */
  readonly otherModels: boolean;
}

export interface Facilities {
  readonly runner?: Runner;
  readonly wants?: Wants;
  readonly onProgress?: (progress: Progress) => void;
  /** On a large table, gets an analysis of the first few k while the others are still being fitted. */
  readonly onFirstAnswer?: (analysis: Analysis) => void;
}

/** One analysis under way. */
interface Work extends Facilities {
  readonly runner: Runner;
  readonly wants: Wants;
  readonly reader: TableReader;
  readonly listingScore?: number;
  readonly prepared: Prepared;
}

/** The rows that are fitted, which are all but those that are set aside. */
interface FittedRows {
  readonly setAside: readonly number[];
  readonly data: Dataset;
  readonly footing: Footing;
}

interface Attempt extends FittedRows {
  readonly candidates: readonly Candidate[];
  readonly assessments: readonly (Assessment | undefined)[];
  readonly chosen?: Selection & { readonly rows: RowResults };
}

const EVERYTHING: Wants = { errors: 'all', findings: true, otherModels: true };
/** The share of the time that the searches take, roughly. */
const SEARCH_SHARE = 0.8;
/** With fewer rows times columns squared, the last answer follows the first too soon to read it. */
const SLOW_TABLE = 3e5;

export async function analyse(input: TableInput, request: Request, facilities: Facilities = {}): Promise<Analysis> {
  const reader = openTable(input, parseOptions(request.options));
  const prepared = prepare(load(reader, request));
  const work = {
    ...facilities,
    runner: facilities.runner ?? INLINE_RUNNER,
    wants: facilities.wants ?? EVERYTHING,
    reader,
    prepared,
  };
  const { data, frame, options, impossibleRows } = prepared;
  const together = (rows: readonly number[]): number[] =>
    [...new Set([...impossibleRows, ...rows])].sort((left, right) => left - right);
  const fewest = Math.min(...candidateSides(dimensionsOf(frame), options).map(fewestGroupRows));
  const attempt = await fitRows(work, together(loneErrors(data, fewest)));
  const gross = together([...attempt.setAside, ...grossErrors(data, attempt.chosen?.rows)]);
  const cleaned =
    gross.length > attempt.setAside.length ? await fitRows({ ...work, onFirstAnswer: undefined }, gross) : undefined;
  const prefersCleaned = cleaned?.chosen && (!attempt.chosen || isDisturbed(attempt.chosen.rows, cleaned.chosen.rows));
  return analysisOf(work, prefersCleaned ? cleaned : attempt);
}

async function fitRows(work: Work, setAside: readonly number[]): Promise<Attempt> {
  const { prepared, runner, onProgress, onFirstAnswer } = work;
  const { frame, options, groupCounts } = prepared;
  const excluded = new Set(setAside);
  const kept = positionsWhere(prepared.data.rows, (row) => !excluded.has(row));
  const data = setAside.length === 0 ? prepared.data : selectRows(prepared.data, kept);
  const rows = { setAside, data, footing: footingOf(prepared, kept) };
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
    const listingScore = strictestListingScore(prepared.data.rows);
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

async function attemptOf(
  { prepared, runner, wants }: Work,
  rows: FittedRows,
  candidates: readonly Candidate[],
): Promise<Attempt> {
  const { data: everyRow, options } = prepared;
  const selection = select(
    candidates.map((candidate) => modelHead(candidate, rows.footing)),
    options.criterion,
  );
  const flagging = { rule: options.labels, keepsChanceCores: options.highestMaximum };
  const assessing = candidates.map(async ({ specification, fit }, index) => {
    const isBrief = !wants.otherModels && index !== selection?.shown;
    return fit && runner.run('assess', { specification, fit, data: rows.data, everyRow, flagging, isBrief });
  });
  const assessments = await Promise.all(assessing);
  const shown = selection && assessments[selection.shown]?.sound?.model;
  return { ...rows, candidates, assessments, chosen: shown && { ...selection, rows: labelRows(shown, everyRow) } };
}

async function analysisOf(
  work: Work,
  { candidates, assessments, chosen, setAside, footing, data }: Attempt,
): Promise<Analysis> {
  const { prepared, wants, runner } = work;
  if (!chosen) throw noSoundModel(candidates, prepared);
  const models = candidates.map((candidate, index) =>
    reportModel(candidate, assessments[index], prepared, footing, !wants.otherModels && index !== chosen.shown),
  );
  const fitted = assessments.map((assessment) => assessment?.sound?.model);
  const unmeasured = candidates.map(({ specification, fit }, index) => {
    const [thresholds, leads] = [fitted[index]?.thresholds, index === chosen.best || index === chosen.shown];
    const hasLine = sideIndex(specification, 'responses') >= 0;
    return fit && thresholds && hasLine
      ? { specification: { ...specification, restraints: fit.restraints }, fit, data, thresholds, leads }
      : undefined;
  });
  const bare = {
    report: reportHead(prepared, models, chosen, setAside),
    dataNotes: prepared.dataNotes,
    request: prepared.request,
    table: prepared.labelledTable,
    rows: chosen.rows,
    labellings: assessments.map((assessment) => assessment?.sound?.labelling),
    data: prepared.data,
    fitted,
    unmeasured,
  };
  const [measured, findings] = await Promise.all([
    addErrors(bare, { none: [], shown: [chosen.shown], all: undefined }[wants.errors], runner),
    wants.findings ? findingsOf(bare, work) : { scores: new Float32Array(), listingScore: Infinity, suspects: [] },
  ]);
  return { ...measured, findings };
}

async function findingsOf(
  { report, table, data, fitted }: Omit<Analysis, 'findings'>,
  { reader, runner, listingScore }: Work,
): Promise<Findings> {
  const models = judgingModels(report).flatMap((index) => {
    const model = fitted[index];
    return model ? { model, bic: report.models[index].bic ?? 0 } : [];
  });
  const { batches, gather } = planJudging({
    frame: report,
    table,
    data,
    models,
    fittedRows: report.rowCount - report.setAside.length,
    reader,
    listingScore,
  });
  return gather(await Promise.all(batches.map((batch) => runner.run('judge', batch))));
}
