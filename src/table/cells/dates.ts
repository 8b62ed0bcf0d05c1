// One cell as a date.

/** How 01/02/2024 is read. A date that starts with its year is the same under both. */
export const DATE_ORDERS = ['day first', 'month first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

const MILLISECONDS_PER_DAY = 86_400_000;
const DATE =
  /^(\d{4}|\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d?)(?:[T ](\d\d?)(:\d\d(?::\d\d(?:\.\d+)?)?) ?(?:([AP])M)? ?(Z|UTC|[-+]\d\d(?::?\d\d)?)?)?$/;

/** Days since 1970-01-01, or NaN. The year has four digits, and a time with no zone is taken as UTC. */
export function readDate(cell: string, order: DateOrder): number {
  const parts = DATE.exec(cell.trim());
  if (!parts) return NaN;
  const [, first, , middle, last] = parts;
  if ((first.length === 4) === (last.length === 4)) return NaN;
  const [year, month, day] =
    first.length === 4 ? [first, middle, last] : order === 'day first' ? [last, middle, first] : [last, first, middle];
  // Date.parse would roll 30 February over into March.
  if (new Date(Date.UTC(Number(year), Number(month) - 1, Number(day))).getUTCDate() !== Number(day)) return NaN;
  const [written, half] = [Number(parts.at(5) ?? 0), parts.at(7)];
  const hour = half ? (written % 12) + (half === 'P' ? 12 : 0) : written;
  const zone = (parts.at(8) ?? 'Z')
    .replace('UTC', 'Z')
    .replace(/^([-+]\d\d):?(\d\d)?$/, (_, hours: string, minutes?: string) => `${hours}:${minutes ?? '00'}`);
  const [mm, dd, hh] = [month, day, String(hour)].map((part) => part.padStart(2, '0'));
  return Date.parse(`${year}-${mm}-${dd}T${hh}${parts.at(6) ?? ':00'}${zone}`) / MILLISECONDS_PER_DAY;
}

export function isDate(cell: string): boolean {
  return DATE_ORDERS.some((order) => !Number.isNaN(readDate(cell, order)));
}
