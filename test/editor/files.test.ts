// Files of every sort, all in Restricted Mode.
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { draw, TWO_LINES } from '../support/scenarios';
import { useWorkbench } from './use-workbench';
import { SAMPLE, type Workbench } from './workbench';

const MARKUP = '<img src=x onerror=alert(1)> [a](command:x)';
const european = SAMPLE.replaceAll(',', ';')
  .replaceAll('.', ',')
  .replace('1001;bike', '1001;"cargo\nbike; new"')
  .replace('18,0;40,0', '18,0;n/a');
const files = {
  // Filled by the test that needs it. A window that has just opened may not notice a new file.
  'large.csv': '',
  'european.csv': `Livraisons 2024\n${european}`,
  'latin.csv': iconv.encode(SAMPLE.replace('minutes', 'durée €'), 'windows-1252'),
  'markup.csv': SAMPLE.replace('minutes', MARKUP).replace('distance_km', '$(zap) **b**'),
  'constant.csv': `[a](command:x),y\n${'7,1\n7,2\n7,4\n'.repeat(5)}`,
  'workbook.csv': Buffer.from('PK\u0003\u0004\u0014\0\0\0\0\0\0\0'),
};
let vs: Workbench;
useWorkbench({ files, untrusted: true }, (workbench) => (vs = workbench));

test('semicolons, fields of several lines and Windows-1252 get each label on its line, and a workbook a remedy', async () => {
  await vs.open('european.csv');
  await expect
    .poll(async () => (await vs.offered()).sort())
    .toEqual(['Check Tables in Folder', 'Fit Contaminated CWM', 'Open Sample']);
  await vs.page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
  await vs.fit('european.csv');
  await expect
    .poll(async () => Object.entries(await vs.labels('european.csv')).slice(0, 4))
    .toEqual([
      ['3', 'bike'],
      ['5', 'van ▲ outlier'],
      ['6', expect.stringMatching(/^van → expected \d+ \(\d+ to \d+\)$/)],
      ['7', expect.stringMatching(/^⚠ distance_km: expected [\d,]+ · van ✖ bad leverage$/)],
    ]);

  await vs.fit('latin.csv');
  expect(await vs.panel.locator('header').innerText()).toContain('durée € on distance_km');
  await expect.poll(async () => (await vs.labels('latin.csv'))[3]).toBe('van ▲ outlier');

  await vs.chooseFromMenu(vs.explorerItem('workbook.csv'), 'Fit Contaminated CWM');
  expect(await vs.notification('binary').innerText()).toMatch(/\.xlsx/);
});

test('markup in a name stays text in the panel, the hover and messages', async () => {
  await vs.fit('markup.csv');
  await vs.unfold('Equations');
  await expect.poll(() => vs.panel.locator('.equation').first().innerText()).toContain(`${MARKUP} = `);
  expect(await vs.panel.locator('img, a').count()).toBe(0);
  await vs.goToLine('markup.csv', 1);
  const hover = await vs.hoverOver('markup.csv', '1004,');
  expect(await hover.innerText()).toMatch(/<img src=x onerror=alert\(1\)> \[a\]\(comm[^]*\$\(zap\) \*\*b\*\* is 0\.6/);
  expect(await hover.locator('img, a, .codicon').count()).toBe(0);

  await vs.chooseFromMenu(vs.explorerItem('constant.csv'), 'Fit Contaminated CWM');
  await vs.quickInput.locator('.quick-input-title', { hasText: 'Responses' }).waitFor();
  await vs.page.keyboard.press('Enter');
  await vs.ticked('Columns to group by');
  await vs.quickInput.locator('.label-name', { hasText: 'command:x' }).click();
  await vs.quickInput.getByRole('button', { name: 'OK' }).click();
  const message = vs.notification('is 7 in every row').locator('.notification-list-item-message');
  await message.waitFor();
  expect(await message.locator('a').count()).toBe(0);
});

test('text that is in no file is fitted, and so is the sample, which the walkthrough opens', async () => {
  await vs.command('File: New Untitled Text File');
  await vs.page.locator('.monaco-editor[data-uri^="untitled"]').click();
  await vs.page.evaluate((csv) => navigator.clipboard.writeText(csv), draw(TWO_LINES, 80, 2).csv);
  await vs.page.keyboard.press('Control+V');
  await vs.page.locator('.statusbar-item', { hasText: 'Ln 82,' }).waitFor();
  await vs.command('Fit Contaminated CWM');
  await vs.acceptPicks();
  await expect.poll(() => vs.statusItem.innerText()).toContain('2 groups');
  await vs.command('View: Revert and Close Editor');
  await vs.page.getByRole('tab', { name: /^CWM/ }).waitFor({ state: 'detached' });
  await vs.command('File: New Untitled Text File');
  await vs.page.getByRole('tab', { name: /^Untitled-1/ }).waitFor();
  expect(await vs.statusItem.count()).toBe(0);

  await vs.command('Welcome: Open Walkthrough');
  await vs.quickInput.locator('.monaco-list-row', { hasText: 'Get Started with Contaminated CWM' }).click();
  await vs.page.getByRole('button', { name: 'Open Sample', exact: true }).click();
  await vs.editor('deliveries.csv').waitFor();
  await vs.page.getByText('Find its groups', { exact: true }).click();
  await vs.page
    .locator('.getting-started-step')
    .getByRole('button', { name: 'Fit Contaminated CWM', exact: true })
    .click();
  await vs.acceptPicks();
  await expect.poll(async () => (await vs.labels('deliveries.csv'))[3]).toBe('van ▲ outlier');
});

test('a file above 50 MB gets the panel and the exports, and a word on its labels', async () => {
  const { csv } = draw(TWO_LINES, 20_000, 1);
  writeFileSync(vs.path('large.csv'), csv.replace(/[ab]$/gm, 'x'.repeat(2700)));

  await vs.explorerItem('large.csv').dblclick();
  // This notice takes the focus when it appears, which would close the palette.
  await vs.page.getByRole('button', { name: 'Open Anyway' }).waitFor();
  await vs.command('Fit Contaminated CWM');
  await vs.acceptPicks();
  await expect
    .poll(() => vs.panel.locator('main').innerText(), { timeout: 120_000 })
    .toMatch(/above 50 MB[^]*2 groups[^]*Thinned to/);

  await vs.panel.locator('#models[aria-busy=false]').waitFor({ timeout: 120_000 });
  await vs.command('Contaminated CWM: Export Table with Labels');
  await vs.chooseFile('large-out.csv');
  await expect.poll(() => existsSync(vs.path('large-out.csv'))).toBe(true);
  expect(readFileSync(vs.path('large-out.csv'), 'latin1').trimEnd().split('\n').at(20_000)).toMatch(/x,[12],typical,/);

  appendFileSync(vs.path('large.csv'), '1,2,a\n');
  await expect.poll(() => vs.panel.locator('#status').innerText()).toContain('out of date');
});
