import { expect, test } from 'vitest';
import { labelledBy } from '../../src/analysis/report/labelled';
import { crowdedNote, headline } from '../../src/analysis/text/wording';
import { fit } from '../support/fit';
import { draw, TWO_LINES } from '../support/scenarios';

test.each([
  ['', / of 40 rows /],
  ['NA,NA\n', / of 40 usable rows /],
])('with %j added, the headline says which rows it counts', async (added, count) => {
  const { csv, request } = draw(TWO_LINES, 40, 1);
  const { analysis } = await fit({ csv: `${csv.trimEnd()}\n${added}`, request }, { k: '2' });
  expect(headline(labelledBy(analysis, analysis.report.shown, analysis.rows))).toMatch(count);
});

test('many atypical rows are called a poor fit, and a few are not', () => {
  const noteOn = (outlier: number) =>
    crowdedNote({ labelCounts: { typical: 1000, outlier, 'good leverage': 0, 'bad leverage': 0 } });
  expect([noteOn(300), noteOn(20)]).toEqual([expect.stringContaining('a poor fit'), undefined]);
});
