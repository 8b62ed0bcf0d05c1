// The one-page report, in a real browser with the network off.
import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PAGE_ASSETS, reportPage } from '../../src/analysis/export/page';
import { labelledBy } from '../../src/analysis/report/labelled';
import { check } from '../support/fit';
import { readPageData } from '../../src/analysis/export/page-data';
import { launchBrowser } from '../support/browser';
import { draw, paperGroups } from '../support/scenarios';
import { scratchFolder } from '../support/scratch';
import { shops, tableOf } from '../support/tables';
import { SAMPLE } from './workbench';

const MARKUP = '</script><img src=x onerror=alert(1)>$&';
const scratch = scratchFolder();
let browser: Browser;
let sample: string;

function pageOf(name: string, csv: string, ...flags: string[]) {
  const page = scratch.path(`${name}.html`);
  execFileSync(process.execPath, ['dist/cli.js', 'check', scratch.write(name, csv), '--html', page, ...flags]);
  return page;
}

async function open(path: string, options: BrowserContextOptions = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const troubles: string[] = [];
  page.on('request', (request) => request.isNavigationRequest() || troubles.push(request.url()));
  page.on('console', (message) => troubles.push(message.text()));
  page.on('pageerror', (error) => troubles.push(error.message));
  await page.goto(pathToFileURL(path).href);
  await page.locator('#provenance dl').waitFor();
  return { page, troubles, text: await page.locator('main').innerText() };
}

beforeAll(async () => {
  browser = await launchBrowser();
  sample = pageOf('deliveries.csv', SAMPLE);
});
afterAll(async () => {
  await browser.close();
  scratch.remove();
});

test('it has the cells, the groups, the plots and how it was made, and asks for nothing', async () => {
  const { page, troubles } = await open(sample);
  await page.getByRole('button', { name: '1 cell to check' }).click();
  const text = await page.locator('main').innerText();
  for (const part of [
    /worth checking/,
    /9\s+order 1008\s+minutes\s+3\.92[^]*It may be 39\.2 with its decimal point moved/,
    /2 groups, which match vehicle/,
    /BIC[^]*best/,
    /minutes = [\d.]+ \+ [\d.]+ × distance_km/,
    /cwm check deliveries\.csv --y minutes --x distance_km/,
    /for all 300 rows/,
  ])
    expect(text).toMatch(part);
  const pictures = await page
    .locator('.plot canvas')
    .evaluateAll((all: HTMLCanvasElement[]) => all.map((each) => each.toDataURL().length));
  expect(pictures.map((length) => length > 20_000)).toEqual([true, true]);
  await page.getByRole('button', { name: 'k = 3' }).click();
  expect(await page.locator('#first').innerText()).toMatch(/^3 groups[^]*From k = 2: van split/);
  expect(readFileSync(sample, 'utf8')).not.toContain(scratch.folder);
  expect(troubles).toEqual([]);
});

test.each(['light', 'dark'] as const)(
  'in %s mode at the width of a phone, it fits and passes axe',
  async (colorScheme) => {
    const { page } = await open(sample, { colorScheme, viewport: { width: 360, height: 740 } });
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => (globalThis as unknown as { axe: typeof axe }).axe.run());
    expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual([]);
    expect(await page.evaluate(() => [document.documentElement.scrollWidth, document.body.className])).toEqual([
      360,
      `vscode-${colorScheme}`,
    ]);
  },
);

test('markup in a file stays text', async () => {
  const { page, troubles, text } = await open(
    pageOf(
      'markup.csv',
      SAMPLE.replace('minutes', () => MARKUP),
      '--k',
      '2',
    ),
  );
  expect([text.includes(MARKUP), await page.locator('img').count(), troubles]).toEqual([true, 0, []]);
});

test('it holds no values of a column that is only allowed for, and names those that it holds', async () => {
  // The name of an atypical row is on the page.
  const csv = shops(300, (cells, row) => row === 5 && (cells[4] = 10 * Number(cells[4])));
  const path = pageOf('shops.csv', csv, '--y', 'rent', '--x', 'area', '--allow-for', 'region', '--k', '1');
  const { page, troubles, text } = await open(path);
  const { table } = readPageData((await page.locator('#data').textContent())!).labelled;
  expect([table.columns.map(({ name }) => name), table.predictors, troubles]).toEqual([
    ['area', 'rent'],
    [new Float64Array()],
    [],
  ]);
  expect(text).toMatch(
    /no values of region[^]*The values of area and rent, for all 300 rows.*Of shop, it has only the listed cells/,
  );
});

test('with 100,000 rows it is under 5 MB, and says that it holds a sample', async () => {
  const path = pageOf('large.csv', draw(paperGroups('B'), 100_000, 1).csv, '--k', '2');
  expect(statSync(path).size).toBeLessThan(5e6);
  expect((await open(path)).text).toMatch(/3,\d{3} of the 100,000 rows: the listed ones, and a sample/);
});

test("its counts are the table's, each equation stands once below the notes, and no title or figure is cut", async () => {
  const name = 'a table with a rather long name of several words.csv';
  const path = pageOf(name, draw(paperGroups('B'), 8000, 1).csv, '--y', 'y2', '--x', 'x1', '--x', 'x2', '--k', '1-3');
  const { page, text } = await open(path, { viewport: { width: 360, height: 740 } });
  const { model, table } = readPageData((await page.locator('#data').textContent())!).labelled;
  const sizes = (await page.locator('#legend tbody td:nth-child(2)').allInnerTexts()).map((size) =>
    Number(size.replace(',', '')),
  );
  expect([table.lines.length < 4000, sizes.reduce((total, size) => total + size)]).toEqual([true, 8000]);
  expect(text).toContain(`Atypical rows ${8000 - model.labelCounts!.typical}`);
  expect(text.slice(text.indexOf('Notes')).match(/y2 = /g)).toEqual(text.match(/y2 =/g)!.map(() => 'y2 = '));
  expect(text.match(/y2 =/g)).toHaveLength(model.k);
  const isCut = (all: Element[]) =>
    all.filter((each) => each.scrollWidth > each.clientWidth + 1).map((each) => each.textContent);
  expect(await page.locator('header *, #models button, #legend .mark').evaluateAll(isCut)).toEqual([]);
  await page.getByRole('button', { name: 'k = 1' }).click();
  expect(await page.locator('#remarks').innerText()).not.toContain('changed label');
});

test('with nothing flagged it has no outlier map, and it opens on the plot that was on show', async () => {
  const { csv } = tableOf('a,b,y', 200, (row) => [row % 17, row % 23, (row % 17) + (row % 23) + (row % 5)]);
  const { analysis } = await check(csv, { k: '1' });
  const labelled = labelledBy(analysis, analysis.report.shown, analysis.rows);
  const assets = PAGE_ASSETS.map((asset) => readFileSync(`dist/${asset}`, 'utf8'));
  for (const x of ['a', 'b']) {
    const html = reportPage({ assets, labelled, notes: [], fileName: 'plain.csv', version: '', plot: { x } });
    const { page, text } = await open(scratch.write('plain.html', html.join('')));
    expect(await page.locator('#lines canvas').getAttribute('aria-label')).toContain(`y against ${x},`);
    expect(text).not.toContain('Outlier map');
  }
});
