import { expect, test } from 'vitest';
import { planFit } from '../../../src/fitting/choosing/plans';
import { openSheet } from '../../../src/table/open';
import { BARE } from '../../support/tables';
import { rows } from '../read';

function look(csv: string) {
  const reader = openSheet(csv, {});
  const { responses, covariates } = planFit(reader, { ...BARE, options: {} }).request;
  return { columns: reader.previews(), suggestion: { responses, covariates } };
}

test('the last numeric column is suggested on the others, without counters, constants, dates or text', () => {
  const body = rows(
    (dose, gain, name, index) =>
      `${index + 1}.0,${name},${dose},7,2024-01-0${index + 1},${(index * 7) % 8},${gain},${index * index},${90 - index * 3}`,
  );
  const { columns, suggestion } = look(`n,plot,dose,batch,day,plot_id,gain,rain,user_id\n${body}`);
  expect(columns.map(({ kind }) => kind)).toEqual([
    'counter',
    'text',
    'number',
    'constant',
    'date',
    'counter',
    'number',
    'number',
    'counter',
  ]);
  expect(suggestion).toEqual({ responses: ['rain'], covariates: ['dose', 'gain'] });
  expect(columns[2].samples).toEqual(['2061.6', '1072.9', '1960.5', '1233.4']);
});

test('a counter is the covariate when nothing else could be', () => {
  const body = rows((_, gain, __, index) => `${index + 1},${58 + index},${gain}`);
  expect(look(`,height,gain\n${body}`).suggestion).toEqual({ responses: ['gain'], covariates: ['height'] });
});

test('years in a row are a covariate and never the response, even in the last column', () => {
  const body = rows((_, gain, __, index) => `${gain},${1990 + index}`);
  expect(look(`gain,year\n${body}`).suggestion).toEqual({ responses: ['gain'], covariates: ['year'] });
});

test('columns that share a name are told apart', () => {
  const { columns } = look(`plot,value,value\n${rows()}`);
  expect(columns.slice(1)).toMatchObject([
    { name: 'value (column 2)', reference: '2' },
    { name: 'value (column 3)', reference: '3' },
  ]);
});
