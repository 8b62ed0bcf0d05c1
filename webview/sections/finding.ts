// The groups in a sentence, and what changed when another k was chosen.
import { crowdedNote, headline } from '../../src/analysis/text/wording';
import { counted } from '../../src/common/words';
import { element, hint, onClick, type Child } from '../dom';
import { changesBetween } from '../logic/changes';
import { labelledAs, type Scene } from '../logic/scene';

export function findingOf({ fit, labelled }: Scene): HTMLElement {
  const { subject } = labelled;
  if (subject.unfitted) return element('p', {}, `There is no plot. ${subject.unfitted}`);
  return element('p', { class: 'lead' }, `${fit ? '' : 'Saved fit: '}${headline(labelled)}`);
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
  const count = `${counted(relabelled, 'row')} changed label`;
  const link =
    relabelled > 0 && onList && onClick(element('button', { type: 'button', class: 'plain link' }, count), onList);
  return [
    hint(`From k = ${earlier.model.k}: ${story ? `${story}, and ` : ''}`, link || count, '.'),
    crowded && hint(crowded),
  ];
}
