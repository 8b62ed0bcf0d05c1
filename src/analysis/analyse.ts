// The whole analysis: a file and a request in, a report out. The editor and the command line both call this.
import { positionsWhere } from '../common/arrays';
import { capitalised, onLines } from '../common/words';
import { selectRows, type Dataset } from '../model/data/dataset';
import type { FamilyName } from '../model/families/list';
import { penalty } from '../model/mixture/criteria';
import type { Source } from '../table/dialect';
import type { Candidate } from './fitting/candidate';
import { fitModels, searchCount } from './fitting/fit-models';
import { grossErrors, isDisturbed } from './fitting/gross-errors';
import { modelHead } from './report/assess';
import { labelRows, type Frame } from './report/label-rows';
import type { LabelledTable } from './report/labelled';
import { FORMAT_VERSION, type Labelling, type Model, type ReportHead, type RowResults } from './report/report';
import { noSoundModel, select, selectionNotes, type Selection } from './report/selection';
import { compareGroups } from './setup/categories';
import { prepare, type Prepared } from './setup/prepare';
import type { Request } from './setup/request';
import { candidateSides } from './setup/sides';
import { INLINE_RUNNER, type Runner } from './tasks';

export interface Analysis {
  /** Its notes are those that hold for every model; see `showing`. */
  readonly report: ReportHead;
  readonly table: LabelledTable;
  /** What the shown model says about each row. */
  readonly rows: RowResults;
  /** Per model, for the sound ones. */
  readonly labellings: readonly (Labelling | undefined)[];
  /** With these, `labelRows` gives any other model's rows without a new fit. */
  readonly data: Dataset;
  readonly frame: Frame;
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
  readonly models: readonly Model[];
  readonly labellings: readonly (Labelling | undefined)[];
  readonly chosen?: Selection & { readonly rows: RowResults };
  readonly setAside: readonly number[];
}

/** The share of the time that the searches take, roughly. */
const SEARCH_SHARE = 0.8;

export async function analyse(
  source: Source,
  request: Request,
  { runner = INLINE_RUNNER, onProgress }: Facilities = {},
): Promise<Analysis> {
  const prepared = prepare(source, request);
  const { data, dimensions, columns, options, known } = prepared;
  const frame = { dimensions, scalings: columns, rule: options.labels, knownNames: known?.names ?? [] };
  const fitWithout = (setAside: readonly number[]): Promise<Attempt> =>
    fitRows(prepared, frame, setAside, runner, onProgress);
  const attempt = await fitWithout([]);
  const gross = grossErrors(data, attempt.chosen?.rows);
  const cleaned = gross.length > 0 ? await fitWithout(gross) : undefined;
  const prefersCleaned = cleaned?.chosen && (!attempt.chosen || isDisturbed(attempt.chosen.rows, cleaned.chosen.rows));
  return analysisOf(prepared, frame, prefersCleaned ? cleaned : attempt);
}

async function fitRows(
  prepared: Prepared,
  frame: Frame,
  setAside: readonly number[],
  runner: Runner,
  onProgress: Facilities['onProgress'],
): Promise<Attempt> {
  const { data: everyRow, dimensions, options, groupCounts } = prepared;
  const excluded = new Set(setAside);
  const data =
    setAside.length === 0
      ? everyRow
      : selectRows(
          everyRow,
          positionsWhere(everyRow.rows, (row) => !excluded.has(row)),
        );
  const field = { data, groupCounts, structures: candidateSides(dimensions, options) };
  let searched = 0;
  const onSearched = (candidate: Candidate): void => {
    const { family, k, logLikelihood, parameterCount } = modelHead(candidate, frame, data.rows);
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
    candidates.map((candidate) => modelHead(candidate, frame, data.rows)),
    options.criterion,
  );
  const names = prepared.columns.map(({ name }) => name);
  const leads = (index: number): boolean => index === selection?.best || index === selection?.shown;
  const assessed = await Promise.all(
    candidates.map((candidate, index) =>
      runner.run('assess', { candidate, data, everyRow, frame, options, names, leads: leads(index) }),
    ),
  );
  const models = assessed.map(({ model }) => model);
  const chosen = selection && { ...selection, rows: labelRows(everyRow, frame, models[selection.shown]) };
  return { candidates, models, labellings: assessed.map(({ labelling }) => labelling), chosen, setAside };
}

function analysisOf(
  prepared: Prepared,
  frame: Frame,
  { candidates, models, labellings, chosen, setAside }: Attempt,
): Analysis {
  if (!chosen) throw noSoundModel(candidates, prepared);
  const { table, data, dimensions, columns, options, known, compare } = prepared;
  const names = columns.map(({ name }) => name);
  const lines = setAside.map((row) => table.lines[row]);
  const grossNote = `${capitalised(onLines(lines))}: so far from all other rows that the fit would be distorted. Such rows are labelled, but left out of the estimates and likelihoods.`;
  const report: ReportHead = {
    formatVersion: FORMAT_VERSION,
    responses: names.slice(dimensions.covariates),
    covariates: names.slice(0, dimensions.covariates),
    columns,
    known: known && { column: known.name, groups: known.names },
    options,
    rowCount: data.rows,
    skipped: table.skipped,
    setAside: lines,
    notes: [...prepared.notes, ...(lines.length > 0 ? [grossNote] : []), ...selectionNotes(models, chosen, prepared)],
    models: models.map((model, index) => {
      const groups = labellings[index]?.groups;
      return compare && groups ? { ...model, comparison: compareGroups(compare, groups, model.k) } : model;
    }),
    best: chosen.best,
    shown: chosen.shown,
  };

  return {
    report,
    table,
    rows: chosen.rows,
    labellings,
    data,
    frame,
  };
}
