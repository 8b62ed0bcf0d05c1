// The columns whose levels are individuals, such as patients or firms. What is saved or sent does not name those unasked.
import { wordsOf } from '../../common/words';
import type { CategoryColumn } from '../../table/columns/table';
import { hintsOf } from './name-hints';

/** With more levels, a column lists individuals rather than kinds. With fewer, only its name can tell. */
const MOST_KINDS = 12;

const LABEL_WORDS = /^(?:name|surname|firstname|lastname|username|email|id|no|nr|number|code)s?$/;

export function listsSubjects({ name, names }: CategoryColumn): boolean {
  const head = wordsOf(name).findLast((word) => !LABEL_WORDS.test(word));
  // Two levels under "student" are yes and no.
  return (
    names.length > MOST_KINDS ||
    (names.length > 2 && (head === undefined || hintsOf(head.replace(/s$/, '')).has('individual')))
  );
}
