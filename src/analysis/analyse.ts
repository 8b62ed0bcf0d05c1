// The whole analysis: a table and a request in, a report out. The editor, the command and the library all call this.
import { positionsWhere } from '../common/arrays';
import { selectRows, type Dataset } from '../model/data/dataset';
import type { FamilyName } from '../model/families/list';
import type { Assessment } from '../model/inference/assess';
import { labelRows, type FittedModel } from '../model/labels/label-rows';
import type { Labelling, RowResults } from '../model/labels/labels';
import { penalty } from '../model/mixture/criteria';
import type { TableReader } from '../table/columns/table';
import { openTable, type TableInput } from '../table/open';
import type { Candidate } from './fitting/candidate';
import { planJudging, type Findings } from './fitting/findings';
import { fitModels, searchCount } from './fitting/fit-models';
import { grossErrors, isDisturbed } from './fitting/gross-errors';
import { INLINE_RUNNER, type Runner } from './fitting/tasks';
import { reportHead } from './report/head';
import { footingOf, modelHead, reportModel, type Footing } from './report/models';
import type { ReportHead } from './report/report';
import { noSoundModel, select, type Selection } from './report/selection';
import { judgingModels } from './report/suspects';
import { dimensionsOf, scalingsOf } from './setup/frame';
import { load } from './setup/load';
import { parseOptions } from './setup/options';
import { prepare, type Prepared } from './setup/prepare';
import type { Request } from './setup/request';
import { candidateSides } from './setup/sides';
import type { LabelledTable } from './setup/usable-rows';

export interface Analysis {
  /** Its notes are those that hold for every model; see `showing`. */
  readonly report: ReportHead;
  /** Those of its notes that are about the table, and not about the models. */
  readonly dataNotes: readonly string[];
  /** It leaves nothing open, so it repeats this very fit. */
  readonly request: Request;
  readonly table: LabelledTable;
  /** What the shown model says about each row. */
  readonly rows: RowResults;
  readonly findings: Findings;
  /** Per model, for the sound ones. */
  readonly labellings: readonly (Labelling | undefined)[];
  /** With these, `labelRows` gives any other model's rows without a new fit. */
  readonly data: Dataset;
  readonly fitted: readonly (FittedModel | undefined)[];
}

export interface Progress {
  /** From 0 to 1. */
  readonly share: number;
  readonly groupCounts: readonly number[];
  /** A model's score so far, or null when it is not sound. */
  readonly latest?: { readonly family: FamilyName; readonly k: number; readonly score: number | null };
}

export interface Facilities {
  readonly runner?: Runner;
  readonly onProgress?: (progress: Progress) => void;
}

interface Attempt {
  readonly candidates: readonly Candidate[];
  readonly assessments: readonly (Assessment | undefined)[];
  readonly chosen?: Selection & { readonly rows: RowResults };
  readonly setAside: readonly number[];
  readonly footing: Footing;
}

/** The share of the time that the searches take, roughly. */
const SEARCH_SHARE = 0.8;

export async function analyse(
  input: TableInput,
  request: Request,
  { runner = INLINE_RUNNER, onProgress }: Facilities = {},
): Promise<Analysis> {
  const reader = openTable(input, parseOptions(request.options));
  const prepared = prepare(load(reader, request));
  const fitWithout = (setAside: readonly number[]): Promise<Attempt> => fitRows(prepared, setAside, runner, onProgress);
  const attempt = await fitWithout(prepared.impossibleRows);
  const gross = [...new Set([...attempt.setAside, ...grossErrors(prepared.data, attempt.chosen?.rows)])].sort(
    (left, right) => left - right,
  );
  const cleaned = gross.length > attempt.setAside.length ? await fitWithout(gross) : undefined;
  const prefersCleaned = cleaned?.chosen && (!attempt.chosen || isDisturbed(attempt.chosen.rows, cleaned.chosen.rows));
  const analysis = analysisOf(prepared, prefersCleaned ? cleaned : attempt);
  return { ...analysis, findings: await findingsOf(analysis, reader, runner) };
}

async function findingsOf(
  { report, table, data, fitted }: Omit<Analysis, 'findings'>,
  reader: TableReader,
  runner: Runner,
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
  });
  return gather(await Promise.all(batches.map((batch) => runner.run('judge', batch))));
}

async function fitRows(
  prepared: Prepared,
  setAside: readonly number[],
  runner: Runner,
  onProgress: Facilities['onProgress'],
): Promise<Attempt> {
  const { data: everyRow, frame, options, groupCounts } = prepared;
  const excluded = new Set(setAside);
  const kept = positionsWhere(everyRow.rows, (row) => !excluded.has(row));
  const data = setAside.length === 0 ? everyRow : selectRows(everyRow, kept);
  const footing = footingOf(prepared, kept);
  const field = { data, groupCounts, structures: candidateSides(dimensionsOf(frame), options) };
  let searched = 0;
  const onSearched = (candidate: Candidate): void => {
    const { family, k, logLikelihood, parameterCount } = modelHead(candidate, footing);
    const score =
      logLikelihood === null || candidate.flaw
        ? null
        : 2 * logLikelihood - penalty(options.criterion, parameterCount, data.rows);
    onProgress?.({
      share: (SEARCH_SHARE * ++searched) / searchCount(field),
      groupCounts,
      latest: { family, k, score },
    });
  };
  onProgress?.({ share: 0, groupCounts });

  const candidates = await fitModels({ ...field, options, runner, onSearched });
  const selection = select(
    candidates.map((candidate) => modelHead(candidate, footing)),
    options.criterion,
  );
  const flagging = { rule: options.labels, keepsChanceCores: options.highestMaximum };
  const assessments = await Promise.all(
    candidates.map(async ({ specification, fit }, index) => {
      const leads = index === selection?.best || index === selection?.shown;
      return (
        fit &&
        runner.run('assess', { specification, fit, data, everyRow, scalings: scalingsOf(frame), flagging, leads })
      );
    }),
  );
  const shown = selection && assessments[selection.shown]?.sound?.model;
  return {
    candidates,
    assessments,
    setAside,
    footing,
    chosen: shown && { ...selection, rows: labelRows(shown, everyRow) },
  };
}

function analysisOf(
  prepared: Prepared,
  { candidates, assessments, chosen, setAside, footing }: Attempt,
): Omit<Analysis, 'findings'> {
  if (!chosen) throw noSoundModel(candidates, prepared);
  const { request, labelledTable: table, data } = prepared;
  const models = candidates.map((candidate, index) => reportModel(candidate, assessments[index], prepared, footing));
  return {
    report: reportHead(prepared, models, chosen, setAside),
    dataNotes: prepared.dataNotes,
    request,
    table,
    rows: chosen.rows,
    labellings: assessments.map((assessment) => assessment?.sound?.labelling),
    data,
    fitted: assessments.map((assessment) => assessment?.sound?.model),
  };
}
