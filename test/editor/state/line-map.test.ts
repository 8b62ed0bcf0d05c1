import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LineMap } from '../../../src/editor/state/line-map';

const ORIGINAL = Array.from({ length: 12 }, (_, line) => `row ${line}`);
const at = (line: number, character: number) => ({ line, character });

/** Edits of whole lines, each made in both of the ways in which an editor makes it. */
const ACTIONS = {
  insertAbove: (_: string[], line: number) => ({ start: at(line, 0), end: at(line, 0), text: 'new\nnew\n' }),
  insertBelow: (lines: string[], line: number) => ({
    start: at(line, lines[line].length),
    end: at(line, lines[line].length),
    text: '\r\nnew',
  }),
  deleteForwards: (_: string[], line: number) => ({ start: at(line, 0), end: at(line + 1, 0), text: '' }),
  deleteBackwards: (lines: string[], line: number) => ({
    start: at(line, lines[line].length),
    end: at(line + 1, lines[line + 1].length),
    text: '',
  }),
  replace: (_: string[], line: number) => ({ start: at(line, 0), end: at(line + 1, 0), text: 'new\nnew\n' }),
  type: (_: string[], line: number) => ({ start: at(line, 1), end: at(line, 2), text: 'x' }),
};

test('every line that survives a series of edits is found where it now is', () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.constantFrom(...Object.values(ACTIONS)), fc.nat()), { maxLength: 8 }),
      (actions) => {
        const [lines, map] = [[...ORIGINAL], new LineMap()];
        for (const [action, choice] of actions) {
          const edit = action(lines, choice % (lines.length - 1));
          const joined =
            lines[edit.start.line].slice(0, edit.start.character) +
            edit.text +
            lines[edit.end.line].slice(edit.end.character);
          lines.splice(edit.start.line, edit.end.line - edit.start.line + 1, ...joined.split(/\r?\n/));
          map.apply(edit);
        }
        for (const [original, text] of ORIGINAL.entries()) {
          if (!lines.includes(text)) continue;
          expect([map.currentOf(original), map.originalOf(lines.indexOf(text))]).toEqual([
            lines.indexOf(text),
            original,
          ]);
        }
      },
    ),
    { numRuns: 500 },
  );
});

test('a deleted line is nowhere, and an inserted one has no origin', () => {
  const map = new LineMap();
  map.apply(ACTIONS.deleteForwards(ORIGINAL, 2));
  map.apply(ACTIONS.insertAbove(ORIGINAL, 5));
  expect([map.currentOf(2), map.originalOf(5), map.originalOf(7)]).toEqual([undefined, undefined, 6]);
});

test('a row keeps its place when a new one is typed in front of it, and when that is rubbed out again', () => {
  const map = new LineMap();
  map.apply({ start: at(2, 0), end: at(2, 0), text: 'new' });
  map.apply({ start: at(2, 3), end: at(2, 3), text: '\n' }, (original, current) => original === 2 && current === 3);
  expect([map.originalOf(2), map.currentOf(2)]).toEqual([undefined, 3]);
  map.apply({ start: at(2, 3), end: at(3, 0), text: '' });
  expect([map.currentOf(2), map.currentOf(3)]).toEqual([2, 3]);
});
