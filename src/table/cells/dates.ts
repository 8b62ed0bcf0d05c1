// One cell as a date.
import { DATE_ORDERS, type DateOrder } from '../columns/table';

export const MILLISECONDS_PER_DAY = 86_400_000;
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
  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  // 30 February rolls over into March.
  if (midnight.getUTCMonth() !== Number(month) - 1) return NaN;
  if (!parts[5]) return midnight.getTime() / MILLISECONDS_PER_DAY;
  const [written, half] = [Number(parts[5]), parts.at(7)];
  const hour = half ? (written % 12) + (half === 'P' ? 12 : 0) : written;
  const zone = (parts.at(8) ?? 'Z')
    .replace('UTC', 'Z')
    .replace(/^([-+]\d\d):?(\d\d)?$/, (_, hours: string, minutes?: string) => `${hours}:${minutes ?? '00'}`);
  const [mm, dd, hh] = [month, day, String(hour)].map((part) => part.padStart(2, '0'));
  return Date.parse(`${year}-${mm}-${dd}T${hh}${parts[6]}${zone}`) / MILLISECONDS_PER_DAY;
}

/** In the order, separators, clock and zone of `like`. A date that those cannot hold is written as ISO 8601 has it. */
export function writeDate(days: number, like: string, order: DateOrder): string {
  const instant = Math.round(days * MILLISECONDS_PER_DAY);
  const parts = DATE.exec(like.trim());
  if (!parts) return new Date(instant).toISOString();
  const [text, first, separator, middle, last] = parts;
  const [hours, minutes = '', half, zone = ''] = [5, 6, 7, 8].map((part) => parts.at(part));
  const offset = readDate(text.slice(0, text.length - zone.length).trim(), order) - readDate(text, order);
  const local = new Date(instant + Math.round(offset * MILLISECONDS_PER_DAY)).toISOString();
  const [year, month, day, hour] = local.split(/\D/);
  const fields =
    first.length === 4 ? [year, month, day] : order === 'day first' ? [day, month, year] : [month, day, year];
  const isPadded = [first, middle, last].every(({ length }) => length > 1);
  const date = fields.map((field) => (isPadded ? field : field.replace(/^0/, ''))).join(separator);
  const clock = String(half ? Number(hour) % 12 || 12 : Number(hour)).padStart(hours?.length ?? 0, '0');
  const time = text
    .slice([first, middle, last].join(separator).length)
    .replace(/[\d:.]+/, clock + local.slice(local.indexOf(':'), -1).slice(0, minutes.length))
    .replace(/[AP]M/, Number(hour) < 12 ? 'AM' : 'PM');
  const isKept = Math.round(readDate(date + time, order) * MILLISECONDS_PER_DAY) === instant;
  return isKept ? date + time : new Date(instant).toISOString();
}

export function isDate(cell: string): boolean {
  return DATE_ORDERS.some((order) => !Number.isNaN(readDate(cell, order)));
}
