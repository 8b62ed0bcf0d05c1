// The one-page report, which lays out the panel's own sections for a reader who has no editor.
import { isWithheld, type PageData } from '../src/analysis/export/page-data';
import { atypicalCount } from '../src/analysis/text/wording';
import { lacksDistances } from '../src/model/labels/labels';
import { rowOfLine } from '../src/table/columns/rows';
import { element, render } from './dom';
import { FirstScreen } from './first-screen';
import { ifFitted, ifFlagged, sceneOf, withShown, type Scene } from './logic/scene';
import { resizeCharts } from './plots/charts';
import { RowPlot } from './plots/row-plot';
import { groupsSection } from './sections/groups';
import { hasNotes, notesSection } from './sections/notes';
import { outlierMapSection } from './sections/outlier-map';
import { provenanceSection } from './sections/provenance';
import { rowListSection } from './sections/row-list';
import { heading } from './sections/status';

/** In pixels. It fits A4 and Letter. */
const PRINTED_PLOT = { width: 650, height: 340 };

export function showReport(data: PageData): void {
  const exported = sceneOfPage(data);
  let scene = exported;
  const [mapPlot, rows, title] = [new RowPlot('outlier-map'), rowListSection(), element('div')];
  const groups = groupsSection();
  const map = outlierMapSection(mapPlot);
  const notes = notesSection();
  const provenance = provenanceSection();
  const draw = (): void => {
    render(title, ...heading(data.fileName, scene));
    first.setScene(scene);
    first.drawPlot();
    groups.update(ifFitted(scene));
    rows.section.update(ifFitted(scene), atypicalCount(scene.labelled.model));
    // The page has the distances of one model only.
    map.update(lacksDistances(scene.labelled.rows) ? undefined : ifFlagged(scene));
    notes.update(hasNotes(scene) ? { scene } : undefined);
  };
  const first = new FirstScreen({
    onChooseModel(index) {
      scene = withShown(scene, index, index === exported.fit?.shown ? exported.labelled.rows : undefined);
      draw();
    },
    onChooseCell: ({ origin }) => mapPlot.highlight(rowOfLine(scene.labelled.table, origin)),
    onListChanges: () => rows.showChanges(scene),
  });
  for (const section of [groups, map, notes, provenance]) section.element.open = true;
  const sections = [notes, groups, rows.section, map, provenance].map((section) => section.element);
  document.title = `${data.fileName}: groups, and cells to check`;
  document.body.append(element('main', {}, element('header', {}, title), first.element, ...sections));
  first.plot.setFile(data.fileName, data.plot);
  first.cells.update(data.cells);
  provenance.update(data);
  addEventListener('beforeprint', () => first.cells.open());
  followColourScheme(draw);
}

function sceneOfPage({ labelled: held, notes, fit }: PageData): Scene {
  const { subject } = held;
  const withheld = subject.predictors?.filter((_, predictor) => isWithheld(subject, predictor)) ?? [];
  // The plots take every row to have the usual level or number.
  const predictors = (subject.predictors ?? []).map((predictor, index) =>
    withheld.includes(predictor)
      ? Float64Array.from(held.table.lines, () => (predictor.baseLevel === undefined ? predictor.terms[0].centre : NaN))
      : held.table.predictors[index],
  );
  const labelled = { ...held, table: { ...held.table, predictors } };
  const { table, check, rows } = labelled;
  const scene = fit
    ? sceneOf({ kind: 'fit', analysis: { ...fit, table, check }, shown: { index: fit.shown, rows } })
    : { labelled, notes };
  return { ...scene, withheld: withheld.map(({ name }) => name) };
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
