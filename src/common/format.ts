// Numbers as people read them.

const SECONDS_PER_DAY = 86_400;

/** Four significant digits, or all of a whole part up to a thousand million million. */
export function formatNumber(value: number, digits: number = 4): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15))
    return withMinus(value.toExponential(digits - 1).replace(/\.?0*e/, 'e'));
  return withMinus(String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits))));
}

export function formatFixed(value: number, decimals: number): string {
  return Math.abs(value) < 1e15 ? withMinus(value.toFixed(decimals)) : formatNumber(value);
}

/** Writes values to the first digit of their uncertainty. */
export function formatterFor(uncertainty: number): (value: number) => string {
  const step = 10 ** Math.floor(Math.log10(uncertainty));
  return (value) =>
    step > 0 && step < Infinity ? formatNumber(Math.round(value / step) * step + 0, 12) : formatNumber(value);
}

/** A value of a column, as a date if the column holds dates. */
export function formatValue(value: number, { isDate }: { readonly isDate?: boolean }, digits: number = 6): string {
  const date = new Date(1000 * Math.round(value * SECONDS_PER_DAY));
  if (!isDate || Number.isNaN(date.getTime())) return formatNumber(value, digits);
  return date
    .toISOString()
    .replace(/(?:T00:00)?:00\.000Z$|\.000Z$/, '')
    .replace('T', ' ');
}

/** Never claims a certainty that rounding made. */
export function formatProbability(probability: number): string {
  if (probability > 0.995) return '>99%';
  return probability < 0.005 ? '<1%' : `${Math.round(100 * probability)}%`;
}

function withMinus(text: string): string {
  return text.replace(/^-/, '−');
}
