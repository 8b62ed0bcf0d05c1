// Finds programs that are installed on this machine.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const MAC_CHROME = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

export function findOnPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => folder !== '');
  const endings = process.platform === 'win32' ? ['.exe', '.cmd'] : [''];
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find((path) => existsSync(path));
}

export function findChromium(): string | undefined {
  return [process.env.CHROMIUM ?? findOnPath('chromium', 'chromium-browser', 'google-chrome') ?? MAC_CHROME].find(
    (path) => existsSync(path),
  );
}
