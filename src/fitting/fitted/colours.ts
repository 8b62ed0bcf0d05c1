// Gives each group a colour slot, so that a group keeps its colour from one model to the next.
import { indices } from '../../common/arrays';
import type { Labelling } from '../../model/labels/labels';
import { bestMatching, crossTable } from '../../model/maths/agreement';

/**
 * Per model, the slot of each of its groups. The anchor's groups have the slots 0, 1, 2…, and every
 * other model inherits from the nearest in k that has its slots already.
 */
export function coloursOf(
  models: readonly { readonly k: number }[],
  labellings: readonly (Labelling | undefined)[],
  anchor: number,
): number[][] {
  const slots = models.map(({ k }) => indices(k));
  const apart = (one: number, other: number): number => Math.abs(models[one].k - models[other].k);
  const done = [anchor];
  for (const model of indices(models.length).sort((one, other) => apart(one, anchor) - apart(other, anchor))) {
    const [parent] = done.toSorted((one, other) => apart(one, model) - apart(other, model));
    const [own, parents] = [labellings[model], labellings[parent]];
    if (model === anchor || !own || !parents) continue;
    const partners = bestMatching(crossTable(own.groups, models[model].k, parents.groups, models[parent].k));
    const unused = indices(models[model].k + models[parent].k).filter((slot) => !slots[parent].includes(slot));
    slots[model] = partners.map((partner) => (partner < 0 ? (unused.shift() ?? 0) : slots[parent][partner]));
    done.push(model);
  }
  return slots;
}
