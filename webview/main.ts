// One script draws both the panel and the one-page report.
import { readPageData } from '../src/analysis/export/page-data';
import { HAS_EDITOR } from './host';
import { showPanel } from './panel';
import { showReport } from './report';

if (HAS_EDITOR) showPanel();
else showReport(readPageData(document.getElementById('data')?.textContent ?? ''));
