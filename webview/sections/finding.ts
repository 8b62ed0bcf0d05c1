// The groups in a sentence, and what changed when another k was chosen.
import { isSampled } from '../../src/analysis/report/row-sample';
import { crowdedNote, headline } from '../../src/analysis/text/wording';
import { counted } from '../../src/common/words';
import { modelOfEachK } from '../../src/fitting/fitted/selection';
import { element, hint, link, type Child } from '../dom';
import { changesBetween } from '../logic/changes';
import { labelledAs, type Scene } from '../logic/scene';

export function findingOf({ fit, labelled }: Scene): HTMLElement {
  const { subject } = labelled;
  if (subject.unfitted) return element('p', {}, `There is no plot. ${subject.unfitted}`);
  if (!fit) return sentencesOf(`Saved fit: ${headline(labelled)}`);
  // Those of the other k lie unseen beneath it, so that the strip of k stays under the pointer.
  const others = modelOfEachK(fit.analysis.report, fit.shown).filter((index) => fit.analysis.labellings[index]);
  return element(
    'div',
    { class: 'stack' },
    sentencesOf(headline(labelled)),
    ...others.map((index) => sentencesOf(headline(labelledAs(labelled, fit, index)))),
  );
}

/** The number of groups stands out. */
function sentencesOf(text: string): HTMLElement {
  const end = text.search(/(?<=(?:groups?|line|curve)\b)/);
  return element('p', { class: 'lead' }, element('strong', {}, text.slice(0, end)), text.slice(end));
}

/** `onList` leads to the rows whose label changed. */
export function remarksOn({ fit, before, labelled }: Scene, onList?: () => void): Child[] {
  const crowded = fit && crowdedNote(labelled.model);
  const earlier = fit && before !== undefined && labelledAs(labelled, fit, before);
  if (!earlier) return [crowded && hint(crowded)];
  const { story, relabelled } = changesBetween(
    { ...earlier.rows, model: earlier.model },
    { ...labelled.rows, model: labelled.model },
  );
  // The rows at hand would give a count that is not the table's.
  if (isSampled(labelled)) return [story && hint(`From k = ${earlier.model.k}: ${story}.`), crowded && hint(crowded)];
  const count = `${counted(relabelled, 'row')} changed label`;
  return [
    hint(
      `From k = ${earlier.model.k}: ${story ? `${story}, and ` : ''}`,
      relabelled > 0 && onList ? link(count, onList) : count,
      '.',
    ),
    crowded && hint(crowded),
  ];
}
