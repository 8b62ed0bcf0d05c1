// The report as one page. It holds no more of the table than its plots can show.
import { NO_CHECK } from '../../checking/findings';
import { namesOfRows } from '../../fitting/columns/row-names';
import { modelOfEachK } from '../../fitting/fitted/selection';
import { rowOfLine } from '../../table/columns/rows';
import type { Labelled } from '../report/labelled';
import { resultsAt, sampledRows, tableAt } from '../report/row-sample';
import { cellListOf } from '../text/cell-list';
import { isWithheld, writePageData, type PageData, type Provenance } from './page-data';

export interface PageSource extends Provenance, Pick<PageData, 'labelled' | 'notes' | 'fit' | 'plot'> {
  /** The text of each of `PAGE_ASSETS`. */
  readonly assets: readonly string[];
}

/** The panel's script, and the styles, as they lie beside the bundles. */
export const PAGE_ASSETS = ['panel.js', 'report.css'];

export function reportPage({ assets: [script, styles], labelled, fit, ...others }: PageSource): string[] {
  const { table, check } = labelled;
  const cells = cellListOf(check);
  const origins = new Set(cells.worst.flatMap((entry) => entry.cells.map(({ origin }) => origin)));
  const findings = check.findings
    .filter(({ line }) => origins.has(line))
    .map((finding) => ({ ...finding, fix: undefined, suggestion: undefined, row: { cells: [], knownBy: [], end: 0 } }));
  const listed = [...origins].map((line) => rowOfLine(table, line)).filter((row) => row >= 0);
  const held = { ...labelled, check: { ...NO_CHECK, findings } };
  const kept = sampledRows(labelled, listed);
  const brief = fit && withOneModelEach(fit, kept);
  const data = writePageData({
    ...others,
    labelled: { ...withRows(held, kept, origins), ...(brief && { subject: brief.report }) },
    totalRows: table.lines.length,
    cells,
    fit: brief,
  });
  // The policy lets the page make no request.
  return [
    `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Contaminated CWM</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<noscript>This report is drawn by a script of its own. Open the file in a browser, and not in a preview.</noscript>
<script id="data" type="application/json">${data}</script>
<script>${script.replaceAll('<!--', '\\x3c!--')}</script>
</body>
</html>
`,
  ];
}

/** Only the rows on the `listed` lines keep their names. */
function withRows(
  { subject, model, table, rows, check }: Labelled,
  kept: readonly number[],
  listed: ReadonlySet<number>,
): Labelled {
  const own = tableAt(table, kept);
  const names = table.names && namesOfRows(table.names, kept, (row) => listed.has(table.lines[row]));
  const predictors = own.predictors.map((values, predictor) =>
    isWithheld(subject, predictor) ? new Float64Array() : values,
  );
  return { subject, model, table: { ...own, predictors, names }, rows: resultsAt(rows, kept), check };
}

function withOneModelEach(
  { report, labellings, shown }: NonNullable<PageData['fit']>,
  rows: readonly number[],
): PageData['fit'] {
  const kept = [report.shown, ...modelOfEachK(report, shown)];
  const models = report.models.map((model, index) => (kept.includes(index) ? model : { ...model, groups: [] }));
  const ofRows = labellings.map((own, index) =>
    own && kept.includes(index) ? resultsAt({ groups: own.groups, labels: own.labels }, rows) : undefined,
  );
  return { report: { ...report, skipped: [], models }, labellings: ofRows, shown };
}
