// The groups in a sentence or two.
import { crowdedNote, describeLabels, finding } from '../../src/analysis/text/wording';
import { modelName } from '../../src/fitting/fitted/names';
import { element, type Child } from '../dom';
import type { Scene } from '../logic/scene';

export function findingOf({ fit, labelled }: Scene): Child[] {
  const { model } = labelled;
  const sentences = fit
    ? [finding(fit.analysis.report, fit.shown), crowdedNote(model)]
    : [describeLabels(model), `The labels come from a saved ${modelName(model)}. Nothing was refitted.`];
  return [element('p', {}, sentences.filter(Boolean).join(' '))];
}
