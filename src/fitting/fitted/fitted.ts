// From the finished solutions to a fit: chooses one, labels the rows, and reports every model.
import type { Dataset } from '../../model/data/dataset';
import type { UncertaintyRequest } from '../../model/inference/uncertainty';
import type { FittedModel } from '../../model/labels/label-rows';
import type { Labelling, RowResults } from '../../model/labels/labels';
import { sideIndex } from '../../model/mixture/specification';
import { withJoining, type Job } from '../../model/search/job';
import { hasEstimates, type Solution } from '../../model/search/solution';
import type { Refusal } from '../choosing/refusals';
import type { LabelledTable } from '../columns/usable-rows';
import type { FramedRows } from '../frame/framed-rows';
import type { Request } from '../request/request';
import { exclusionNotes, type Exclusions } from '../run/exclusions';
import type { FitRunner } from '../run/tasks';
import { coloursOf } from './colours';
import type { FitReport, Model } from './fit-report';
import { modelHead, reportModel, type Normalisation } from './models';
import { closeRivalOf, noSoundModel, select, selectionNotes, showsDistinctGroups, type Selection } from './selection';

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

/** Which models are described in full. The others need only their estimates, their criteria and their counts of labels. */
export type Detail = 'all' | 'shown' | 'none';

interface Basis {
  readonly framed: FramedRows;
  readonly exclusions: Exclusions;
  /** The rows that were fitted. */
  readonly data: Dataset;
  readonly normalisation: Normalisation;
  readonly runner: FitRunner;
  readonly job: Job;
  readonly detail: Detail;
}

export async function fittedFrom(found: readonly Solution[], basis: Basis): Promise<Fitted | Refusal> {
  const { framed, data, normalisation, runner, job, detail } = basis;
  const { data: everyRow, options, dataNotes, request, labelledTable: table } = framed;
  const joined = detail === 'all' ? await Promise.all(found.map((solution) => withJoining(job, solution))) : found;
  const heads = joined.map((solution) => modelHead(solution, normalisation));
  const selection = select(heads, options.criterion, showsDistinctGroups(framed));
  if (!selection) return noSoundModel(found, framed);
  const { best, shown } = selection;
  const solutions = detail === 'shown' ? joined.with(shown, await withJoining(job, joined[shown])) : joined;
  const flagging = { rule: options.labels, keepsSpuriousMaxima: options.highestMaximum };
  const isBrief = (index: number): boolean => detail !== 'all' && index !== shown;
  const assessing = solutions.map(async (solution, index) =>
    hasEstimates(solution)
      ? runner.run('assess', {
          solution,
          data,
          everyRow,
          flagging: { ...flagging, shapeSample: framed.seeksGroups && !isBrief(index) ? job.tested.data : undefined },
          hasLevels: framed.frame.subjectColumn?.hasLevels,
          isBrief: isBrief(index),
        })
      : undefined,
  );
  const labelling = assessing[shown].then(
    (assessment) => assessment?.sound && runner.run('label', { model: assessment.sound.model, data: everyRow }),
  );
  const [rows, ...assessments] = await Promise.all([labelling, ...assessing]);
  if (!rows) return noSoundModel(solutions, framed);
  const closeRival = showsDistinctGroups(framed) ? closeRivalOf(solutions, shown, options.criterion) : undefined;
  const labellings = assessments.map((assessment) => assessment?.sound?.labelling);
  const colours = detail === 'all' ? coloursOf(heads, labellings, shown) : [];
  const models = solutions.map((each, index) => {
    const model = reportModel(each, assessments[index], basis, detail === 'none' || isBrief(index));
    const groups = model.groups.map((group, at) => ({ ...group, colour: colours.at(index)?.[at] }));
    return { ...model, groups, ...(index === shown && { closeRival }) };
  });
  const errorsDue = solutions.map(({ specification, parameters, converged }, index): Fitted['errorsDue'][number] => {
    const thresholds = assessments[index]?.sound?.model.thresholds;
    // Only a sound model with a line has standard errors. A trimmed one has chosen its rows, so its would be far too small.
    if (!thresholds || specification.trim || sideIndex(specification, 'responses') < 0) return undefined;
    const leads = index === best || index === shown;
    return { specification, fit: { parameters, converged }, data, thresholds, leads };
  });
  const fitted = assessments.map((assessment) => assessment?.sound?.model);
  const report = fitReportOf(basis, models, selection);
  return { report, dataNotes, request, table, rows, labellings, data: everyRow, fitted, errorsDue };
}

function fitReportOf({ framed, exclusions }: Basis, models: readonly Model[], selection: Selection): FitReport {
  const { table, frame, options, known, nameColumn, account, dataNotes, fitNotes } = framed;
  return {
    ...frame,
    nameColumn,
    choices: account,
    known: known && { column: known.name, groups: known.names },
    knownLabels: framed.request.knownLabels,
    options,
    rowCount: table.lines.length,
    skipped: table.skipped,
    setAside: [...exclusions.keys()].map((row) => table.lines[row]),
    notes: [
      ...dataNotes,
      ...fitNotes,
      ...exclusionNotes(exclusions, table.lines),
      ...selectionNotes(models, selection, framed),
    ],
    models,
    ...selection,
  };
}
