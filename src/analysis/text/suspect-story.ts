// A suspect cell in plain words. It is "worth checking", and never "wrong".
import type { SlipKind } from '../../checking/slips/slip';
import type { Suspect } from '../../checking/witnesses/cell-score';
import { formatValue } from '../../common/format';
import { counted, shorten, wholeNumber } from '../../common/words';
import type { Labelled } from '../report/labelled';
import { suspectsOf } from '../report/suspects';

type Subjected = Pick<Labelled, 'subject' | 'findings'>;

/** The expected value and the ends of its range, with the digits that it takes to tell them from the value. */
export function expectedTexts(
  { subject }: Subjected,
  { column, value, expected, low, high }: Suspect,
): [string, string, string] {
  const resolution = Math.min((high - low) / 5, Math.max(low - value, value - high));
  const text = (number: number): string => {
    const digits = Math.ceil(Math.log10(Math.abs(number)) - Math.log10(resolution) + 0.5);
    const shown = Math.min(15, Math.max(2, digits || 0));
    return formatValue(Number(number.toPrecision(shown)), subject.columns[column], shown);
  };
  return [text(expected), text(low), text(high)];
}

export function valueText({ subject }: Subjected, { column }: Suspect, value: number): string {
  return formatValue(value, subject.columns[column], 15);
}

/** "height is 57, where about 165 is expected (162 to 169)." */
export function describeSuspect(labelled: Subjected, suspect: Suspect): string {
  const [expected, low, high] = expectedTexts(labelled, suspect);
  const name = shorten(labelled.subject.columns[suspect.column].name);
  return `${name} is ${valueText(labelled, suspect, suspect.value)}, where about ${expected} is expected (${low} to ${high}).`;
}

/** Undefined when no simple slip stands out. */
export function describeSlip(labelled: Subjected, suspect: Suspect): string | undefined {
  const { slip, correction = NaN, units } = suspect;
  const perhaps = `It may be ${valueText(labelled, suspect, correction)}`;
  const partner = suspectsOf(labelled.findings, suspect.row).find((other) => other !== suspect);
  const sentences: Record<SlipKind, string> = {
    'decimal point': `${perhaps} with its decimal point moved.`,
    unit: `${perhaps}, written in another unit, such as ${units?.[0] ?? ''} for ${units?.[1] ?? ''}.`,
    'swapped digits': `${perhaps} with two digits swapped.`,
    'lost digit': Number.isNaN(correction) ? 'It may have lost a digit.' : `${perhaps} with a digit lost.`,
    'doubled digit': `${perhaps} with a digit doubled.`,
    'lost sign': `${perhaps} with its sign changed.`,
    'zero for missing': 'The 0 may stand for a missing value.',
    'swapped cells': `It may have changed places with ${partner ? shorten(labelled.subject.columns[partner.column].name) : 'another cell'}.`,
  };
  return slip && sentences[slip];
}

export function tellSuspect(labelled: Subjected, suspect: Suspect): string {
  return [describeSuspect(labelled, suspect), describeSlip(labelled, suspect)].filter(Boolean).join(' ');
}

/** "3 cells in 2 of the 200 rows are worth checking." */
export function describeFindings(
  { findings: { suspects: all, scores } }: Pick<Labelled, 'findings'>,
  suspects: readonly Pick<Suspect, 'row'>[] = all,
): string {
  const rows = new Set(suspects.map(({ row }) => row)).size;
  if (rows === 0 && all.length > 0) return 'No cell is left to check.';
  if (rows === 0)
    return `No cell stands out in ${scores.length === 1 ? 'the row' : `the ${counted(scores.length, 'row')}`}.`;
  const where =
    rows < suspects.length
      ? `${wholeNumber(rows)} of the ${counted(scores.length, 'row')}`
      : counted(scores.length, 'row');
  return `${counted(suspects.length, 'cell')} in ${where} ${suspects.length === 1 ? 'is' : 'are'} worth checking.`;
}
