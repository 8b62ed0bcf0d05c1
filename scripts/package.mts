// npm run package [-- --repository URL]. Writes the .vsix.
import { readFileSync, writeFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { createVSIX } from '@vscode/vsce';
import { extensionPage } from './extension-page.mts';

const { repository } = parseArgs({ options: { repository: { type: 'string' } } }).values;
if (repository !== undefined && !repository.startsWith('https://'))
  throw new Error('--repository takes the public address of the repository, starting with https://.');

writeFileSync('dist/readme.md', extensionPage(readFileSync('README.md', 'utf8'), repository));
await createVSIX({ dependencies: false, allowMissingRepository: true, readmePath: 'dist/readme.md' });
