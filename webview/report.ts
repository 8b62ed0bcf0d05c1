// The one-page report, which lays out the panel's own sections for a reader who has no editor.
import { isWithheld, type PageData } from '../src/analysis/export/page-data';
import { indices } from '../src/common/arrays';
import { rowOfLine } from '../src/table/columns/rows';
import { element } from './dom';
import type { Scene } from './logic/scene';
import { resizeCharts } from './plots/charts';
import { RowPlot } from './plots/row-plot';
import { CellListView } from './sections/cell-list';
import { findingOf } from './sections/finding';
import { FitPlot } from './sections/fit-plot';
import { groupsSection } from './sections/groups';
import { modelTable } from './sections/model-table';
import { notesSection } from './sections/notes';
import { outlierMapSection } from './sections/outlier-map';
import { provenanceSection } from './sections/provenance';

/** In pixels. It fits A4 and Letter. */
const PRINTED_PLOT = { width: 650, height: 340 };

export function showReport(data: PageData): void {
  const scene = sceneOfPage(data);
  const plots = [new RowPlot('lines'), new RowPlot('outlier-map')];
  const fitPlot = new FitPlot(plots[0]);
  const cells = new CellListView((cell) => {
    for (const plot of plots) plot.highlight(rowOfLine(scene.labelled.table, cell.origin));
    cells.highlight(cell);
    fitPlot.show(cell);
    fitPlot.element.scrollIntoView({ block: 'nearest' });
  });
  const [groups, map, notes, provenance] = [
    groupsSection(),
    outlierMapSection(plots[1]),
    notesSection(),
    provenanceSection(),
  ] as const;
  const sections = [groups, map, notes, provenance].map((section) => section.element);
  for (const section of sections) section.open = true;

  document.title = `${data.fileName}: cells to check`;
  const models = element('div', { id: 'models' }, ...(scene.fit ? modelTable(scene.fit) : []));
  const top = [element('h1', {}, data.fileName), cells.element, element('h2', { class: 'title' }, 'The groups')];
  document.body.append(element('main', {}, ...top, ...findingOf(scene), fitPlot.element, models, ...sections));
  cells.update(data.cells);
  groups.update(scene);
  notes.update(scene.notes.length > 0 ? { scene } : undefined);
  provenance.update(data);
  followColourScheme(() => {
    fitPlot.update(scene);
    map.update(scene);
  });
}

function sceneOfPage({ labelled: held, notes, report }: PageData): Scene {
  const { subject } = held;
  const withheld = subject.predictors?.filter((_, predictor) => isWithheld(subject, predictor)) ?? [];
  // The plots take every row to have the usual level or number.
  const predictors = (subject.predictors ?? []).map((predictor, index) =>
    withheld.includes(predictor)
      ? Float64Array.from(held.table.lines, () => (predictor.baseLevel === undefined ? predictor.terms[0].centre : NaN))
      : held.table.predictors[index],
  );
  const labelled = { ...held, table: { ...held.table, predictors } };
  const { table, check, model } = labelled;
  const fit = report && {
    analysis: { report, table, check, labellings: [] },
    shown: report.shown,
    slotsByModel: [],
  };
  return { labelled, notes, slots: indices(model.k), fit, withheld: withheld.map(({ name }) => name) };
}

/** The toolkit and the plots take their colours from the body's class. Paper is always light. */
function followColourScheme(draw: () => void): void {
  const darkness = matchMedia('(prefers-color-scheme: dark)');
  const paint = (isPrinting: boolean = false): void => {
    document.body.className = darkness.matches && !isPrinting ? 'vscode-dark' : 'vscode-light';
    draw();
    resizeCharts(isPrinting ? PRINTED_PLOT : undefined);
  };
  paint();
  darkness.addEventListener('change', () => matchMedia('print').matches || paint());
  addEventListener('beforeprint', () => paint(true));
  addEventListener('afterprint', () => paint());
}
