// What the panel's sections draw.
import { labelledBy, type Labelled } from '../../src/analysis/report/labelled';
import { indices } from '../../src/common/arrays';
import { showing, type Model } from '../../src/fitting/fitted/fit-report';
import type { Outcome, Shown } from '../../src/protocol';
import { colourSlots } from './group-colours';

export interface Scene {
  readonly labelled: Labelled;
  /** The colour slot of each group. */
  readonly slots: readonly number[];
  readonly notes: readonly string[];
  /** The columns that were allowed for, but whose values are not at hand. */
  readonly withheld?: readonly string[];
  /** The index of the model that was on show until this one was chosen. */
  readonly before?: number;
  /** Absent when a saved fit was applied. */
  readonly fit?: FitScene;
}

export interface FitScene {
  readonly analysis: Extract<Outcome, { kind: 'fit' }>['analysis'];
  readonly shown: number;
  readonly slotsByModel: readonly number[][];
}

export function sceneOf(outcome: Outcome): Scene {
  if (outcome.kind === 'scoring')
    return { labelled: outcome.scoring, slots: indices(outcome.scoring.model.k), notes: outcome.scoring.notes };
  const { analysis } = outcome;
  const { models, shown } = analysis.report;
  const slotsByModel = colourSlots(models, analysis.labellings, shown);
  return withShown({ analysis, shown: outcome.shown.index, slotsByModel }, outcome.shown);
}

export function withShown(fit: FitScene, { index, rows }: Shown): Scene {
  const notes = showing(fit.analysis.report, index).notes;
  return {
    labelled: labelledBy(fit.analysis, index, rows),
    slots: fit.slotsByModel.at(index) ?? [],
    notes,
    before: fit.shown === index ? undefined : fit.shown,
    fit: { ...fit, shown: index },
  };
}

/** A model comes again once it has its standard errors. */
export function withModel(fit: FitScene, index: number, model: Model): FitScene {
  const { report } = fit.analysis;
  return { ...fit, analysis: { ...fit.analysis, report: { ...report, models: report.models.with(index, model) } } };
}

/** The table with another model's groups and labels, which is enough to plot it. */
export function labelledAs(labelled: Labelled, { analysis }: FitScene, index: number): Labelled {
  return {
    ...labelled,
    model: analysis.report.models[index],
    rows: { ...labelled.rows, ...analysis.labellings[index] },
  };
}

/** A table with nothing to fit has no plot, and no part that tells of groups. */
export function ifFitted(scene: Scene | undefined): Scene | undefined {
  return scene?.labelled.subject.unfitted ? undefined : scene;
}
