import { existsSync, readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { draw, masked, paperGroups } from '../support/scenarios';
import { tableOf } from '../support/tables';
import { useWorkbench } from './use-workbench';
import { SAMPLE, THEMES, type Workbench } from './workbench';

const FILE = 'deliveries.csv';
const files = {
  [FILE]: SAMPLE,
  'birds.csv': tableOf('species,bill_length_mm,bill_depth_mm,wing_length_mm,body_mass_g', 240, (row, { normal }) => {
    const sizes = [
      [39, 48, 47],
      [18, 15, 19],
      [190, 217, 196],
    ].map((means, at) => means[row % 3] + [2, 0.7, 5][at] * normal());
    const mass = 60 * sizes[0] + 170 * sizes[1] + 25 * sizes[2] - 6000 + 100 * normal();
    return [['heron', 'egret', 'ibis'][row % 3], ...sizes.map((size) => size.toFixed(1)), mass.toFixed(0)];
  }).csv,
  // With all three of its good leverage rows, `check` is not misled.
  'masked.csv': masked().csv.split('\n').slice(0, 72).join('\n'),
  'next.csv': 'minutes;distance_km\n41,0;19\n60;19\n;9\n',
  'wide.csv': `${draw(paperGroups('B'), 200, 1).csv}5,5,2,-9999,b\n1,2,x,4,a\n`,
};
let vs: Workbench;
useWorkbench({ files }, (workbench) => (vs = workbench).fit(FILE));

const text = (selector: string) => vs.panel.locator(selector).innerText();
const press = (name: string, within = 'main') =>
  vs.panel.locator(within).getByRole('button', { name, exact: true }).click();
const picture = (section: string) =>
  vs.panel.locator(`${section} canvas`).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
const listedLines = () => vs.panel.locator('#rows tbody tr > :first-child').allInnerTexts();

async function exported(button: string, name: string, between?: () => Promise<void>) {
  await press(button, button === 'Save as PNG' ? '#lines' : '#export');
  await between?.();
  await vs.chooseFile(name);
  await expect.poll(() => existsSync(vs.path(name))).toBe(true);
  await vs.command('Notifications: Clear All');
  return readFileSync(vs.path(name));
}

test.each([FILE, 'birds.csv'])(
  'the first screen of %s has the groups, the cells, every k and the legend, in 90 words',
  async (name) => {
    await vs.page.setViewportSize({ width: 1400, height: 800 });
    await vs.fit(name);
    await expect
      .poll(() => text('#legend'))
      .toMatch(name === FILE ? /minutes =\s+× distance_km\s+van\s+180\s+16\.\d+\s+\+ 1\.2/ : /heron\s+\d+/);
    expect(await text('#finding')).toMatch(/^[23] groups, which match/);
    const words = await vs.panel.locator('main').evaluate((main) =>
      [...main.querySelectorAll('*')]
        .filter(
          (each) =>
            each.checkVisibility() && each.getBoundingClientRect().top < innerHeight && !each.closest('.unseen'),
        )
        .flatMap((each) => [...each.childNodes].flatMap((node) => (node instanceof Text ? node.data.split(/\s+/) : [])))
        .filter((word) => /[\p{L}\d]/u.test(word)),
    );
    expect(words.length).toBeLessThanOrEqual(90);
    const isInSight = (legend: HTMLElement) =>
      legend.getBoundingClientRect().bottom < innerHeight &&
      legend.firstElementChild!.scrollWidth <= legend.clientWidth;
    expect(await vs.panel.locator('#legend').evaluate(isInSight)).toBe(true);
  },
);

test('an arrow key chooses the next k: colours stay, the split is named, and the changed rows are a click away', async () => {
  const colours = () =>
    vs.panel.locator('#legend .swatch').evaluateAll((all) => all.map((each) => getComputedStyle(each).color));
  await expect.poll(colours).toHaveLength(2);
  const before = await colours();
  await vs.panel.getByRole('button', { name: 'k = 2' }).focus();
  await vs.page.keyboard.press('ArrowRight');
  await vs.panel.locator('#models [data-key=contaminated-3][aria-pressed=true]:focus').waitFor();
  await expect.poll(colours).toHaveLength(3);
  expect(await colours()).toEqual(expect.arrayContaining(before));
  expect(await text('#remarks')).toMatch(/^From k = 2: van split/);
  await vs.panel.getByRole('button', { name: 'k = 1' }).click();
  await expect
    .poll(() => text('#remarks'))
    .toMatch(/^From k = 3: groups merged into group 1, and \d+ rows changed label/);
  const changed = /(\d+) rows changed/.exec(await text('#remarks'))![1];
  await press(`${changed} rows changed label`);
  await expect.poll(async () => (await listedLines()).length).toBe(Math.min(15, Number(changed)));
  // The distances are sent only now that the list is open.
  await vs.panel.locator('#rows th', { hasText: 'Off by' }).waitFor();
  await vs.panel.locator('#rows tbody td').last().click();
  await expect
    .poll(() => vs.editor(FILE).locator('.active-line-number').innerText())
    .toBe((await listedLines()).at(-1));
});

test('the folds say what was chosen, and compare two models', async () => {
  await vs.unfold('Notes');
  await expect.poll(() => text('#choices')).toMatch(/The response is minutes[^]*vehicle \(category\)/);
  await vs.unfold('Equations', 'Atypical rows', 'Outlier map', 'Export', 'Compare models');
  await expect.poll(() => text('#comparison')).toContain('BIC supports contamination');
  await vs.chooseInPanel('Compare with', 'Contaminated, k = 1');
  await expect.poll(() => text('#comparison')).toMatch(/120 rows changed group and \d+ changed label[^]*ICL[^]*AIC/);
  expect(await text('#equations')).toMatch(/Std\. error\s+95% interval\s+p-value/);
});

test('the list of atypical rows sorts, filters, and reveals a line', async () => {
  await vs.unfold('Atypical rows');
  await press('Leverage', '#rows');
  expect((await listedLines())[0]).toBe('21');
  await vs.chooseInPanel('Kind', 'bad leverage');
  await expect.poll(listedLines).toEqual(['5']);
  await vs.panel.locator('#rows tbody td').last().click();
  await expect.poll(() => vs.editor(FILE).locator('.active-line-number').innerText()).toBe('5');
});

test("the cursor's row lights up in the plot, and a click on a point reveals its line", async () => {
  await vs.unfold('Outlier map');
  await vs.panel.locator('#map canvas').scrollIntoViewIfNeeded();
  await vs.goToLine(FILE, 1);
  const canvas = vs.panel.locator('#map canvas');
  await vs.page.waitForTimeout(500);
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
  await vs.goToLine(FILE, 5);
  await expect.poll(centreOfChange).toBeDefined();
  const position = await centreOfChange();
  await vs.goToLine(FILE, 1);
  await canvas.click({ position });
  await expect.poll(() => vs.editor(FILE).locator('.active-line-number').innerText()).toBe('5');
});

test('a plot zooms and pans, by pointer and by keyboard, and resets', async () => {
  const canvas = vs.panel.locator('#lines canvas');
  await vs.unfold('Plot options');
  await vs.panel
    .locator('#lines')
    .getByRole('button', { name: /^Zoom in/ })
    .click();
  await expect.poll(() => text('#lines')).toMatch(/\d+ rows? out of view/);
  const zoomed = await picture('#lines');
  await canvas.press('ArrowLeft');
  const panned = await picture('#lines');
  await canvas.dragTo(canvas, { sourcePosition: { x: 300, y: 60 }, targetPosition: { x: 150, y: 60 }, steps: 6 });
  expect(new Set([zoomed, panned, await picture('#lines')]).size).toBe(3);
  await press('Reset the view', '#lines');
  await expect.poll(() => text('#lines')).not.toContain('out of view');
});

test('the tables, the report, a plot and the command can be taken away, but never over the source', async () => {
  await vs.unfold('Export', 'Plot options');
  expect((await exported('Table with labels…', 'labelled.csv')).toString()).toMatch(
    /^1004,van,0\.6,28\.2,1,bad leverage,0\.\d+,/m,
  );
  expect((await exported('Cells to check…', 'cells.csv')).toString()).toMatch(
    /^line,name,column,value,.*\n\d+,order \d+,/,
  );
  const accept = async () => {
    expect(await vs.ticked('left out')).toEqual(['Outlier', 'Bad leverage']);
    await vs.page.keyboard.press('Enter');
  };
  expect(
    (await exported('Table without atypical rows…', 'cleaned.csv', accept)).toString().trimEnd().split('\n'),
  ).toHaveLength(291);
  expect(JSON.parse((await exported('JSON report…', 'fit.json')).toString())).toMatchObject({
    formatVersion: 3,
    rowCount: 300,
  });
  expect((await exported('Save as PNG', 'plot.png')).toString('latin1', 1, 4)).toBe('PNG');

  await press('Copy cwm command');
  await vs.notification('Copied').waitFor();
  expect(await vs.page.evaluate(() => navigator.clipboard.readText())).toBe(
    'cwm check deliveries.csv --y minutes --x distance_km --check-all --slopes few --transform none',
  );

  await vs.command('Contaminated CWM: Export Table with Labels');
  await vs.chooseFile(FILE);
  await vs.quickInput.getByText(/already exists/).waitFor();
  await vs.page.keyboard.press('Enter');
  await vs.notification('never changed').waitFor();
  expect(readFileSync(vs.path(FILE), 'utf8')).toBe(SAMPLE);
  await vs.command('Notifications: Clear All');
});

test('a chosen k outlasts a refit, and is in the copied command', async () => {
  await vs.unfold('Export');
  const chosen = vs.panel.locator('#models [data-key=contaminated-3][aria-pressed=true]');
  await vs.panel.locator('#models [data-key=contaminated-3]').click();
  await chosen.waitFor();
  await vs.setSettings({ 'contaminatedCwm.k': '1-4' });
  await vs.command('Contaminated CWM: Refit');
  await expect.poll(() => vs.panel.locator('#models button').count()).toBe(4);
  await chosen.waitFor();
  await press('Copy cwm command');
  await expect.poll(() => vs.page.evaluate(() => navigator.clipboard.readText())).toContain(' --k 3 ');
});

test("the form shows each column's role and scale, and the panel returns to the result once they are changed", async () => {
  await vs.unfold('Equations');
  await press('Options');
  await expect.poll(() => text('#options')).toMatch(/vehicle\s+category[^]*distance_km\s+measurement/);
  await vs.chooseInPanel('Scale of minutes', 'log');
  await vs.chooseInPanel('Use vehicle as', 'category');
  await press('Fit with these');
  await expect.poll(() => text('#equations')).toMatch(/log\(minutes\) = .*\[vehicle = bike\]/);
  expect(await vs.panel.locator('html').evaluate((root) => root.scrollTop)).toBe(0);
  await press('Options');
  await vs.chooseInPanel('Scale of minutes', 'as it is');
  await vs.chooseInPanel('Use vehicle as', 'left out');
  await press('Fit with these');
  await expect.poll(() => text('#equations')).toMatch(/minutes = 16\.7/);
});

test('a bad option fails with its cause, and known groups give the labels their names', async () => {
  await vs.unfold('Equations');
  await press('Options');
  const top = () => vs.panel.locator('#options').evaluate((form) => form.getBoundingClientRect().top / innerHeight);
  await expect.poll(top).toBeLessThan(0.7);
  await vs.unfold('Advanced');
  const range = vs.panel.getByRole('textbox', { name: 'Numbers of groups (k)' });
  await range.fill('9-2');
  await press('Fit with these');
  await expect.poll(() => text('#status')).toMatch(/is "9-2"\. It must be .* previous fit/);

  await range.fill('2-3');
  await vs.chooseInPanel('Known groups', 'vehicle');
  await vs.chooseInPanel('Compare groups with', 'vehicle');
  await press('Fit with these');
  await expect.poll(() => vs.labels(FILE)).toMatchObject({ 2: 'bike', 3: 'van ▲ outlier' });
  await expect.poll(() => text('#equations')).toMatch(/Group van[^]*0 of 300 rows are misclassified/);
});

test('a saved fit labels another file, and gives a row with no response an expected one', async () => {
  await vs.unfold('Export');
  await exported('JSON report…', 'fit.json');
  await vs.chooseFromMenu(vs.explorerItem('next.csv'), 'Apply Saved CWM Fit');
  await vs.chooseFile('fit.json');
  await expect
    .poll(() => vs.labels('next.csv'))
    .toEqual({
      2: 'van',
      3: expect.stringMatching(/outlier|bad leverage/),
      4: expect.stringMatching(/^bike → expected 4\d/),
    });
  await expect.poll(() => text('#finding')).toMatch(/^Saved fit: 2 groups/);

  await vs.command('Apply Saved CWM Fit');
  await vs.chooseFile(FILE);
  await vs.notification('The report is damaged').waitFor();
});

test('a note points to the resistant fit, and its switch unmasks the rows', async () => {
  await vs.setSettings({
    'contaminatedCwm.k': '1',
    'contaminatedCwm.transform': 'none',
    'contaminatedCwm.degree': '1',
  });
  await vs.fit('masked.csv');
  await vs.unfold('Notes');
  await expect.poll(() => text('#notes')).toContain('Masking is possible');
  await vs.panel.getByRole('checkbox', { name: 'Use the resistant fit' }).click();
  await expect.poll(() => text('main')).toMatch(/✖\s*bad leverage[^]*This is the resistant fit/);
});

test('with several columns the axes can be chosen, and partial residuals are an option', async () => {
  await vs.setSettings({
    'contaminatedCwm.k': '1-3',
    'contaminatedCwm.missing': 'skip',
    'contaminatedCwm.slopes': 'all',
  });
  await vs.fit('wide.csv');
  await vs.unfold('Plot options');
  const description = () => vs.panel.locator('#lines canvas').getAttribute('aria-label');
  const other = /against y1/.test((await description())!) ? 'x2' : 'y1';
  await vs.chooseInPanel('Horizontal axis', other);
  await expect.poll(description).toContain(`against ${other}`);
  const pictures = [await picture('#lines')];
  await vs.panel.getByRole('checkbox', { name: 'partial residuals' }).click();
  pictures.push(await picture('#lines'));
  await press('Show all', '#lines');
  expect(new Set([...pictures, await picture('#lines')]).size).toBe(3);
  await vs.unfold('Rows left out');
  await expect.poll(() => text('#skipped')).toMatch(/203\s+"y1" is "x", which is not a number/);
});

async function unfoldEverything() {
  await vs.setSettings({ 'contaminatedCwm.k': '1-3', 'contaminatedCwm.missing': 'skip' });
  await vs.fit('wide.csv');
  await vs.unfold('Notes', 'Equations', 'Atypical rows', 'Outlier map', 'Rows left out', 'Compare models', 'Export');
  await vs.unfold('Columns and options', 'Advanced', 'Plot options');
}

test.each(THEMES)('axe finds nothing serious in $name, and the plots follow the theme', async (theme) => {
  await unfoldEverything();
  await vs.setTheme(THEMES.find((other) => other !== theme)!);
  const before = await picture('#lines');
  await vs.setTheme(theme);
  await expect.poll(() => picture('#lines')).not.toBe(before);
  const body = vs.panel.locator('body');
  await body.evaluate((_, source) => (0, eval)(source), axe.source);
  const violations = await body.evaluate(
    async () => (await (globalThis as unknown as { axe: typeof axe }).axe.run()).violations,
  );
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(
    serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
  ).toEqual([]);
});

test('any model can be chosen by keyboard from the whole table, which keeps its place', async () => {
  await vs.unfold('Compare models');
  await vs.panel.locator('#table button').first().focus();
  await vs.page.keyboard.press('Enter');
  await expect.poll(() => text('#table button[aria-pressed=true]:focus')).toContain('Gaussian, k = 1');
});

test('at 400 px nothing runs off the side', async () => {
  await unfoldEverything();
  await vs.page.setViewportSize({ width: 1130, height: 900 });
  const widths = () =>
    vs.panel.locator('html').evaluate((root) => ({ window: innerWidth, excess: root.scrollWidth - root.clientWidth }));
  await expect.poll(async () => (await widths()).window).toBeLessThanOrEqual(400);
  await expect.poll(async () => (await widths()).excess).toBe(0);
  const clipped = vs.panel.locator('#legend .scrolling, #equations .scrolling, #comparison .scrolling');
  expect(
    new Set(await clipped.evaluateAll((tables) => tables.map((each) => each.scrollWidth - each.clientWidth))),
  ).toEqual(new Set([0]));
});
