// How two models differ in what they say about the rows.
import { countWhere } from '../../src/common/arrays';
import { listed, shorten } from '../../src/common/words';
import type { Model } from '../../src/fitting/fitted/fit-report';
import { groupTag } from '../../src/fitting/fitted/names';
import type { Labelling } from '../../src/model/labels/labels';
import { bestMatching, crossTable, misclassified } from '../../src/model/maths/agreement';

type Grouped = { readonly rows: Labelling; readonly model: Pick<Model, 'k' | 'groups'> };

export interface Changes {
  /** Once the groups have been paired off so that as few rows as possible change. */
  readonly regrouped: number;
  readonly relabelled: number;
  /** "Adelie split", when one model has groups that the other lacks. */
  readonly story?: string;
}

export function changesBetween(before: Grouped, after: Grouped): Changes {
  const [fewer, more] = before.model.k <= after.model.k ? [before, after] : [after, before];
  const counts = crossTable(more.rows.groups, more.model.k, fewer.rows.groups, fewer.model.k);
  const parents = bestMatching(counts).flatMap((partner, group) =>
    partner < 0 ? counts[group].indexOf(Math.max(...counts[group])) : [],
  );
  const tags = [...new Set(parents)].map((group) => shorten(groupTag(fewer.model, group)));
  const names = listed(tags, 3);
  const { labels } = before.rows;
  return {
    regrouped: misclassified(counts),
    relabelled: countWhere(labels.length, (row) => labels[row] !== after.rows.labels[row]),
    story: parents.length === 0 ? undefined : fewer === before ? `${names} split` : `groups merged into ${names}`,
  };
}
