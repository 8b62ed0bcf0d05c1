// What an inline label says, and how wide the line before it is.
import type { Labelled } from '../../analysis/report/labelled';
import { predictionFor } from '../../analysis/report/predict';
import { describeEstimate, SYMBOLS } from '../../analysis/text/wording';
import type { Finding } from '../../checking/findings';
import { shorten } from '../../common/words';
import { groupTag } from '../../fitting/fitted/names';
import { LABELS, type Label } from '../../model/labels/labels';
import type { PlacedRow } from '../state/placement';

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\uff01-\uff60]/u;

const DOUBT_SIGN = '⚠';

/** With its sign, the label before a line of a wide file takes no more columns than this. */
const SHORT_LABEL = 10;

/** Each says only what is news: a lone group has no name, and a typical row no word. */
export interface LabelTexts {
  /** "Adelie ▲ outlier" */
  readonly whole: string;
  /** "▲ Adelie" */
  readonly short: string;
  /** "⚠ mass: expected 4750", or what is expected of a row with no response. */
  readonly detail: string;
}

type FittedRow = Pick<PlacedRow, 'labelled' | 'row'>;

/** A row that was not fitted counts as typical. */
export function labelOf(placed: FittedRow | undefined): Label {
  return LABELS[placed?.labelled.rows.labels[placed.row] ?? 0];
}

/** A finding may be on a row that was not fitted. */
export function labelTexts(placed: FittedRow | undefined, findings: readonly Finding[]): LabelTexts {
  const label = labelOf(placed);
  const [model, group] = [placed?.labelled.model, placed?.labelled.rows.groups[placed.row] ?? 0];
  const [tag, shortTag] = model && model.k > 1 ? [shorten(groupTag(model, group)), shortTags(model)[group]] : ['', ''];
  const [sign, word] = label === 'typical' ? ['', ''] : [SYMBOLS[label], label];
  const doubt = findings.length > 0 ? doubtText(findings[0]) : undefined;
  const short = doubt
    ? [DOUBT_SIGN, shortTag || 'check']
    : [sign || (shortTag && '\u00a0'), shortTag || word.split(' ').at(-1)];
  const joined = (parts: readonly (string | undefined)[]): string => parts.filter(Boolean).join(' ');
  return {
    whole: joined([tag, sign, word]),
    short: joined(short),
    detail: joined([doubt, placed && predictionText(placed)]),
  };
}

function doubtText({ cells, cause, expectedText }: Finding): string {
  const place = shorten(cells.at(0)?.column ?? cause ?? 'row');
  return `${DOUBT_SIGN} ${place}${expectedText ? `: expected ${expectedText}` : ''}`;
}

function predictionText({ labelled, row }: FittedRow): string | undefined {
  const { columns, covariates } = labelled.subject;
  const expected = predictionFor(labelled, row)?.estimates.map((estimate, target) =>
    describeEstimate(estimate, columns[covariates.length + target]),
  );
  return expected && `→ expected ${expected.join(', ')}`;
}

/** Names that would be cut to the same text give way to numbers. */
function shortTags(model: Labelled['model']): string[] {
  const room = SHORT_LABEL - 2;
  const tags = model.groups.map(({ level }, group) => {
    const tag = groupTag(model, group);
    const isPair = level && tag.endsWith(` = ${level.name}`) && level.name.length < room - 2;
    return isPair ? `${shorten(level.column, room - 1 - level.name.length)}=${level.name}` : shorten(tag, room);
  });
  return new Set(tags).size === tags.length ? tags : tags.map((_, group) => `group ${group + 1}`);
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

/** The most columns that a short label of this result takes. */
export function shortLabelWidth({ model }: Labelled): number {
  return model.k > 1 ? 2 + Math.max(...shortTags(model).map((tag) => displayWidth(tag, 1))) : SHORT_LABEL;
}
