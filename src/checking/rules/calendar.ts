// What recurs with the calendar: a weekday, a day of the month, a month or an hour on which a series is always higher or lower.
import { doublesOf, maxBy, positionsOfEach, selectQuantile, sum } from '../../common/arrays';
import { minus } from '../../model/maths/weighted';
import { MILLISECONDS_PER_DAY } from '../../table/cells/dates';

const dateOf = (day: number): Date => new Date(day * MILLISECONDS_PER_DAY);

/** Each of these takes days since 1970. */
export const DATE_PARTS = {
  year: (day: number): number => dateOf(day).getUTCFullYear(),
  month: (day: number): number => dateOf(day).getUTCMonth() + 1,
  'day of the month': (day: number): number => dateOf(day).getUTCDate(),
  'day of the year': (day: number): number =>
    Math.floor(day) - Date.UTC(dateOf(day).getUTCFullYear(), 0, 0) / MILLISECONDS_PER_DAY,
};

const CYCLES = {
  weekday: (day: number): number => dateOf(day).getUTCDay(),
  'day of the month': DATE_PARTS['day of the month'],
  'end of the month': (day: number): number => Number(dateOf(day + 1).getUTCDate() === 1),
  month: DATE_PARTS.month,
  hour: (day: number): number => dateOf(day).getUTCHours(),
};

export type DatePart = keyof typeof DATE_PARTS;
export const PART_NAMES = Object.keys(DATE_PARTS) as DatePart[];
export type Cycle = keyof typeof CYCLES;
export const CYCLE_NAMES = Object.keys(CYCLES) as Cycle[];

/** A value is set against the median of this many on either side, which spans a week. */
const WINDOW = 3;
/** A phase has an effect when it comes this often, and three times in four is this many usual deviations to one side. */
const RECURS = { times: 3, deviations: 2 };

const phasesOfTimes = new WeakMap<Float64Array, Partial<Record<Cycle, Float64Array>>>();

/** Per value of a series, its phase in a cycle. */
type Phases = (cycle: Cycle) => Float64Array;

export function phasesAt({ values: days }: { readonly values: Float64Array }, rows: readonly number[]): Phases {
  const known = phasesOfTimes.get(days) ?? {};
  phasesOfTimes.set(days, known);
  return (cycle) => {
    const all = (known[cycle] ??= days.map(CYCLES[cycle]));
    return doublesOf(rows, (row) => all[row]);
  };
}

/** Those that have an effect, the greatest first. */
export function cyclesOf(values: Float64Array, phases: Phases, taken: readonly Cycle[] = []): Cycle[] {
  const effects = cycleEffects(values, taken, phases);
  const deviations = deviationsOf(minus(values, effects));
  const gains = CYCLE_NAMES.filter((cycle) => !taken.includes(cycle)).map((cycle) => ({
    cycle,
    gain: sum(effectsOf(deviations, phases(cycle)).map(Math.abs)),
  }));
  const best = maxBy(gains, ({ gain }) => gain);
  return best?.gain ? cyclesOf(values, phases, [...taken, best.cycle]) : [...taken];
}

/** Per value, the sum of the effects of its phases. */
export function cycleEffects(values: Float64Array, cycles: readonly Cycle[], phases: Phases): Float64Array {
  return cycles.reduce((effects, cycle) => {
    const more = effectsOf(deviationsOf(minus(values, effects)), phases(cycle));
    return effects.map((effect, at) => effect + more[at]);
  }, new Float64Array(values.length));
}

function deviationsOf(values: Float64Array): Float64Array {
  const window = new Float64Array(Math.min(values.length, 2 * WINDOW + 1));
  return doublesOf(values, (value, at) => {
    const from = Math.max(0, Math.min(at - WINDOW, values.length - window.length));
    for (let index = 0; index < window.length; index++) window[index] = values[from + index];
    return value - selectQuantile(window, 0.5) || 0;
  });
}

function effectsOf(deviations: Float64Array, phases: Float64Array): Float64Array {
  const usual = selectQuantile(doublesOf(deviations, Math.abs), 0.5);
  const effects = new Float64Array(phases.length);
  for (const places of positionsOfEach(phases).filter(({ length }) => length >= RECURS.times)) {
    const own = doublesOf(places, (at) => deviations[at]);
    const [low, middle, high] = [0.25, 0.5, 0.75].map((share) => selectQuantile(own, share));
    if (Math.max(low, -high) > RECURS.deviations * usual && Number.isFinite(middle))
      for (const at of places) effects[at] = middle;
  }
  return effects;
}
