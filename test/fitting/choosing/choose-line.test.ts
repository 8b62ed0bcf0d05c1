import { expect, test } from 'vitest';
import { overview } from '../../../src/analysis/overview';
import { tabulate } from '../../../src/common/arrays';
import { tableOf, type Draws } from '../../support/tables';

const suggested = (header: string, cells: (row: number, draws: Draws) => number[]) => {
  const { csv } = tableOf(header, 240, (row, draws) => cells(row, draws).map((value) => Number(value.toFixed(2))));
  const { suggestion, columns } = overview(csv, {});
  return { ...suggestion, reasons: Object.fromEntries(columns.map(({ name, reason }) => [name, reason])) };
};

test('the response is a column that the others explain, although it is not the last', () => {
  const { responses, reasons } = suggested('dust,rain,crop,sun,soil,wind', (_, { normal }) => {
    const [rain, sun, soil] = tabulate(3, normal);
    return [normal(), rain, 20 + 4 * (rain + sun + soil) + 4 * normal(), sun, soil, normal()];
  });
  expect([responses, reasons.crop]).toEqual([['crop'], expect.stringMatching(/^the others explain [67]\d% of it$/)]);
});

test('a sum and a copy are neither response nor covariate', () => {
  const { responses, covariates, reasons } = suggested('food,rent,income,stated,total', (_, { normal }) => {
    const [food, rent] = [300 + 50 * normal(), 900 + 200 * normal()];
    const income = 2 * food + 2 * rent + 300 * normal();
    return [food, rent, income, income + 10 * normal(), food + rent];
  });
  expect([responses, covariates]).toEqual([['income'], ['food', 'rent']]);
  expect(reasons).toMatchObject({ stated: 'much the same as income', total: 'computed from others' });
});

test('a part of a date is no response', () => {
  const { responses } = suggested('wind,ozone,day', (row, { normal }) => [normal(), normal(), 1 + (row % 30)]);
  expect(responses).toEqual(['ozone']);
});

test('a dose with a few values is a covariate', () => {
  const found = suggested('growth,dose', (row, { normal }) => [5 + (row % 6) + normal(), 10 * (row % 6)]);
  expect(found).toMatchObject({ responses: ['growth'], covariates: ['dose'], reasons: { dose: 'a time or a dose' } });
});

test('columns that only the distance between groups makes alike are no copies', () => {
  const { covariates } = suggested('width,depth,yield', (row, { normal }) => {
    const [width, depth] = tabulate(2, () => (row % 3 === 0 ? 10 : 30) + normal());
    return [width, depth, 3 * width - depth + normal()];
  });
  expect(covariates).toEqual(['width', 'depth']);
});

test('a numbered y is a response, unless a numbered z makes it a coordinate', () => {
  const responsesOf = (header: string) =>
    suggested(header, (_, { normal }) => tabulate(4, (column) => 10 * column + normal())).responses;
  expect([responsesOf('x1,y1,x2,x3'), responsesOf('x1,y1,z1,mass')]).toEqual([['y1'], ['mass']]);
});
