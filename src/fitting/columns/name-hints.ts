// What a column's name suggests. Values decide a role, and a hint only breaks a tie between roles that they allow.
import { wordsOf } from '../../common/words';

/** These go by the name's head, which says what the column holds: `course_fee` is a fee, and `county_population` no county. */
const HEADS = {
  identifier: /^(?:.?id|uid|key|code|zip|zipcode|postcode|postal|fips|phone|sku|isbn|serial)$/,
  numbering: /^(?:no|nr|\w*(?:num|nbr|number)|index|row|rownames?|obs|case|ref|reference|ticket|invoice)$/,
  /** Things that are known by a number, and of which one is no amount. */
  entity:
    /^(?:county|state|district|region|province|municipality|precinct|ward|tract|store|shop|branch|school|site|station|plot|subject|patient|participant|respondent|customer|account)$/,
  individual:
    /^(?:subject|patient|participant|person|individual|respondent|volunteer|donor|child|pupil|student|teacher|employee|staff|worker|operator|driver|doctor|physician|nurse|agent|rep|manager|owner|author|player|athlete|customer|client|tenant|member|user|payee|account|household|who|first|last|full)$/,
  direction: /^(?:\w*dir|\w*direction|bearing|heading|azimuth|aspect|course|wd)$/,
  'date part': /^(?:day|month|hour|week|weekday|quarter|doy|dow)$/,
};

/** These go by any of its words. */
const WORDS = {
  place: /^(?:lat|latitude|lon|lng|longitude)$/,
  grid: /^(?:easting|northing)$/,
  date: /^(?:\w*year|yr|\w*date|timestamp|epoch|built|born|founded)$/,
  clock: /^(?:t|time|wave|visit|period|step|round|trial|quarter|(?:second|minute|hour|day|week|month)s?)$/,
  setting:
    /^(?:time|t|dose|dosage|conc|concentration|age|temp|temperature|(?:second|minute|hour|day|week|year)s?|visit|trial)$/,
};

const UNITS = /^(?:deg|degrees?|true|mag|\d+)$/;
const SAMPLING_WEIGHT =
  /^(?:(?:sample|sampling|survey|person|household|case|design|final|freq|frequency) ?(?:weights?|wt|wgt)|pweight|fnlwgt|wgt)$/;

export type Hint = keyof typeof HEADS | keyof typeof WORDS | 'sampling weight';

export function hintsOf(name: string): Set<Hint> {
  const words = wordsOf(name);
  // What follows "of" or "per" is not the head: a number of rooms, sales per day.
  const end = words.findIndex((word, at) => at > 0 && /^(?:of|per|in|by)$/.test(word));
  const head = words.slice(0, end < 0 ? undefined : end).findLast((word) => !UNITS.test(word)) ?? '';
  const isCount = words[end] === 'of' && HEADS.numbering.test(head);
  return new Set([
    ...Object.entries(HEADS).flatMap(([hint, pattern]) => (pattern.test(head) && !isCount ? hint : [])),
    ...Object.entries(WORDS).flatMap(([hint, pattern]) => (words.some((word) => pattern.test(word)) ? hint : [])),
    ...(words[0] === 'id' ? ['identifier'] : []),
    ...(words.join() === 'long' ? ['place'] : []),
    ...(SAMPLING_WEIGHT.test(words.join(' ')) ? ['sampling weight'] : []),
  ] as Hint[]);
}
