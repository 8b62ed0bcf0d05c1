// The simple slips that turn a true value into another, each with its share of all mistakes.
import { mapped } from '../../common/arrays';

export const SLIP_KINDS = [
  'decimal point',
  'unit',
  'swapped digits',
  'lost digit',
  'doubled digit',
  'lost sign',
  'zero for missing',
  'swapped cells',
] as const;
export type SlipKind = (typeof SLIP_KINDS)[number];

/** A way in which a value may have come about. */
export interface Origin {
  readonly slip: SlipKind;
  /** The value that was meant, and how fast it moves with the one that was written. */
  readonly meant: number;
  readonly factor: number;
  readonly share: number;
  /** For a unit: what was written, and what was meant. */
  readonly units?: readonly [string, string];
}

/** The mistakes that no slip explains: a value that would suit another row, and one from anywhere. Only the ratios of the shares matter. */
export const UNEXPLAINED = { anotherRow: 0.15, anywhere: 0.4 };
export const SWAPPED_CELLS_SHARE = 0.002;

/** Both directions of each get half of its share. */
const SHIFTS = [
  { factor: 10, share: 0.16 },
  { factor: 100, share: 0.02 },
  { factor: 1000, share: 0.02 },
];
const UNITS = [
  { large: 'kilograms', small: 'pounds', factor: 2.20462, share: 0.05 },
  { large: 'inches', small: 'centimetres', factor: 2.54, share: 0.05 },
  { large: 'miles', small: 'kilometres', factor: 1.609344, share: 0.05 },
  { large: 'metres', small: 'feet', factor: 3.28084, share: 0.01 },
  { large: 'gallons', small: 'litres', factor: 3.78541, share: 0.005 },
  { large: 'kilocalories', small: 'kilojoules', factor: 4.184, share: 0.005 },
  { large: 'years', small: 'months', factor: 12, share: 0.005 },
  { large: 'hours', small: 'minutes', factor: 60, share: 0.005 },
] as const;
const TEMPERATURE_SHARE = 0.005;
const SWAP_SHARE = 0.075;
/** Later digits are too small to show. */
const SWAPS_TRIED = 3;
const SIGN_SHARE = 0.02;
/** Each is spread over the digits of the value that was meant. */
const DIGIT_SHARES = { lost: 0.03, doubled: 0.03 };
/** The chance that a true value has more decimals than its column is written with. */
const OFF_THE_GRID = 0.05;

/** A slip that a factor and an offset undo. */
interface Conversion extends Omit<Origin, 'meant'> {
  readonly offset: number;
}

function conversion(
  slip: SlipKind,
  share: number,
  factor: number,
  units?: Origin['units'],
  offset: number = 0,
): Conversion {
  return { slip, share, factor, units, offset };
}

const CONVERSIONS: readonly Conversion[] = [
  ...SHIFTS.flatMap(({ factor, share }) =>
    [factor, 1 / factor].map((each) => conversion('decimal point', share / 2, each)),
  ),
  ...UNITS.flatMap(({ large, small, factor, share }) => [
    conversion('unit', share / 2, factor, [large, small]),
    conversion('unit', share / 2, 1 / factor, [small, large]),
  ]),
  conversion('unit', TEMPERATURE_SHARE / 2, 1 / 1.8, ['°F', '°C'], -32 / 1.8),
  conversion('unit', TEMPERATURE_SHARE / 2, 1.8, ['°C', '°F'], 32),
  conversion('lost sign', SIGN_SHARE, -1),
];

/** No value that was meant is further from 0 than `reach`. */
export function originsOf(value: number, decimals: number | undefined, reach: number): Origin[] {
  if (value === 0) return [];
  const origins = mapped(CONVERSIONS, ({ slip, factor, offset, share, units }): Origin => ({
    slip,
    meant: value * factor + offset,
    factor: Math.abs(factor),
    share: slip === 'decimal point' && isOffGrid(value * factor, decimals) ? share * OFF_THE_GRID : share,
    units,
  }));
  for (const meant of digitSwaps(value))
    origins.push({ slip: 'swapped digits', meant, factor: 1, share: SWAP_SHARE, units: undefined });
  const [, sign = '', whole = '', fraction = ''] = /^(-?)([1-9]\d*)(\.\d+)?$/.exec(String(value)) ?? [];
  const push = (slip: SlipKind, digits: string, share: number): number =>
    origins.push({
      slip,
      meant: Number(sign + digits + fraction),
      factor: 1,
      share: share / digits.length,
      units: undefined,
    });
  for (let at = 1; at < whole.length; at++)
    if (whole[at] === whole[at - 1])
      push('doubled digit', whole.slice(0, at) + whole.slice(at + 1), DIGIT_SHARES.doubled);
  for (let at = 0; at <= whole.length && whole !== '' && 10 ** whole.length <= reach; at++)
    for (let digit = at === 0 ? 1 : 0; digit <= 9; digit++)
      push('lost digit', `${whole.slice(0, at)}${digit}${whole.slice(at)}`, DIGIT_SHARES.lost);
  return origins;
}

function isOffGrid(value: number, decimals: number | undefined): boolean {
  const steps = value * 10 ** (decimals ?? NaN);
  return Math.abs(steps - Math.round(steps)) > 1e-9 * Math.abs(steps);
}

function digitSwaps(value: number): number[] {
  const text = String(value);
  const swaps: number[] = [];
  for (let at = 0; at + 1 < text.length && swaps.length < SWAPS_TRIED && !text.includes('e'); at++) {
    const next = text[at + 1] === '.' ? at + 2 : at + 1;
    if (text[at] < '0' || text[at] === text[next]) continue;
    swaps.push(Number(text.slice(0, at) + text[next] + text.slice(at + 1, next) + text[at] + text.slice(next + 1)));
  }
  // A swap that put a 0 first leaves no trace of it in a number.
  const hidden = /^([1-9])(\d*\.?\d*)$/.exec(text);
  if (hidden) swaps.push(Number(`${hidden[1]}0${hidden[2]}`));
  return swaps;
}

/** The value that was meant, without the digits that only the arithmetic made. */
export function correctionOf({ slip, meant }: Origin, decimals: number | undefined): number {
  if (slip !== 'unit') return Number(meant.toPrecision(14));
  return Number(decimals === undefined ? meant.toPrecision(4) : meant.toFixed(decimals));
}
