// The panel, in plain Chromium.
import type { Browser } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from 'vitest';
import { statusText } from '../../src/editor/views/status-text';
import { launchBrowser } from '../support/browser';
import { check } from '../support/fit';
import { draw, GAPPY, masked, TWO_LINES } from '../support/scenarios';
import { tableOf, WIDE } from '../support/tables';
import { PlainPanel } from './plain-panel';
import { SAMPLE } from './workbench';

const FILE = 'deliveries.csv';
const BIRDS = tableOf('species,bill_length_mm,bill_depth_mm,wing_length_mm,body_mass_g', 240, (row, { normal }) => {
  const sizes = [
    [39, 48, 47],
    [18, 15, 19],
    [190, 217, 196],
  ].map((means, at) => means[row % 3] + [2, 0.7, 5][at] * normal());
  const mass = 60 * sizes[0] + 170 * sizes[1] + 25 * sizes[2] - 6000 + 100 * normal();
  return [['heron', 'egret', 'ibis'][row % 3], ...sizes.map((size) => size.toFixed(1)), mass.toFixed(0)];
}).csv;

let browser: Browser;
let ui: PlainPanel;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());
beforeEach(async () => {
  ui = await PlainPanel.open(browser);
  await ui.fit(FILE, SAMPLE);
});
afterEach(async () => {
  await ui.close();
  expect(ui.errors).toEqual([]);
});

const status = () => ui.text('#status');
const listedLines = () => ui.panel.locator('#rows tbody tr > :first-child').allInnerTexts();
const lastIntent = () => ui.intents.at(-1);
const listedCells = async () =>
  (await ui.panel.locator('#cells tbody tr').allInnerTexts()).map((row) => row.trim().split(/\s+/));

test.each([
  [FILE, SAMPLE],
  ['birds.csv', BIRDS],
])('the first screen of %s has the groups, the cells, every k and the legend, in 90 words', async (name, csv) => {
  await ui.fit(name, csv);
  await expect
    .poll(() => ui.text('#legend'))
    .toMatch(name === FILE ? /minutes \(95% interval\)\s+van\s+180\s+rises 1\.2\d per distance_km/ : /heron\s+\d+/);
  // The birds' masses all follow one plane.
  expect(await ui.text('#finding')).toMatch(
    name === FILE ? /^2 groups, which match.*rises faster/ : /^3 groups, which match.*the same line as/,
  );
  const words = await ui.panel.locator('main').evaluate((main) =>
    [...main.querySelectorAll('*')]
      .filter(
        (each) =>
          each.checkVisibility({ visibilityProperty: true }) &&
          each.getBoundingClientRect().top < innerHeight &&
          !each.closest('.unseen'),
      )
      .flatMap((each) => [...each.childNodes].flatMap((node) => (node instanceof Text ? node.data.split(/\s+/) : [])))
      .filter((word) => /[\p{L}\d]/u.test(word)),
  );
  expect(words.length).toBeLessThanOrEqual(90);
  const isInSight = (legend: HTMLElement) =>
    legend.getBoundingClientRect().bottom < innerHeight && legend.firstElementChild!.scrollWidth <= legend.clientWidth;
  expect(await ui.panel.locator('#legend').evaluate(isInSight)).toBe(true);
});

test('with the list of cells open, the first screen still has every k and the plot', async () => {
  await ui.panel.setViewportSize({ width: 525, height: 805 });
  await ui.fit('wide.csv', WIDE, { k: '1-2' });
  await ui.openCells();
  await expect.poll(() => ui.cellsLine()).toMatch(/^3 cells to check\s+line 152: reading_24 1234\.5, expected 12[34]/);
  expect((await listedCells())[0]).toEqual(['152', 'S150', 'reading_24', '1234.5', expect.stringMatching(/^12[34]/)]);
  await ui.panel.locator('#lines canvas').waitFor();
  const bottoms = await ui.panel
    .locator('#cells, #models, #lines canvas')
    .evaluateAll((parts) => parts.map((part) => part.getBoundingClientRect().bottom / innerHeight));
  expect(bottoms).toEqual(bottoms.toSorted());
  expect(bottoms[2]).toBeLessThan(1);
  expect(await ui.panel.locator('details[open]').count()).toBe(0);
});

test('an arrow key chooses the next k: colours stay, the split is named, and the changed rows are a click away', async () => {
  const colours = () =>
    ui.panel.locator('#legend .swatch').evaluateAll((all) => all.map((each) => getComputedStyle(each).color));
  await expect.poll(colours).toHaveLength(2);
  const before = await colours();
  await ui.panel.getByRole('button', { name: 'k = 2' }).focus();
  await ui.panel.keyboard.press('ArrowRight');
  await ui.panel.locator('#models [data-key=contaminated-3][aria-pressed=true]:focus').waitFor();
  await expect.poll(colours).toHaveLength(3);
  expect(await colours()).toEqual(expect.arrayContaining(before));
  expect(await ui.text('#remarks')).toMatch(/^From k = 2: van split/);
  await ui.panel.getByRole('button', { name: 'k = 1' }).click();
  await expect
    .poll(() => ui.text('#remarks'))
    .toMatch(/^From k = 3: groups merged into group 1, and \d+ rows changed label/);
  const changed = /(\d+) rows changed/.exec(await ui.text('#remarks'))![1];
  await ui.click(`${changed} rows changed label`);
  await expect.poll(async () => (await listedLines()).length).toBe(Math.min(15, Number(changed)));
  // The distances are sent only now that the list is open.
  await ui.panel.locator('#rows th', { hasText: 'Off by' }).waitFor();
  await ui.panel.locator('#rows tbody td').last().click();
  await expect.poll(lastIntent).toEqual({ kind: 'reveal', line: Number((await listedLines()).at(-1)) });
});

test('the folds say what was chosen, and compare two models', async () => {
  await ui.unfold('Notes');
  await expect.poll(() => ui.text('#choices')).toMatch(/The response is minutes[^]*vehicle \(category\)/);
  await ui.unfold('Equations', 'Atypical rows', 'Outlier map', 'Export', 'Compare models');
  await expect.poll(() => ui.text('#comparison')).toContain('BIC supports contamination');
  await ui.chooseInPanel('Compare with', 'Contaminated, k = 1');
  await expect.poll(() => ui.text('#comparison')).toMatch(/120 rows changed group and \d+ changed label[^]*ICL[^]*AIC/);
  expect(await ui.text('#equations')).toMatch(/Std\. error\s+95% interval\s+p-value/);
});

test('the list of atypical rows sorts, filters, reveals a line, and follows an edit', async () => {
  await ui.unfold('Atypical rows');
  await ui.click('Leverage', '#rows');
  expect((await listedLines())[0]).toBe('21');
  await ui.chooseInPanel('Kind', 'bad leverage');
  await expect.poll(listedLines).toEqual(['5']);
  await ui.panel.locator('#rows tbody td').last().click();
  await expect.poll(lastIntent).toEqual({ kind: 'reveal', line: 5 });
  ui.editor.splice(2, 2);
  await expect.poll(listedLines).toEqual(['3']);
});

test("the cursor's row lights up in the plot, and a click on a point reveals its line", async () => {
  await ui.unfold('Outlier map');
  await ui.panel.locator('#map canvas').scrollIntoViewIfNeeded();
  const canvas = ui.panel.locator('#map canvas');
  await ui.panel.waitForTimeout(500);
  const plain = await canvas.evaluateHandle(
    (element: HTMLCanvasElement) => element.getContext('2d')!.getImageData(0, 0, element.width, element.height).data,
  );
  const centreOfChange = () =>
    canvas.evaluate((element: HTMLCanvasElement, before) => {
      const { data } = element.getContext('2d')!.getImageData(0, 0, element.width, element.height);
      const changed = [...Array(data.length / 4).keys()].filter(
        (pixel) => Math.abs(data[4 * pixel] - before[4 * pixel]) > 60,
      );
      const mean = (part: (pixel: number) => number) =>
        changed.reduce((total, pixel) => total + part(pixel), 0) / changed.length;
      return changed.length > 0
        ? { x: mean((pixel) => pixel % element.width), y: mean((pixel) => pixel / element.width) }
        : undefined;
    }, plain);
  ui.feed!.post({ kind: 'cursor', row: 3 });
  await expect.poll(centreOfChange).toBeDefined();
  const position = await centreOfChange();
  await canvas.click({ position });
  await expect.poll(lastIntent).toEqual({ kind: 'reveal', line: 5 });
});

test('a plot zooms and pans, by pointer and by keyboard, and resets', async () => {
  const canvas = ui.panel.locator('#lines canvas');
  await ui.unfold('Plot options');
  await ui.panel
    .locator('#lines')
    .getByRole('button', { name: /^Zoom in/ })
    .click();
  await expect.poll(() => ui.text('#lines')).toMatch(/\d+ rows? out of view/);
  const zoomed = await ui.picture('#lines');
  await canvas.press('ArrowLeft');
  const panned = await ui.picture('#lines');
  await canvas.dragTo(canvas, { sourcePosition: { x: 300, y: 60 }, targetPosition: { x: 150, y: 60 }, steps: 6 });
  expect(new Set([zoomed, panned, await ui.picture('#lines')]).size).toBe(3);
  await ui.click('Reset the view', '#lines');
  await expect.poll(() => ui.text('#lines')).not.toContain('out of view');
});

test("the form shows each column's role and scale, and the panel returns to the result once they are changed", async () => {
  await ui.unfold('Equations');
  await ui.click('Options');
  await expect.poll(() => ui.text('#options')).toMatch(/vehicle\s+category[^]*distance_km\s+measurement/);
  await ui.chooseInPanel('Scale of minutes', 'log');
  await ui.chooseInPanel('Use vehicle as', 'category');
  await ui.click('Fit with these');
  await expect.poll(() => ui.text('#equations')).toMatch(/log\(minutes\) = .*\[vehicle = bike\]/);
  expect(await ui.panel.locator('html').evaluate((root) => root.scrollTop)).toBe(0);
  await ui.click('Options');
  await ui.chooseInPanel('Scale of minutes', 'as it is');
  await ui.chooseInPanel('Use vehicle as', 'left out');
  await ui.click('Fit with these');
  await expect.poll(() => ui.text('#equations')).toMatch(/minutes = 16\.7/);
});

test('a bad option fails with its cause, and known groups keep their names', async () => {
  await ui.unfold('Equations');
  await ui.click('Options');
  const top = () => ui.panel.locator('#options').evaluate((form) => form.getBoundingClientRect().top / innerHeight);
  await expect.poll(top).toBeLessThan(0.7);
  await ui.unfold('Advanced');
  const range = ui.panel.getByRole('textbox', { name: 'Numbers of groups (k)' });
  await range.fill('9-2');
  await ui.click('Fit with these');
  await expect.poll(() => ui.text('#status')).toMatch(/is "9-2"\. It must be .* previous fit/);

  await range.fill('2-3');
  await ui.chooseInPanel('Known groups', 'vehicle');
  await ui.chooseInPanel('Compare groups with', 'vehicle');
  await ui.click('Fit with these');
  await expect.poll(() => ui.text('#equations')).toMatch(/Group van[^]*0 of 300 rows are misclassified/);
});

test('a note points to the resistant fit, and its switch unmasks the rows', async () => {
  // With all three of its good leverage rows, `check` is not misled.
  await ui.fit('masked.csv', masked().csv.split('\n').slice(0, 72).join('\n'), {
    k: '1',
    transform: 'none',
    degree: '1',
  });
  await ui.unfold('Notes');
  await expect.poll(() => ui.text('#notes')).toContain('Masking is possible');
  await ui.panel.getByRole('checkbox', { name: 'Use the resistant fit' }).click();
  await expect.poll(() => ui.text('main')).toMatch(/✖\s*bad leverage[^]*This is the resistant fit/);
});

test('with several columns the axes can be chosen and outlast a reload, and partial residuals are an option', async () => {
  await ui.fit('gappy.csv', GAPPY, { k: '1-3', missing: 'skip', slopes: 'all' });
  await ui.unfold('Plot options');
  const description = () => ui.plotDescription();
  const other = /against y1/.test((await description())!) ? 'x2' : 'y1';
  await ui.chooseInPanel('Horizontal axis', other);
  await expect.poll(description).toContain(`against ${other}`);
  const pictures = [await ui.picture('#lines')];
  await ui.panel.getByRole('checkbox', { name: 'partial residuals' }).click();
  pictures.push(await ui.picture('#lines'));
  await ui.click('Show all', '#lines');
  expect(new Set([...pictures, await ui.picture('#lines')]).size).toBe(3);
  await ui.unfold('Rows left out');
  await expect.poll(() => ui.text('#skipped')).toMatch(/203\s+"y1" is "x", which is not a number/);

  await ui.load();
  await expect.poll(description).toContain(`against ${other}`);
});

test('any model can be chosen by keyboard from the whole table, which keeps its place', async () => {
  await ui.unfold('Compare models');
  await ui.panel.locator('#table button').first().focus();
  await ui.panel.keyboard.press('Enter');
  await expect.poll(() => ui.text('#table button[aria-pressed=true]:focus')).toContain('Gaussian, k = 1');
});

test('at 400 px nothing runs off the side', async () => {
  await ui.fit('gappy.csv', GAPPY, { k: '1-3', missing: 'skip' });
  await ui.unfoldEverything();
  await ui.panel.setViewportSize({ width: 400, height: 800 });
  await expect.poll(() => ui.panel.locator('html').evaluate((root) => root.scrollWidth - root.clientWidth)).toBe(0);
  const clipped = ui.panel.locator('#legend .scrolling, #equations .scrolling, #comparison .scrolling');
  expect(
    new Set(await clipped.evaluateAll((tables) => tables.map((each) => each.scrollWidth - each.clientWidth))),
  ).toEqual(new Set([0]));
});

test('one click refits the unsaved text', async () => {
  ui.editor.splice(2, 0, '1,van,19.0,60.0');
  await expect.poll(status).toContain('The fit is out of date');
  await ui.click('Refit');
  await expect.poll(status).toBe('');
  expect(await ui.text('#finding')).toContain('301 rows');
});

test('a chosen k outlasts a refit', async () => {
  const chosen = ui.panel.locator('#models [data-key=contaminated-3][aria-pressed=true]');
  await ui.panel.locator('#models [data-key=contaminated-3]').click();
  await chosen.waitFor();
  ui.editor.settings = { k: '1-4' };
  await ui.editor.fit.carryOut(ui.editor.fit.standingOrder);
  await expect.poll(() => ui.panel.locator('#models button').count()).toBe(4);
  expect(await chosen.count()).toBe(1);
});

test('Cancel ends a long fit, the previous result stays, and the button repeats what was cancelled', async () => {
  ui.editor.settings = { starts: '10000', k: '1-20' };
  void ui.editor.fit.carryOut(ui.editor.fit.standingOrder);
  await ui.panel.locator('#models .waiting').first().waitFor();
  await ui.click('Cancel');
  await expect.poll(status).toMatch(/cancelled.*previous fit/);
  expect(await ui.text('#finding')).toMatch(/^2 groups/);
  await ui.click('Fit again');
  await expect.poll(lastIntent).toEqual({ kind: 'retry' });
});

test('a long fit shows a first answer, which does not look final once it is cancelled', async () => {
  void ui.begin('long.csv', draw(TWO_LINES, 100_000, 1).csv, { k: '1-20' });
  await expect.poll(status, { timeout: 60_000 }).toMatch(/first answer.*still running/);
  expect(await ui.panel.locator('#models').getAttribute('aria-busy')).toBe('true');
  expect(ui.editor.fit.result!.placement.rowAt(1)).toMatchObject({ row: 0 });
  await ui.click('Cancel');
  await expect.poll(status).toMatch(/cancelled.*a first answer/);
  expect(await ui.panel.locator('#models').getAttribute('aria-busy')).toBe('false');
  expect(statusText(ui.editor.fit)).toContain('first answer only');
});

test("unsent edits in one file's form are not another file's options", async () => {
  const first = ui.editor;
  await ui.fit('copy.csv', SAMPLE);
  await ui.click('Options');
  await ui.unfold('Advanced');
  const range = ui.panel.getByRole('textbox', { name: 'Numbers of groups (k)' });
  await range.fill('7');
  ui.show(first);
  await ui.panel.locator('h1', { hasText: FILE }).waitFor();
  await ui.unfold('Columns and options', 'Advanced');
  await expect.poll(() => range.inputValue()).toBe('1-5');
});

test('Try again after a failure asks for the same again, and a saved fit is shown as one', async () => {
  await ui.editor.fit.carryOut({ kind: 'saved fit', address: 'fit.json' });
  await ui.click('Try again');
  await expect.poll(lastIntent).toEqual({ kind: 'retry' });
  ui.editor.reports.set('fit.json', (await check(SAMPLE, { k: '2' })).json);
  await ui.editor.fit.carryOut(ui.editor.fit.order!);
  await expect.poll(() => ui.text('#finding')).toMatch(/^Saved fit: 2 groups/);
});

test('what was assumed about a file is in the notes, and can be overridden', async () => {
  await ui.fit('european.csv', `Livraisons 2024\n${SAMPLE.replaceAll(',', ';').replaceAll('.', ',')}`);
  await ui.unfold('Notes');
  await expect.poll(() => ui.text('.notes')).toMatch(/semicolons[^]*Line 2 was taken as the header[^]*decimal comma/);
  await ui.click('Options');
  await ui.unfold('Advanced');
  await ui.chooseInPanel('Decimal mark', 'point');
  await ui.click('Fit with these');
  await expect.poll(() => ui.text('main')).toMatch(/No column holds measurements/);
});

test('a click on a doubtful point keeps the lines in view, and the host knows which plot is on show', async () => {
  const editor = await ui.fit('birds.csv', BIRDS.replace(/^(heron,.*,)\d+$/m, '$19900'));
  await expect.poll(() => editor.fit.plot?.y).toBe('body_mass_g');
  const [canvas, cell] = [ui.panel.locator('#lines canvas'), { origin: 2, column: 'body_mass_g' }];
  const { width } = (await canvas.boundingBox())!;
  // The point stands at the top edge.
  for (let x = 60; x < width && ui.intents.length === 0; x += 8) await canvas.click({ position: { x, y: 10 } });
  expect(lastIntent()).toEqual({ kind: 'reveal', line: 2 });
  await ui.openCells();
  ui.feed!.post({ kind: 'cursor', row: 0, cell });
  await ui.panel.locator('#cells [aria-current]').waitFor();
  expect(await ui.plotDescription()).toContain('by group');
  ui.feed!.post({ kind: 'cursor', row: 0, cell });
  await expect.poll(() => ui.plotDescription()).toContain('what the other cells');
});
