// From the finished candidates to a fit: chooses one, labels the rows, and reports every model.
import { capitalised, onLines } from '../../common/words';
import type { Dataset } from '../../model/data/dataset';
import type { UncertaintyRequest } from '../../model/inference/uncertainty';
import type { FittedModel } from '../../model/labels/label-rows';
import type { Labelling, RowResults } from '../../model/labels/labels';
import { sideIndex } from '../../model/mixture/specification';
import type { Obstacle } from '../choosing/obstacles';
import type { LabelledTable } from '../columns/usable-rows';
import type { FramedRows } from '../frame/framed-rows';
import type { Request } from '../request/request';
import type { Candidate } from '../run/contest';
import type { FitRunner } from '../run/tasks';
import type { FitReport, Model } from './fit-report';
import { modelHead, reportModel, type Normalisation } from './models';
import { noSoundModel, select, selectionNotes, type Selection } from './selection';

export interface Fitted {
  /** Its notes are those that hold for every model; see `showing`. */
  readonly report: FitReport;
  /** Those of its notes that are about the table, and not about the models. */
  readonly dataNotes: readonly string[];
  /** It leaves nothing open, so it repeats this very fit. */
  readonly request: Request;
  readonly table: LabelledTable;
  /** What the shown model says about each row. */
  readonly rows: RowResults;
  /** Per model, for the sound ones. */
  readonly labellings: readonly (Labelling | undefined)[];
  /** With these, `labelRows` gives any other model's rows without a new fit. */
  readonly data?: Dataset;
  readonly fitted: readonly (FittedModel | undefined)[];
  /** Per model, what it takes to find its standard errors, for as long as the report lacks them. */
  readonly errorsDue: readonly (Omit<UncertaintyRequest, 'scalings'> | undefined)[];
}

interface Basis {
  readonly framed: FramedRows;
  /** The rows that were not fitted, the lines of those that hold a typo, and the dataset of the others. */
  readonly setAside: readonly number[];
  readonly typos: readonly number[];
  readonly data: Dataset;
  readonly normalisation: Normalisation;
  readonly runner: FitRunner;
  readonly isBrief: boolean;
}

export async function fittedFrom(candidates: readonly Candidate[], basis: Basis): Promise<Fitted | Obstacle> {
  const { framed, data, normalisation, runner } = basis;
  const { data: everyRow, options, dataNotes, request, labelledTable: table } = framed;
  const heads = candidates.map((candidate) => modelHead(candidate, normalisation));
  const selection = select(heads, options.criterion);
  if (!selection) return noSoundModel(candidates, framed);
  const { best, shown } = selection;
  const flagging = { rule: options.labels, keepsSpuriousMaxima: options.highestMaximum };
  const isBrief = (index: number): boolean => basis.isBrief && index !== shown;
  const assessing = candidates.map(
    async ({ specification, fit }, index) =>
      fit && runner.run('assess', { specification, fit, data, everyRow, flagging, isBrief: isBrief(index) }),
  );
  const labelling = assessing[shown].then(
    (assessment) => assessment?.sound && runner.run('label', { model: assessment.sound.model, data: everyRow }),
  );
  const [rows, ...assessments] = await Promise.all([labelling, ...assessing]);
  if (!rows) return noSoundModel(candidates, framed);
  const models = candidates.map((each, index) =>
    reportModel(each, assessments[index], framed, normalisation, isBrief(index)),
  );
  const errorsDue = candidates.map(({ specification, fit }, index): Fitted['errorsDue'][number] => {
    const thresholds = assessments[index]?.sound?.model.thresholds;
    // Only a sound model with a line has standard errors. A trimmed one has chosen its rows, so its would be far too small.
    if (!fit || !thresholds || specification.trim || sideIndex(specification, 'responses') < 0) return undefined;
    const [{ parameters, converged, restraints }, leads] = [fit, index === best || index === shown];
    return { specification: { ...specification, restraints }, fit: { parameters, converged }, data, thresholds, leads };
  });
  const labellings = assessments.map((assessment) => assessment?.sound?.labelling);
  const fitted = assessments.map((assessment) => assessment?.sound?.model);
  const report = fitReportOf(basis, models, selection);
  return { report, dataNotes, request, table, rows, labellings, data: everyRow, fitted, errorsDue };
}

function fitReportOf({ framed, setAside, typos }: Basis, models: readonly Model[], selection: Selection): FitReport {
  const { table, frame, options, known, nameColumn, account, impossibleRows, dataNotes, fitNotes } = framed;
  const gross = setAside
    .filter((row) => !impossibleRows.includes(row) && !typos.includes(table.lines[row]))
    .map((row) => table.lines[row]);
  const grossNote = `${capitalised(onLines(gross))}: so far from all other rows that the fit would be distorted. Such rows are labelled, but left out of the estimates and likelihoods.`;
  const typoNote = `${capitalised(onLines(typos))}: a value is very likely a mistake. Such rows are labelled as they are written, but left out of the estimates and likelihoods.`;
  return {
    ...frame,
    nameColumn,
    choices: account,
    known: known && { column: known.name, groups: known.names },
    knownLabels: framed.request.knownLabels,
    options,
    rowCount: table.lines.length,
    skipped: table.skipped,
    setAside: setAside.map((row) => table.lines[row]),
    notes: [
      ...dataNotes,
      ...fitNotes,
      ...(gross.length > 0 ? [grossNote] : []),
      ...(typos.length > 0 ? [typoNote] : []),
      ...selectionNotes(models, selection, framed),
    ],
    models,
    ...selection,
  };
}
