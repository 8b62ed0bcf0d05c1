import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { useWorkbench } from './use-workbench';
import { SAMPLE, type Workbench } from './workbench';

const FILE = 'deliveries.csv';
const scratch = scratchFolder();
const packagePath = scratch.path('grid.vsix');
let vs: Workbench;
beforeAll(() =>
  createVSIX({
    cwd: join(__dirname, 'grid'),
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  }),
);
useWorkbench({ files: { [FILE]: SAMPLE }, extensions: [packagePath] }, (workbench) => (vs = workbench));
afterAll(scratch.remove);

test('where a custom editor is the default, Enter, Enter still labels the text', async () => {
  // Once the menu has the command, the extensions are known.
  await vs.chooseFromMenu(vs.explorerItem(FILE), 'Fit Contaminated CWM');
  await vs.ticked('Responses');
  await vs.page.keyboard.press('Escape');
  await vs.command('View: Close All Editors');
  await vs.explorerItem(FILE).dblclick();
  await vs.panel.getByText('A grid').waitFor();
  await vs.chooseFromMenu(vs.explorerItem(FILE), 'Fit Contaminated CWM');
  await vs.acceptPicks();
  await expect.poll(async () => (await vs.labels(FILE))[3]).toBe('van ▲ outlier');
});
