// Opens the extension on a copy of the sample: in VS Code if it is on the PATH, and else in a browser.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findOnPath } from './programs.mts';
import { CACHE } from './workbench/install.mts';
import { addressOf, serve } from './workbench/serve.mts';

const SAMPLE = 'deliveries.csv';
const ADVICE = `Right-click in ${SAMPLE}, choose "Fit Contaminated CWM", and press Enter twice.`;

const folder = join(CACHE, 'sample');
cpSync('media/sample', folder, { recursive: true, force: false });

const code = findOnPath('code');
if (code) {
  const args = ['--new-window', `--extensionDevelopmentPath=${process.cwd()}`, folder, join(folder, SAMPLE)];
  // On Windows it is a batch file, which only a shell can run.
  if (process.platform === 'win32')
    execFileSync(
      'code',
      args.map((arg) => `"${arg}"`),
      { stdio: 'inherit', shell: true },
    );
  else execFileSync(code, args, { stdio: 'inherit' });
  console.log(ADVICE);
} else {
  const profile = mkdtempSync(join(tmpdir(), 'cwm-profile-'));
  const password = randomBytes(12).toString('base64url');
  const server = await serve({ release: 'newest', profile, password });
  process.on('exit', () => rmSync(profile, { recursive: true, force: true, maxRetries: 3 }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
  console.log(
    `\nOpen      ${addressOf(server, folder, SAMPLE)}\nPassword  ${password}\n\n${ADVICE} Ctrl+C stops the server.`,
  );
}
