import { mapped } from '../../common/arrays';
import type { Slip } from './slip';

/** What one of the first is in the second. Both directions of each get half of its share. */
const CONVERSIONS = [
  { from: 'kilograms', to: 'pounds', factor: 2.20462, share: 0.05 },
  { from: 'inches', to: 'centimetres', factor: 2.54, share: 0.05 },
  { from: 'miles', to: 'kilometres', factor: 1.609344, share: 0.05 },
  { from: 'metres', to: 'feet', factor: 3.28084, share: 0.01 },
  { from: 'gallons', to: 'litres', factor: 3.78541, share: 0.005 },
  { from: 'kilocalories', to: 'kilojoules', factor: 4.184, share: 0.005 },
  { from: 'years', to: 'months', factor: 12, share: 0.005 },
  { from: 'hours', to: 'minutes', factor: 60, share: 0.005 },
  { from: '°C', to: '°F', factor: 1.8, offset: 32, share: 0.005 },
].flatMap(({ from, to, factor, offset = 0, share }) => [
  { detail: `${from} for ${to}`, factor, offset, share: share / 2 },
  { detail: `${to} for ${from}`, factor: 1 / factor, offset: -offset / factor, share: share / 2 },
]);

export const OTHER_UNIT: Slip = {
  name: 'unit',
  origins: ({ value }) =>
    mapped(CONVERSIONS, ({ detail, factor, offset, share }) => ({
      meant: value * factor + offset,
      factor,
      share,
      detail,
    })),
  correction: (meant, { decimals }) => Number(decimals === undefined ? meant.toPrecision(4) : meant.toFixed(decimals)),
  sentence: (correction, units) => `It may be ${correction}, written in another unit, such as ${units}.`,
};
