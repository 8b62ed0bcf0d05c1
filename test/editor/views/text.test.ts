import { expect, test } from 'vitest';
import { labelledBy } from '../../../src/analysis/report/labelled';
import { rowStory } from '../../../src/analysis/text/row-story';
import { recallChoice, rememberChoice } from '../../../src/editor/state/choices';
import { displayWidth, labelTexts } from '../../../src/editor/views/label-text';
import { check, fit } from '../../support/fit';
import { draw, paperGroups, TWO_LINES } from '../../support/scenarios';
import { people } from '../../support/tables';

test("a row's story names the response that is off, the covariate that is unusual, and the probabilities", async () => {
  const table = draw(paperGroups('A'), 200, 2);
  const { analysis } = await fit({ ...table, csv: `${table.csv}5,15,-8,20\n` }, { k: '2' });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  expect(labelTexts({ labelled, row: 200 }, [])).toEqual({
    whole: 'group 1 ✖ bad leverage',
    short: '✖ group 1',
    detail: '',
  });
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

test('with one group a typical row has no label, and a doubtful row names its cell and what was expected', async () => {
  const { analysis } = await check(people({ 1: '1684' }), { k: '1' });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  expect([
    labelTexts({ labelled, row: 0 }, []),
    labelTexts({ labelled, row: 60 }, analysis.check.findings),
  ]).toMatchObject([
    { whole: '', short: '', detail: '' },
    { short: '⚠ check', detail: '⚠ height: expected 169' },
  ]);
});

test.each([
  [
    ['Chinstrap penguin', 'Gentoo'],
    ['Chinstr…', 'Gentoo'],
  ],
  [
    ['Northern coast', 'Northern hills'],
    ['group 1', 'group 2'],
  ],
])('on a wide file, the groups %j are called %j', async (names, tags) => {
  const table = draw(TWO_LINES, 100, 1);
  const csv = table.csv.replace(/[ab]$/gm, (letter) => names[Number(letter === 'b')]);
  const { analysis } = await fit({ ...table, csv }, { k: '2' }, { known: 'truth' });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  const texts = [0, 1].map((group) => labelTexts({ labelled, row: analysis.rows.groups.indexOf(group) }, []).short);
  expect(texts.map((text) => text.slice(2))).toEqual(tags);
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
