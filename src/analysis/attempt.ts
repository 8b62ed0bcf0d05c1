// From the fitted models to an analysis: chooses one, labels the rows, and finds the errors and the suspects.
import { planJudging, type Findings } from '../checking/witnesses/cell-score';
import { tabulate } from '../common/arrays';
import { reportHead } from '../fitting/fitted/head';
import { modelHead, reportModel, type Footing } from '../fitting/fitted/models';
import { noSoundModel, select, type Selection } from '../fitting/fitted/selection';
import { scalingsOf } from '../fitting/frame/frame';
import type { FramedRows } from '../fitting/frame/framed-rows';
import type { Candidate } from '../fitting/run/candidate';
import type { Runner } from '../fitting/run/tasks';
import type { Dataset } from '../model/data/dataset';
import type { Assessment } from '../model/inference/assess';
import { isWorthSharing, type Uncertainty, type UncertaintyRequest } from '../model/inference/uncertainty';
import type { RowResults } from '../model/labels/labels';
import { sideIndex } from '../model/mixture/specification';
import type { Sheet } from '../table/sheet';
import { withUncertainties, type Analysis } from './analysis';
import { judgingModels } from './report/suspects';

/** What a caller is going to read. Whatever else takes time is left out. */
export interface Wants {
  readonly errors: 'none' | 'shown' | 'all';
  /** Without it, no row has a score or a suspect. */
  readonly findings: boolean;
  /** Without it, the models that are not shown have only their criteria and their counts of labels. */
  readonly otherModels: boolean;
}

/** One analysis under way. */
export interface Work {
  readonly runner: Runner;
  readonly wants: Wants;
  readonly sheet: Sheet;
  readonly listingScore?: number;
  readonly framed: FramedRows;
}

/** The rows that are fitted, which are all but those that are set aside. */
interface FittedRows {
  readonly setAside: readonly number[];
  readonly data: Dataset;
  readonly footing: Footing;
}

export interface Attempt extends FittedRows {
  readonly candidates: readonly Candidate[];
  /** Those of the models that are not shown may still be under way. */
  readonly assessments: readonly Promise<Assessment | undefined>[];
  readonly chosen?: Chosen;
}

type Chosen = Selection & { readonly rows: RowResults };

export async function attemptOf(
  { framed, runner, wants }: Work,
  rows: FittedRows,
  candidates: readonly Candidate[],
): Promise<Attempt> {
  const { data: everyRow, options } = framed;
  const selection = select(
    candidates.map((candidate) => modelHead(candidate, rows.footing)),
    options.criterion,
  );
  const flagging = { rule: options.labels, keepsChanceCores: options.highestMaximum };
  const assess = async ({ specification, fit }: Candidate, isBrief: boolean): Promise<Assessment | undefined> =>
    fit && runner.run('assess', { specification, fit, data: rows.data, everyRow, flagging, isBrief });
  // The shown model goes first, because more is waiting for it.
  const first = selection && assess(candidates[selection.shown], false);
  const assessments = candidates.map((candidate, index) =>
    first && index === selection.shown ? first : assess(candidate, !wants.otherModels),
  );
  // Whoever awaits one of them later still hears of its failure.
  void Promise.allSettled(assessments);
  const model = (await first)?.sound?.model;
  const chosen = selection && model && { ...selection, rows: await runner.run('label', { model, data: everyRow }) };
  return { ...rows, candidates, assessments, chosen };
}

export async function analysisOf(work: Work, { chosen, ...attempt }: Attempt): Promise<Analysis> {
  const { framed, wants, runner } = work;
  if (!chosen) throw noSoundModel(attempt.candidates, framed);
  const requests = attempt.assessments.map(async (assessment, index) =>
    errorRequest(
      attempt.candidates[index],
      await assessment,
      attempt.data,
      [chosen.best, chosen.shown].includes(index),
    ),
  );
  const measuring = requests.map(async (pending, index) => {
    const request = await pending;
    const isWanted = wants.errors === 'all' || (wants.errors === 'shown' && index === chosen.shown);
    return request && isWanted ? measure(runner, { ...request, scalings: scalingsOf(framed.frame) }) : undefined;
  });
  const bare = Promise.all([Promise.all(attempt.assessments), Promise.all(requests)]).then(
    ([assessments, unmeasured]) => ({ ...reported(work, attempt, chosen, assessments), unmeasured }),
  );
  const [analysis, uncertainties, findings] = await Promise.all([
    bare,
    Promise.all(measuring),
    wants.findings
      ? bare.then((analysis) => findingsOf(analysis, work))
      : { scores: new Float32Array(), listingScore: Infinity, suspects: [] },
  ]);
  return { ...withUncertainties(analysis, uncertainties), findings };
}

async function measure(runner: Runner, request: UncertaintyRequest): Promise<Uncertainty> {
  const count = runner.width > 1 && isWorthSharing(request) ? runner.width : 0;
  const parts = await Promise.all(
    tabulate(count, (index) => runner.run('informationPart', { ...request, part: { index, count } })),
  );
  return runner.run('errors', { ...request, parts: parts.filter((part) => part !== undefined) });
}

/** Only a sound model with a line has standard errors. */
function errorRequest(
  { specification, fit }: Candidate,
  assessment: Assessment | undefined,
  data: Dataset,
  leads: boolean,
): Analysis['unmeasured'][number] {
  const thresholds = assessment?.sound?.model.thresholds;
  if (!fit || !thresholds || sideIndex(specification, 'responses') < 0) return undefined;
  const { parameters, converged, restraints } = fit;
  return { specification: { ...specification, restraints }, fit: { parameters, converged }, data, thresholds, leads };
}

function reported(
  { framed, wants, sheet }: Work,
  { candidates, setAside, footing }: Attempt,
  chosen: Chosen,
  assessments: readonly (Assessment | undefined)[],
): Omit<Analysis, 'findings' | 'unmeasured'> {
  const models = candidates.map((candidate, index) =>
    reportModel(candidate, assessments[index], framed, footing, !wants.otherModels && index !== chosen.shown),
  );
  return {
    report: reportHead(framed, models, chosen, setAside),
    dataNotes: framed.dataNotes,
    request: framed.request,
    table: framed.labelledTable,
    form: sheet.form(),
    rows: chosen.rows,
    labellings: assessments.map((assessment) => assessment?.sound?.labelling),
    data: framed.data,
    fitted: assessments.map((assessment) => assessment?.sound?.model),
  };
}

async function findingsOf(
  { report, table, data, fitted }: Omit<Analysis, 'findings'>,
  { sheet, runner, listingScore }: Work,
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
    sheet,
    listingScore,
  });
  return gather(await Promise.all(batches.map((batch) => runner.run('judge', batch))));
}
