// The report as one page. It holds no more of the table than its plots can show.
import { NO_CHECK } from '../../checking/findings';
import { entriesAt, positionsWhere, spread } from '../../common/arrays';
import { namesOfRows } from '../../fitting/columns/row-names';
import { modelOfEachK } from '../../fitting/fitted/selection';
import type { RowResults } from '../../model/labels/labels';
import { rowOfLine } from '../../table/columns/rows';
import type { Labelled } from '../report/labelled';
import { cellListOf } from '../text/cell-list';
import { isWithheld, writePageData, type PageData, type Provenance } from './page-data';

export interface PageSource extends Provenance, Pick<PageData, 'labelled' | 'notes' | 'fit'> {
  /** The text of each of `PAGE_ASSETS`. */
  readonly assets: readonly string[];
}

/** The panel's script, and the styles, as they lie beside the bundles. */
export const PAGE_ASSETS = ['panel.js', 'report.css'];

const MOST = { rows: 3000, cells: 100_000 };
/** In a sample, atypical rows get up to this share of the places. */
const ATYPICAL_SHARE = 0.4;

export function reportPage({ assets: [script, styles], labelled, fit, ...others }: PageSource): string[] {
  const { table, check } = labelled;
  const cells = cellListOf(check);
  const origins = new Set(cells.worst.flatMap((entry) => entry.cells.map(({ origin }) => origin)));
  const findings = check.findings
    .filter(({ line }) => origins.has(line))
    .map((finding) => ({ ...finding, fix: undefined, row: { cells: [], knownBy: [] } }));
  const listed = [...origins].map((line) => rowOfLine(table, line)).filter((row) => row >= 0);
  const held = { ...labelled, check: { ...NO_CHECK, findings } };
  const kept = rowsToKeep(labelled, listed);
  const brief = fit && withOneModelEach(fit, [...kept]);
  const data = writePageData({
    ...others,
    labelled: { ...withRows(held, kept), ...(brief && { subject: brief.report }) },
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

function rowsToKeep({ table, rows: { labels } }: Labelled, listed: readonly number[]): Int32Array {
  const places = Math.min(MOST.rows, Math.floor(MOST.cells / (table.columns.length + table.predictors.length)));
  const [typical, atypical] = [true, false].map((isTypical) =>
    positionsWhere(labels.length, (row) => (labels[row] === 0) === isTypical),
  );
  const odd = spread(atypical, Math.max(Math.floor(ATYPICAL_SHARE * places), places - typical.length));
  return Int32Array.from(new Set([...listed, ...odd, ...spread(typical, places - odd.length)])).sort();
}

function withRows({ subject, model, table, rows, check }: Labelled, sorted: Int32Array): Labelled {
  const kept = [...sorted];
  const results = Object.entries(rows) as [keyof RowResults, Float32Array][];
  return {
    subject,
    model,
    table: {
      decimal: table.decimal,
      skipped: [],
      lines: entriesAt(table.lines, kept),
      lastLines: entriesAt(table.lastLines, kept),
      columns: table.columns.map(({ name, isDate, values }) => ({ name, isDate, values: entriesAt(values, kept) })),
      predictors: table.predictors.map((values, predictor) =>
        isWithheld(subject, predictor) ? new Float64Array() : entriesAt(values, kept),
      ),
      names: table.names && namesOfRows(table.names, kept),
    },
    rows: Object.fromEntries(results.map(([key, values]) => [key, entriesAt(values, kept)])) as unknown as RowResults,
    check,
  };
}

function withOneModelEach(
  { report, labellings, shown }: NonNullable<PageData['fit']>,
  rows: readonly number[],
): PageData['fit'] {
  const kept = [report.shown, ...modelOfEachK(report, shown)];
  const models = report.models.map((model, index) => (kept.includes(index) ? model : { ...model, groups: [] }));
  const ofRows = labellings.map((own, index) =>
    own && kept.includes(index)
      ? {
          groups: Int8Array.from(rows, (row) => own.groups[row]),
          labels: Uint8Array.from(rows, (row) => own.labels[row]),
        }
      : undefined,
  );
  return { report: { ...report, skipped: [], models }, labellings: ofRows, shown };
}
