// Small line charts with one legend, as SVG. The vertical scale is logarithmic.

interface Panel {
  title: string;
  series: { name: string; points: number[][] }[];
}

const CELL = { width: 280, height: 220, left: 48, right: 14, top: 28, bottom: 42 };
const PER_ROW = 3;
const [X_TICKS, Y_TICKS] = [
  [0, 10, 20, 30],
  [0.1, 0.3, 1, 3, 10],
];

/** Okabe and Ito's colours, each with a dash of its own. */
const PENS = [
  ['#777', '2 3'],
  ['#d55e00', ''],
  ['#e69f00', '8 3'],
  ['#0072b2', ''],
  ['#009e73', '8 3 2 3'],
  ['#cc79a7', '4 3'],
  ['#000', '4 3'],
];

const xOf = (value: number) => CELL.left + (value / X_TICKS.at(-1)!) * (CELL.width - CELL.left - CELL.right);
const yOf = (value: number) => {
  const share = Math.log(value / Y_TICKS[0]) / Math.log(Y_TICKS.at(-1)! / Y_TICKS[0]);
  return +(
    CELL.height -
    CELL.bottom -
    Math.min(1, Math.max(0, share)) * (CELL.height - CELL.top - CELL.bottom)
  ).toFixed(1);
};
const text = (x: number, y: number, content: unknown, more = 'text-anchor="middle"') =>
  `<text x="${x}" y="${y}" ${more}>${content}</text>`;

/** The legend takes the cell after the last panel. The `marked` series is drawn bolder. */
export function lineCharts(panels: Panel[], words: { x: string; y: string; marked: string }) {
  const stroke = (points: number[][], name: string, pen: number) =>
    `<polyline points="${points.join(' ')}" fill="none" stroke="${PENS[pen][0]}" stroke-dasharray="${PENS[pen][1] || 'none'}" stroke-width="${name === words.marked ? 3 : 1.5}"/>`;
  const charts = panels.map(({ title, series }) => [
    text(xOf(15), 18, title, 'text-anchor="middle" font-weight="bold"'),
    ...Y_TICKS.map(
      (tick) =>
        `<path d="M${xOf(0)} ${yOf(tick)}H${xOf(30)}" stroke="#ddd"/>${text(xOf(0) - 6, yOf(tick) + 4, tick, 'text-anchor="end"')}`,
    ),
    ...X_TICKS.map((tick) => text(xOf(tick), yOf(0) + 16, tick)),
    text(xOf(15), yOf(0) + 32, words.x),
    text(-yOf(1), 14, words.y, 'text-anchor="middle" transform="rotate(-90)"'),
    ...series.map(({ name, points }, pen) =>
      stroke(
        points.map(([x, y]) => [+xOf(x).toFixed(1), yOf(y)]),
        name,
        pen,
      ),
    ),
  ]);
  const legend = panels[0].series.map(
    ({ name }, pen) =>
      stroke(
        [
          [48, 40 + 21 * pen],
          [88, 40 + 21 * pen],
        ],
        name,
        pen,
      ) + text(96, 44 + 21 * pen, name, ''),
  );
  const cells = [...charts, legend].map(
    (parts, at) =>
      `<g transform="translate(${(at % PER_ROW) * CELL.width} ${Math.floor(at / PER_ROW) * CELL.height})">\n${parts.join('\n')}\n</g>`,
  );
  const size = `width="${PER_ROW * CELL.width}" height="${Math.ceil(cells.length / PER_ROW) * CELL.height}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12">\n<rect ${size} fill="#fff"/>\n${cells.join('\n')}\n</svg>\n`;
}
