// What the panel's sections draw.
import { labelledBy, type Labelled } from '../../src/analysis/report/labelled';
import { atypicalCount } from '../../src/analysis/text/wording';
import { showing, type Model } from '../../src/fitting/fitted/fit-report';
import { withoutDistances, type RowResults } from '../../src/model/labels/labels';
import type { Outcome } from '../../src/protocol';

export interface Scene {
  readonly labelled: Labelled;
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
}

export function sceneOf(outcome: Outcome): Scene {
  if (outcome.kind === 'scoring') return { labelled: outcome.scoring, notes: outcome.scoring.notes };
  return shownScene({ analysis: outcome.analysis, shown: outcome.shown.index }, outcome.shown.rows);
}

/** The colour slot of each group. In the panel a colour is always a group, and a shape always a label. */
export function slotsOf({ groups }: Pick<Model, 'groups'>): number[] {
  return groups.map(({ colour }, group) => colour ?? group);
}

function shownScene(fit: FitScene, rows: RowResults): Scene {
  const { analysis, shown } = fit;
  const { notes } = showing(analysis.report, shown);
  return { labelled: labelledBy(analysis, shown, rows), notes, fit };
}

/** The scene with another of its fit's models on show. */
export function withShown(scene: Scene, index: number, rows?: RowResults): Scene {
  const { fit, labelled, before, withheld } = scene;
  if (!fit) return scene;
  return {
    ...shownScene({ ...fit, shown: index }, rows ?? labelledAs(labelled, fit, index).rows),
    withheld,
    before: fit.shown === index ? before : fit.shown,
  };
}

/** A model comes again once it has its standard errors. */
export function withModel(scene: Scene, index: number, model: Model): Scene {
  if (!scene.fit) return scene;
  const { analysis } = scene.fit;
  const report = { ...analysis.report, models: analysis.report.models.with(index, model) };
  return { ...scene, fit: { ...scene.fit, analysis: { ...analysis, report } } };
}

/** The table with another model's groups and labels, which is enough to plot it. */
export function labelledAs(labelled: Labelled, { analysis }: FitScene, index: number): Labelled {
  return {
    ...labelled,
    model: analysis.report.models[index],
    rows: withoutDistances(analysis.labellings[index] ?? labelled.rows),
  };
}

/** A table with nothing to fit has no plot, and no part that tells of groups. */
export function ifFitted(scene: Scene | undefined): Scene | undefined {
  return scene?.labelled.subject.unfitted ? undefined : scene;
}

/** With no row flagged, there is nothing to map. */
export function ifFlagged(scene: Scene): Scene | undefined {
  return atypicalCount(scene.labelled.model) > 0 ? scene : undefined;
}
