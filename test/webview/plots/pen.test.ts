import { expect, test } from 'vitest';
import { Pen } from '../../../webview/plots/pen';

test('a caption that would run into an earlier one or a mark is left out, however far apart their points are', () => {
  const written: string[] = [];
  const drawing = {
    measureText: (text: string) => ({ width: 10 * text.length }),
    fillText: (text: string) => written.push(text),
  };
  const ctx = new Proxy(drawing, { get: (own, name) => own[name as keyof typeof own] ?? (() => undefined) });
  const range = { min: 0, max: 400 };
  const chartArea = { left: 0, top: 0, bottom: 400, width: 400, height: 400 };
  new Pen({ ctx, chartArea, scales: { x: range, y: range } } as never).captions(
    [
      { point: [390, 390], text: '→ 21.047 ↑ 32.513' },
      { point: [280, 390], text: '↑ 25.489' },
      { point: [280, 300], text: 'lower' },
      { point: [10, 390], text: 'left' },
      { point: [10, 100], text: 'over a mark' },
    ],
    [[60, 100]],
    {} as never,
  );
  expect(written).toEqual(['→ 21.047 ↑ 32.513', 'lower', 'left']);
});
