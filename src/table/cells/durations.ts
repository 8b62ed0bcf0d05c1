// One cell as a span of time, such as 1:42:07 or 2:13.58. It counts as seconds, and two parts as minutes and seconds.

const DURATION = /^(?:(\d{1,3}):(?=\d\d:))?(\d{1,4}):([0-5]\d(?:[.,]\d{1,6})?)$/;

export function readDuration(cell: string): number {
  const parts = DURATION.exec(cell.trim());
  if (!parts || (parts[1] && Number(parts[2]) >= 60)) return NaN;
  const seconds = 3600 * Number(parts.at(1) ?? 0) + 60 * Number(parts[2]) + Number(parts[3].replace(',', '.'));
  return Number(seconds.toFixed(6));
}

/** With the parts, the padding and the decimals of `like`. */
export function writeDuration(seconds: number, like: string): string {
  const [, hours, minutes = '0', rest = '00'] = DURATION.exec(like.trim()) ?? [];
  const decimals = Math.max(0, rest.length - 3);
  const size = Number(Math.abs(seconds).toFixed(decimals));
  const hasHours = hours !== undefined;
  const minuteDigits = hasHours || minutes.startsWith('0') ? minutes.length : 1;
  const parts = [
    ...(hasHours ? [String(Math.floor(size / 3600)).padStart(hours.length, '0')] : []),
    String(Math.floor((hasHours ? size % 3600 : size) / 60)).padStart(minuteDigits, '0'),
    (size % 60).toFixed(decimals).padStart(rest.length, '0').replace('.', rest.charAt(2)),
  ];
  return `${seconds < 0 ? '-' : ''}${parts.join(':')}`;
}

/** Among spans of time, a bare number is seconds only if it could not have been written with minutes. */
export function underAMinute(value: number): number {
  return value >= 0 && value < 60 ? value : NaN;
}
