import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { useWorkbench } from './use-workbench';
import { SAMPLE, type Workbench } from './workbench';

const FILE = 'deliveries.csv';

describe.each([
  { host: 'the newest VS Code', release: 'newest' },
  { host: 'the oldest VS Code', release: 'oldest' },
  { host: 'the web worker host', release: 'newest', inBrowser: true },
] as const)('in $host', ({ host, ...serving }) => {
  let vs: Workbench;
  useWorkbench({ ...serving, files: { [FILE]: SAMPLE } }, (workbench) => (vs = workbench));

  test(`right-click, Enter, Enter labels the rows, another k changes them, and F7 leads to a fix (${host})`, async () => {
    await vs.open(FILE);
    await vs.chooseFromMenu(vs.editor(FILE).locator('.view-lines'), 'Fit Contaminated CWM');
    expect(await vs.ticked('Responses')).toEqual(['minutes']);
    expect(await vs.quickInput.innerText()).toMatch(
      /the last measurement[^]*identifier: 1001[^]*measurement: 10\.4 +· +20\.2/,
    );
    await vs.page.keyboard.press('Enter');
    expect(await vs.ticked('Covariates')).toEqual(['distance_km']);
    await vs.page.keyboard.press('Enter');

    await expect
      .poll(() => vs.labels(FILE))
      .toMatchObject({
        2: 'bike',
        3: 'van ▲ outlier',
        5: 'van ✖ bad leverage',
        9: expect.stringMatching(/^⚠ minutes: expected [\d.]+ · van ▲ outlier$/),
        21: 'bike ◆ good leverage',
      });
    const lefts = (await vs.labelBoxes(FILE)).map(({ left }) => left);
    expect(Math.max(...lefts) - Math.min(...lefts)).toBeLessThan(2);

    const cells = vs.panel.locator('#models button');
    await expect.poll(() => cells.locator('canvas').count()).toBeGreaterThan(3);
    await vs.panel.getByRole('button', { name: /^k = 2, contaminated: the best BIC/ }).waitFor();
    await vs.unfold('Equations');
    await expect
      .poll(() => vs.panel.locator('.equation').allInnerTexts())
      .toEqual([expect.stringMatching(/^minutes = 16\.7\d \+ 1\.26\d × distance_km$/), expect.any(String)]);

    const plot = () => vs.panel.locator('#lines canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
    const before = await plot();
    await vs.panel.locator('header').scrollIntoViewIfNeeded();
    const table = await vs.panel.locator('#models').boundingBox();
    await vs.panel.getByRole('button', { name: 'k = 1' }).click();
    await expect.poll(async () => (await vs.labels(FILE))[2]).toBeUndefined();
    await expect.poll(() => vs.panel.locator('.equation').count()).toBe(1);
    expect(await plot()).not.toBe(before);
    expect(await vs.panel.locator('#models').boundingBox()).toEqual(table);
    expect(await vs.statusItem.innerText()).toContain('1 group');

    expect(readFileSync(vs.path(FILE), 'utf8')).toBe(SAMPLE);
    expect(await vs.page.locator('.tab.dirty').count()).toBe(0);

    await vs.panel.getByRole('button', { name: /^k = 2/ }).click();
    await expect.poll(() => vs.statusItem.innerText()).toContain('2 groups');
    await vs.command('Contaminated CWM: Export Report as One Page');
    await vs.chooseFile('result.html');
    await vs.notification('Saved').waitFor();
    expect(readFileSync(vs.path('result.html'), 'utf8')).toContain('It may be 39.2 with its decimal point moved.');

    await vs.goToLine(FILE, 1);
    await vs.page.keyboard.press('F7');
    await expect.poll(() => vs.selection()).toMatch(/^Ln 9, .*4 selected/);
    await vs.quickFix('39.2');
    await expect.poll(() => vs.editor(FILE).innerText()).toContain('1008,van,17.3,39.2');
  });
});
