import { expect, test } from 'vitest';
import { overview } from '../../../src/analysis/overview';
import { tableOf, type Draws } from '../../support/tables';

const roleOf = (name: string, cell: (row: number, draws: Draws) => unknown, rows = 200) =>
  overview(tableOf(`a,${name},b`, rows, (row, draws) => [draws.normal(), cell(row, draws), draws.normal()]).csv, {})
    .columns[1].role;

test.each<[string, string, (row: number, draws: Draws) => unknown]>([
  ['measurement', 'mass', (_, { normal }) => Math.round(500 + 40 * normal())],
  ['measurement', 'years_served', (_, { uniform }) => Math.floor(40 * uniform())],
  ['measurement', 'course_fee', (_, { uniform }) => Math.round(20 + 330 * uniform())],
  ['measurement', 'county_population', (_, { normal }) => Math.round(9000 * Math.exp(normal()))],
  ['measurement', 'number_of_rooms', (_, { normal }) => Math.round(3000 + 400 * normal())],
  ['direction', 'course_deg', (_, { uniform }) => Math.round(30 + 329 * uniform())],
  ['identifier', 'case_number', (_, { uniform }) => 204_000 + Math.floor(900 * uniform())],
  ['identifier', 'county', (_, { uniform }) => 36_001 + 2 * Math.floor(60 * uniform())],
  ['identifier', 'entry', (row) => 5000 + ((row * 37) % 290)],
  ['category', 'site', (row) => 'abc'[row % 3]],
  ['code', 'gears', (row) => 3 + (row % 3)],
  ['spiked', 'bonus', (row, { uniform }) => (row % 2 ? 0 : (900 * uniform()).toFixed(2))],
  ['identifier', 'customerId', (_, { uniform }) => Math.floor(90 * uniform())],
  ['identifier', 'n', (row) => row + 1],
  ['identifier', 'animal', (row) => 1 + Math.floor(row / 5)],
  ['date', 'foundingYear', (_, { uniform }) => 1900 + Math.floor(100 * uniform())],
  ['date', 'when', (row) => `2024-01-${10 + (row % 20)}`],
  ['place', 'Latitude', (_, { normal }) => 48 + normal()],
  ['text', 'remark', (row) => `note ${row}`],
  ['constant', 'batch', () => 7],
  ['empty', 'spare', () => ''],
])('the role is %s for %s', (role, name, cell) => {
  expect(roleOf(name, cell)).toBe(role);
});

test.each<[string, (row: number, draws: Draws) => unknown]>([
  ['empty', (row, { normal }) => (row < 2500 ? '' : normal())],
  ['constant', (row, { normal }) => (row < 2500 ? 0.5 : normal())],
  ['text', (row, { normal }) => (row < 2500 ? 'pending' : normal())],
])('a column whose opening rows are %s is judged by all of it', (_, cell) => {
  expect(roleOf('late', cell, 8000)).toBe('measurement');
});

test.each([
  ['a,unit price,b', 'unit price'],
  ['price,max_price,b', 'price'],
  ['y,x1,x2', 'y'],
  ['x,y,z', 'z'],
])('of %s, the response is %s', (header, response) => {
  const { csv } = tableOf(header, 50, (_, { normal }) => [normal(), normal(), normal()]);
  expect(overview(csv, {}).suggestion.responses).toEqual([response]);
});

test('a column that is mostly empty is checked, but is not the response', () => {
  const { csv } = tableOf('a,b,c', 90, (row, { normal }) => [normal(), normal(), row % 2 ? '' : normal()]);
  expect(overview(csv, {}).suggestion).toMatchObject({ responses: ['b'], covariates: ['a', 'c'] });
});

test('sampling weights are no response, but the weight of a sample is', () => {
  const responseOf = (slope: number) => {
    const { csv } = tableOf('age,spend,sample_weight', 300, (_, { normal }) => {
      const age = 40 + 9 * normal();
      return [age, 200 + age + 25 * normal(), 90 + slope * age + normal()].map((value) => value.toFixed(1));
    });
    return overview(csv, {}).suggestion.responses;
  };
  expect([responseOf(0), responseOf(0.3)]).toEqual([['spend'], ['sample_weight']]);
});
