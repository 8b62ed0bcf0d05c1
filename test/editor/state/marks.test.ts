// The marks are what the present fit says of the present text.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { reportJson } from '../../../src/analysis/export/json';
import type { Report } from '../../../src/analysis/report/report';
import { cellOf } from '../../../src/analysis/text/cell-list';
import { messageOf } from '../../../src/checking/findings';
import { asShown, isChangedSinceFit, type HeldOutcome } from '../../../src/editor/state/result';
import { stateOf } from '../../../src/editor/views/panel-state';
import { statusText } from '../../../src/editor/views/status-text';
import { LABELS } from '../../../src/model/labels/labels';
import { CHECK, FakeEditor } from '../../support/fake-editor';
import { check, scored } from '../../support/fit';
import { people } from '../../support/tables';

const SLIPPED = people({ 1: '1684' });
const BAD_ROW = 'Q1x,170.0,680.0,41.0';

async function fitted(csv = SLIPPED, k = '1') {
  const editor = new FakeEditor(csv);
  editor.settings = { k };
  await editor.fit.carryOut(CHECK);
  return editor;
}

const cellsNow = ({ fit }: FakeEditor) =>
  fit
    .result!.placement.findings()
    .map(({ line, finding }) => `${line + 1}: ${cellOf(finding).column}`)
    .sort();
const cells = (editor: FakeEditor) => editor.fit.settled().then(() => cellsNow(editor));
const messages = ({ fit }: FakeEditor) => fit.result!.placement.findings().map(({ finding }) => messageOf(finding));
const lineOf = (editor: FakeEditor, name: string) => editor.rows.findIndex((row) => row.startsWith(name)) + 2;

function jsonOf(outcome: HeldOutcome) {
  if (outcome.kind !== 'fit') throw new Error('A saved fit is on show.');
  return [...reportJson(asShown(outcome.analysis, outcome.shown))].join('');
}

async function expectMarksOfScore(editor: FakeEditor) {
  await editor.fit.settled();
  const { basis, placement } = editor.fit.result!;
  const { rows, findings } = await scored(jsonOf(basis.outcome), editor.text);
  const labels = rows.map(({ line }) => {
    const placed = placement.rowAt(line - 1);
    return placed && LABELS[placed.labelled.rows.labels[placed.row]];
  });
  expect(editor.fit.whyOutOfDate).toBeUndefined();
  expect(labels).toEqual(rows.map(({ label }) => label ?? undefined));
  expect(
    placement
      .findings()
      .map(({ line, finding }) => `${line + 1}: ${messageOf(finding)}`)
      .sort(),
  ).toEqual(findings.map(({ line, message }) => `${line}: ${message}`).sort());
}

const STEPS: Record<string, (editor: FakeEditor, line: number, other: number) => unknown> = {
  slip: (editor, line) => editor.document.lines[line - 1].includes('.') && editor.type(line, '.', ''),
  blank: (editor, line) => editor.type(line, /,[^,]*$/.exec(editor.document.lines[line - 1])![0], ','),
  remove: (editor, line) => editor.splice(line, 1),
  repeat: (editor, line, other) => editor.splice(other, 0, editor.document.lines[line - 1]),
  paste: (editor, line) => editor.splice(line, 0, BAD_ROW),
  move(editor, line, other) {
    const row = editor.document.lines[line - 1];
    editor.splice(line, 1);
    editor.splice(other, 0, row);
  },
  sort: (editor) => editor.sort(),
  undo: (editor) => editor.undo(),
  save: (editor) => editor.save(),
  reopen: (editor) => editor.reopen(),
  reload: (editor) => editor.reload(),
  cancel(editor) {
    const fitting = editor.fit.carryOut(CHECK);
    editor.fit.cancel();
    return fitting;
  },
  async typeWhileFitting(editor, line) {
    const fitting = editor.fit.carryOut(CHECK);
    await new Promise(setImmediate);
    editor.splice(line, 0, BAD_ROW);
    await fitting;
  },
};

test('after each of hundreds of random steps, the marks are those of `score` on the same text', async () => {
  const line = fc.integer({ min: 2, max: 100 });
  const steps = fc.array(fc.tuple(fc.constantFrom(...Object.keys(STEPS)), line, line), {
    minLength: 30,
    maxLength: 30,
  });
  await fc.assert(
    fc.asyncProperty(steps, async (all) => {
      const editor = await fitted();
      for (const [name, ...lines] of all) {
        await STEPS[name](editor, ...lines);
        if (editor.fit.result!.snapshot.stale) expect(statusText(editor.fit)).toContain('out of date');
        await expectMarksOfScore(editor);
      }
    }),
    { numRuns: 10, endOnFailure: true },
  );
});

test('a cell keeps its mark through a sort, and through a cut and a paste', async () => {
  const editor = await fitted();
  expect(await cells(editor)).toEqual(['62: height']);
  editor.sort();
  const line = lineOf(editor, 'P60x');
  expect(await cells(editor)).toEqual([`${line}: height`]);
  const row = editor.document.lines[line - 1];
  editor.splice(line, 1);
  expect(await cells(editor)).toEqual([]);
  editor.splice(2, 0, row);
  expect(await cells(editor)).toEqual(['2: height']);
});

test('a pasted bad row is marked, also after a fix, a save, and opening the file again', async () => {
  const editor = await fitted();
  editor.splice(3, 0, BAD_ROW);
  expect(await cells(editor)).toEqual(['3: weight', '63: height']);
  editor.type(63, '1684', '168.4');
  editor.save();
  editor.reopen();
  expect(await cells(editor)).toEqual(['3: weight']);
});

test('a repeated row is none once the first is deleted', async () => {
  const csv = people();
  const editor = await fitted(`${csv}${csv.split('\n')[41]}\n`);
  expect(messages(editor)).toEqual([expect.stringContaining('line 42')]);
  editor.splice(42, 1);
  expect(await cells(editor)).toEqual([]);
});

test('the atypical rows and the JSON report have the present lines', async () => {
  const editor = await fitted();
  editor.splice(2, 10);
  await editor.fit.settled();
  const { outcome, placement } = editor.fit.result!;
  const { rows, rowCount }: Report = JSON.parse(jsonOf(outcome));
  expect([...placement.atypicalRows()].map(({ origin }) => origin)).toContain(52);
  expect([rowCount, rows.filter(({ suspects }) => suspects?.length).map(({ line }) => line)]).toEqual([140, [52]]);
});

test('until the text is judged, the marks move with their rows, and nothing says that none is left', async () => {
  const editor = await fitted();
  editor.splice(2, 0, BAD_ROW);
  expect(cellsNow(editor)).toEqual(['63: height']);
  editor.sort();
  expect([cellsNow(editor), stateOf(editor.fit).cells?.summary]).toEqual([[], expect.stringMatching(/being checked/)]);
});

test('undoing every edit makes the fit current again', async () => {
  const editor = await fitted();
  editor.type(62, '1684', '168.4');
  expect([await cells(editor), stateOf(editor.fit).cells?.summary]).toEqual([[], 'No cell is left to check.']);
  expect(isChangedSinceFit(editor.fit)).toBe(true);
  editor.undo();
  expect([await cells(editor), isChangedSinceFit(editor.fit)]).toEqual([['62: height'], false]);
});

test('a column that has moved with its header is judged by its name, and one that is gone stops the marks', async () => {
  const editor = await fitted();
  const rewrite = (order: string) =>
    editor.splice(
      1,
      151,
      ...editor.document.lines.slice(0, -1).map((row) => row.replace(/^(.*),(.*),(.*),(.*)$/, order)),
    );
  rewrite('$1,$3,$2,$4');
  expect([cellsNow(editor), await cells(editor)]).toEqual([[], ['62: height']]);
  rewrite('$1,$3,$4');
  expect(await cells(editor)).toEqual([]);
  expect(stateOf(editor.fit).cells?.summary).toMatch(/^The marks are out of date.*weight/);
});

test('above 20 MB the marks are said to be out of date, and the text is not judged again', async () => {
  const editor = await fitted();
  editor.splice(2, 0, `${'x'.repeat(21 * 2 ** 20)},170.0,68.0,41.0`);
  expect([editor.fit.isBeingJudged, stateOf(editor.fit).cells?.summary]).toEqual([
    false,
    expect.stringMatching(/out of date.*20 MB/),
  ]);
});

test('a reload brings back the fit that was kept and its k, and not one that was cancelled', async () => {
  const editor = await fitted(SLIPPED, '1-2');
  const modelOn = () => editor.fit.result!.placement.labelled.model.k;
  const { models } = JSON.parse(jsonOf(editor.fit.result!.outcome)) as Report;
  await editor.fit.show(models.findIndex(({ family, k }) => family === 'contaminated' && k === 2));
  const request = { responses: ['height'], covariates: ['shoe'], options: {} };
  const fitting = editor.fit.carryOut({ kind: 'fit', request });
  editor.fit.cancel();
  await fitting;
  await editor.reload();
  expect([editor.fit.result!.placement.labelled.subject.responses, modelOn()]).toEqual([['shoe'], 2]);
});

test('a saved fit stays one through an edit, a refit, a failure and a reload', async () => {
  const editor = new FakeEditor(people());
  const order = { kind: 'saved fit', address: 'fit.json' } as const;
  await editor.fit.carryOut(order);
  expect([editor.fit.activity.kind, editor.fit.standingOrder]).toEqual(['failed', order]);
  editor.reports.set('fit.json', (await check(people(), { k: '1' })).json);
  await editor.fit.carryOut(editor.fit.standingOrder);
  editor.splice(2, 0, BAD_ROW);
  expect([await cells(editor), editor.fit.standingOrder]).toEqual([['2: weight'], order]);
  await editor.reload();
  expect([await cells(editor), editor.fit.result!.outcome.kind]).toEqual([['2: weight'], 'scoring']);
});
