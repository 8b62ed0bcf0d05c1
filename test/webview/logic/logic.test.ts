import { expect, test } from 'vitest';
import { coloursOf } from '../../../src/fitting/fitted/colours';
import { labelRows } from '../../../src/model/labels/label-rows';
import { lacksDistances } from '../../../src/model/labels/labels';
import { changesBetween } from '../../../webview/logic/changes';
import { ANY, CHANGED, listedRows } from '../../../webview/logic/listed-rows';
import { sceneOf, slotsOf, withShown } from '../../../webview/logic/scene';
import { fit } from '../../support/fit';
import { draw, TWO_LINES } from '../../support/scenarios';

test('groups keep their colours from one k to the next, however they are numbered', () => {
  const groupings = [
    [0, 0, 0, 0, 0, 0],
    [0, 0, 0, 0, 1, 1],
    [1, 1, 1, 2, 0, 0],
    [3, 3, 0, 1, 2, 2],
  ];
  const labellings = groupings.map((groups) => ({ groups: Int8Array.from(groups), labels: new Uint8Array(6) }));
  expect(coloursOf([{ k: 1 }, { k: 2 }, { k: 3 }, { k: 4 }], labellings, 1)).toEqual([
    [0],
    [0, 1],
    [1, 0, 2],
    [3, 2, 1, 0],
  ]);
});

const LABELLING = { groups: Int8Array.of(0, 0, 1, 1, 1), labels: Uint8Array.of(0, 1, 1, 2, 1) };

test.each([
  [{}, [4, 3, 1, 2]],
  [{ descending: true }, [2, 1, 3, 4]],
  [{ label: 'outlier' }, [4, 1, 2]],
  [{ label: 'outlier', group: '1' }, [4, 2]],
])('the list of atypical rows follows %o', (filter, rows) => {
  expect(listedRows(LABELLING, { label: ANY, group: ANY, descending: false, ...filter }, [9, 3, 4, 1, NaN])).toEqual(
    rows,
  );
});

const grouped = (groups: number[], names: string[], labels = LABELLING.labels) =>
  ({
    rows: { groups: Int8Array.from(groups), labels },
    model: { k: names.length, groups: names.map((name) => ({ name })) },
  }) as never;

test('groups that are only numbered differently are no change', () => {
  const other = grouped([1, 1, 0, 0, 1], ['b', 'a'], Uint8Array.of(0, 0, 1, 3, 1));
  expect(changesBetween(grouped([0, 0, 1, 1, 1], ['a', 'b']), other)).toEqual({ regrouped: 1, relabelled: 2 });
});

test('the group that splits is named, and so is the one that others merge into', () => {
  const [two, three] = [grouped([0, 0, 1, 1, 1], ['ash', 'elm']), grouped([1, 1, 0, 0, 2], ['a', 'b', 'c'])];
  expect([changesBetween(two, three).story, changesBetween(three, two).story]).toEqual([
    'elm split',
    'groups merged into elm',
  ]);
});

test('the rows whose label changed are listed, also those that are now typical', () => {
  const filter = { label: CHANGED, group: ANY, descending: false };
  expect(listedRows(LABELLING, filter, [0, 1, 2, 3, 4], Uint8Array.of(1, 1, 1, 3, 1))).toEqual([0, 3]);
});

test("showing another model brings its rows and notes, and keeps the fit's colours", async () => {
  const { analysis } = await fit(draw(TWO_LINES, 40, 1), { k: '1-2' });
  const first = sceneOf({ kind: 'fit', analysis, shown: { index: analysis.report.shown, rows: analysis.rows } });
  const rows = labelRows(analysis.fitted[1]!, analysis.data);
  const second = withShown(first, 1, rows);
  expect([first, second].map(({ labelled }) => [labelled.model.k, slotsOf(labelled.model)])).toEqual([
    [2, [0, 1]],
    [1, [0]],
  ]);
  expect(second.labelled.rows).toBe(rows);
  expect([first, second].map(({ notes }) => /line up by chance/.test(notes.join()))).toEqual([true, false]);
});

test('a model shown without its rows has its own labels and no distances, and recalls the one before', async () => {
  const { analysis } = await fit(draw(TWO_LINES, 40, 1), { k: '1-2' });
  const first = sceneOf({ kind: 'fit', analysis, shown: { index: analysis.report.shown, rows: analysis.rows } });
  const light = withShown(first, 1);
  const rows = labelRows(analysis.fitted[1]!, analysis.data);
  const whole = withShown(light, 1, rows);
  expect([light.labelled.rows.groups, light.labelled.rows.labels]).toEqual([rows.groups, rows.labels]);
  expect([light, whole].map(({ labelled, before }) => [lacksDistances(labelled.rows), before])).toEqual([
    [true, analysis.report.shown],
    [false, analysis.report.shown],
  ]);
});
