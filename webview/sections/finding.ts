// The groups in a sentence, and what changed when another k was chosen.
import type { Labelled } from '../../src/analysis/report/labelled';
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
  const headlines = [labelled, ...others.map((index) => labelledAs(labelled, fit, index))].map((each) =>
    headline(each),
  );
  return element('div', { class: 'stack' }, ...headlines.map(sentencesOf));
}

/** The number of groups stands out. */
function sentencesOf(text: string): HTMLElement {
  const end = text.search(/(?<=(?:groups?|line|curve)\b)/);
  return element('p', { class: 'lead' }, element('strong', {}, text.slice(0, end)), text.slice(end));
}

/** `onList` leads to the rows whose label changed. */
export function remarksOn({ fit, before, labelled }: Scene, onList: () => void): Child[] {
  const crowded = fit && crowdedNote(labelled.model);
  const earlier = fit && before !== undefined && labelledAs(labelled, fit, before);
  return [earlier && changesSince(earlier, labelled, onList), crowded && hint(crowded)];
}

function changesSince(earlier: Labelled, labelled: Labelled, onList: () => void): Child {
  const { story, relabelled } = changesBetween(earlier, labelled);
  const from = `From k = ${earlier.model.k}: `;
  // The rows at hand would give a count that is not the table's.
  if (isSampled(labelled)) return story && hint(`${from}${story}.`);
  const count = `${counted(relabelled, 'row')} changed label`;
  return hint(story ? `${from}${story}, and ` : from, relabelled > 0 ? link(count, onList) : count, '.');
}
