// What an inline label says, and how wide the line before it is.
import { predictionFor, type Labelled } from '../../analysis/report/labelled';
import { SYMBOLS } from '../../analysis/text/wording';
import { formatNumber } from '../../common/format';
import { shorten } from '../../common/words';
import { groupName } from '../../fitting/fitted/names';
import { LABELS } from '../../model/labels/labels';

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

/** "group 2", or "group 2 ▲ outlier". */
export function labelText(labelled: Labelled, row: number): string {
  const label = LABELS[labelled.rows.labels[row]];
  const expected = predictionFor(labelled, row)?.map((value) => formatNumber(value));
  return [
    shorten(groupName(labelled.model, labelled.rows.groups[row])),
    ...(label === 'typical' ? [] : [`${SYMBOLS[label]} ${label}`]),
    ...(expected ? [`→ expected ${expected.join(', ')}`] : []),
  ].join(' ');
}

/** The columns that a line takes in a monospaced font. */
export function displayWidth(line: string, tabSize: number): number {
  if (/^[ -~]*$/.test(line)) return line.length;
  let width = 0;
  for (const character of line) {
    if (character === '\t') width += tabSize - (width % tabSize);
    else if (!/\p{Mark}/u.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}

/** The most columns that a label of this result takes, or an edited row's could. */
export function longestLabel({ model, predictions }: Labelled): number {
  const names = model.groups.map((_, group) => displayWidth(shorten(groupName(model, group)), 1));
  const expected = predictions?.expected.at(0)?.length ? ' → expected '.length + 8 * predictions.expected.length : 0;
  return Math.max(...names) + ' ◆ good leverage'.length + expected;
}
