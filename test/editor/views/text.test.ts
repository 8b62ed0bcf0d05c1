import { expect, test } from 'vitest';
import { labelledBy } from '../../../src/analysis/report/labelled';
import { rowStory } from '../../../src/analysis/text/row-story';
import { recallChoice, rememberChoice } from '../../../src/editor/state/choices';
import { displayWidth, labelText } from '../../../src/editor/views/label-text';
import { fit } from '../../support/fit';
import { draw, paperGroups } from '../../support/scenarios';

test("a row's story names the response that is off, the covariate that is unusual, and the probabilities", async () => {
  const table = draw(paperGroups('A'), 200, 2);
  const { analysis } = await fit({ ...table, csv: `${table.csv}5,15,-8,20\n` }, { k: '2' });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  expect(labelText(labelled, 200)).toBe('group 1 ✖ bad leverage');
  expect(rowStory(labelled, 200)).toMatchObject({
    title: 'Bad leverage in group 1',
    facts: [
      expect.stringMatching(/^y2 is 20 where the line expects 1[1-3]\.\d+: 1\d\.\d standard deviations above\.$/),
      expect.stringMatching(/^y1 is −8 /),
      expect.stringMatching(/^x2 is 15 where the group's mean is [45]/),
      'Probability of being in group 1: >99%.',
      'Probability of being an outlier: >99%; of leverage: >99%.',
    ],
  });
});

test('widths allow for tabs, wide characters and accents', () => {
  expect(['abc', 'a\tb', '東京', 'e\u0301'].map((line) => displayWidth(line, 4))).toEqual([3, 5, 4, 1]);
});

test('choices that were stored in the first format are still recalled', async () => {
  const request = { responses: ['y'], covariates: ['x'], known: 'site', options: { k: '2-3' } };
  const stored = new Map<string, unknown>([['choices.v1', [{ uri: 'file:///a.csv', request }]]]);
  const store = {
    keys: () => [],
    get: (key, otherwise) => stored.get(key) ?? otherwise,
    update: async (key, value) => void stored.set(key, value),
  };
  await rememberChoice(store, 'file:///b.csv', { ...request, responses: ['z'] });
  expect(['a', 'b', 'c'].map((name) => recallChoice(store, `file:///${name}.csv`)?.responses)).toEqual([
    ['y'],
    ['z'],
    undefined,
  ]);
  expect(recallChoice(store, 'file:///a.csv')).toEqual(request);
});
