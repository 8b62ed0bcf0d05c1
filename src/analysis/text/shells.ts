// How each shell is told to take a word as it is.

export const SHELL_NAMES = {
  posix: 'a POSIX shell',
  fish: 'fish',
  powershell: 'PowerShell',
  cmd: 'Command Prompt',
} as const;
export type Shell = keyof typeof SHELL_NAMES;

const QUOTERS: Readonly<Record<Shell, (word: string) => string>> = {
  posix: (word) => `'${word.replaceAll("'", String.raw`'\''`)}'`,
  fish: (word) => `'${word.replace(/['\\]/g, '\\$&')}'`,
  // It takes typographic single quotes for quotes too.
  powershell: (word) => `'${word.replace(/['‘’‚‛]/g, '$&$&')}'`,
  // A % is expanded even inside quotes, and backslashes before a quote would escape it.
  cmd: (word) =>
    `"${word.replace(/(\\*)("|%|$)/g, (_, slashes: string, mark: string) => slashes + slashes + (mark === '%' ? '"^%"' : mark + mark))}"`,
};

/** `program` is the path of the user's default shell. */
export function shellAt(program: string): Shell {
  const name = /([^\\/]*?)(?:\.exe)?$/.exec(program.toLowerCase())?.[1] ?? '';
  if (/^(?:pwsh|powershell)/.test(name)) return 'powershell';
  return name === 'cmd' || name === 'fish' ? name : 'posix';
}

export function quotedFor(shell: Shell, word: string): string {
  const isPlain = shell === 'posix' || shell === 'fish' ? /^[\w.,/=-]+$/ : /^[a-z][\w-]*$/i;
  return isPlain.test(word) ? word : QUOTERS[shell](word);
}
