import { expect, test } from 'vitest';
import type { Result } from '../../../src/editor/state/result';
import { sketchMessage } from '../../../src/editor/views/outcome-messages';
import { rowOfLine } from '../../../src/table/columns/rows';
import { fit } from '../../support/fit';
import { draw, TWO_LINES } from '../../support/scenarios';

async function resultOn(rows: number, isFirstAnswer: boolean) {
  const { analysis } = await fit(draw(TWO_LINES, rows, 1), { k: '2' });
  const shown = { index: analysis.report.shown, rows: analysis.rows };
  return { analysis, result: { outcome: { kind: 'fit', analysis, shown, isFirstAnswer } } as Result };
}

test('the sketch of a long first answer has few rows, each with its own values and group', async () => {
  const { analysis, result } = await resultOn(25_000, true);
  const message = sketchMessage(result);
  if (message?.kind !== 'outcome' || message.outcome?.kind !== 'fit') throw new Error('There is no sketch.');
  const { analysis: sketch, shown } = message.outcome;
  const rows = Array.from(sketch.table.lines, (line) => rowOfLine(analysis.table, line));
  const atRows = (values: ArrayLike<number>) => rows.map((row) => values[row]);
  expect(rows).toHaveLength(3000);
  expect([...sketch.table.columns[1].values]).toEqual(atRows(analysis.table.columns[1].values));
  expect([...shown.rows.groups]).toEqual(atRows(analysis.rows.groups));
  expect([...sketch.labellings[0]!.groups]).toEqual(atRows(analysis.labellings[0]!.groups));
  expect(sketchMessage({ outcome: { ...result.outcome, isFirstAnswer: false } } as Result)).toBeUndefined();
});

test('a short table goes whole', async () => {
  expect(sketchMessage((await resultOn(200, true)).result)).toBeUndefined();
});
