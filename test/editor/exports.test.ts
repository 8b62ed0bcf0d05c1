// What only VS Code gives the panel: its dialogs, its clipboard and its themes.
import { existsSync, readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect, test } from 'vitest';
import { GAPPY } from '../support/scenarios';
import { useWorkbench } from './use-workbench';
import { SAMPLE, THEMES, type Workbench } from './workbench';

const FILE = 'deliveries.csv';
const files = { [FILE]: SAMPLE, 'next.csv': 'minutes;distance_km\n41,0;19\n60;19\n;9\n', 'gappy.csv': GAPPY };
let vs: Workbench;
useWorkbench({ files }, (workbench) => (vs = workbench));

const clipboard = () => vs.page.evaluate(() => navigator.clipboard.readText());

async function exported(button: string, name: string, between?: () => Promise<void>) {
  await vs.click(button, button === 'Save as PNG' ? '#lines' : '#export');
  await between?.();
  await vs.chooseFile(name);
  await expect.poll(() => existsSync(vs.path(name))).toBe(true);
  await vs.command('Notifications: Clear All');
  return readFileSync(vs.path(name));
}

test('all can be taken away, but never over the source, and a saved fit labels another file', async () => {
  await vs.fit(FILE);
  await vs.unfold('Export', 'Plot options');
  expect((await exported('Table with labels…', 'labelled.csv')).toString()).toMatch(
    /^1004,van,0\.6,28\.2,1,bad leverage,0\.\d+,/m,
  );
  expect((await exported('Table with fitted values…', 'fitted.csv')).toString()).toMatch(
    /^1004,van,.*,van,17\.\d+,10\.\d+,/m,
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
    formatVersion: 4,
    rowCount: 300,
  });
  expect((await exported('Save as PNG', 'plot.png')).toString('latin1', 1, 4)).toBe('PNG');

  await vs.click('Copy cwm command');
  await vs.notification('Copied').waitFor();
  expect(await clipboard()).toBe(
    'cwm check deliveries.csv --y minutes --x distance_km --check-all --slopes few --transform none',
  );

  await vs.command('Contaminated CWM: Export Table with Labels');
  await vs.chooseFile(FILE);
  await vs.quickInput.getByText(/already exists/).waitFor();
  await vs.page.keyboard.press('Enter');
  await vs.notification('never changed').waitFor();
  expect(readFileSync(vs.path(FILE), 'utf8')).toBe(SAMPLE);
  await vs.command('Notifications: Clear All');

  await vs.panel.locator('#models [data-key=contaminated-3]').click();
  await vs.panel.locator('#models [data-key=contaminated-3][aria-pressed=true]').waitFor();
  await vs.click('Copy cwm command');
  await expect.poll(clipboard).toContain(' --k 3 ');

  await vs.chooseFromMenu(vs.explorerItem('next.csv'), 'Apply Saved CWM Fit');
  await vs.chooseFile('fit.json');
  await expect
    .poll(() => vs.labels('next.csv'))
    .toEqual({
      2: 'van',
      3: expect.stringMatching(/outlier|bad leverage/),
      4: expect.stringMatching(/^bike → expected 4\d/),
    });
  await expect.poll(() => vs.text('#finding')).toMatch(/^Saved fit: 2 groups/);

  await vs.command('Apply Saved CWM Fit');
  await vs.chooseFile(FILE);
  await vs.notification('The report is damaged').waitFor();
});

test('axe finds nothing serious in any theme, and the plots follow the theme', async () => {
  await vs.setSettings({ 'contaminatedCwm.k': '1-3', 'contaminatedCwm.missing': 'skip' });
  await vs.fit('gappy.csv');
  await vs.unfoldEverything();
  for (const theme of THEMES) {
    const before = await vs.picture('#lines');
    await vs.setTheme(theme);
    await expect.poll(() => vs.picture('#lines')).not.toBe(before);
    const body = vs.panel.locator('body');
    await body.evaluate((_, source) => (0, eval)(source), axe.source);
    const violations = await body.evaluate(
      async () => (await (globalThis as unknown as { axe: typeof axe }).axe.run()).violations,
    );
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect(
      serious.flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`)),
    ).toEqual([]);
  }
});
