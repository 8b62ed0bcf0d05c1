// The `cwm` command that repeats a fit.
import { changedOptions, flagOf, SWITCH_KEYS } from '../setup/options';
import type { Request } from '../setup/request';

export type Shell = 'posix' | 'powershell';

export function fitCommand(
  path: string,
  { responses, covariates, known, compare, options }: Request,
  shell: Shell,
): string {
  const quoted = (word: string): string => {
    if (/^[\w./=-]+$/.test(word) && (shell === 'posix' || /^[a-z][\w-]*$/i.test(word))) return word;
    // PowerShell takes typographic single quotes for quotes too.
    return `'${shell === 'posix' ? word.replaceAll("'", String.raw`'\''`) : word.replace(/['‘’‚‛]/g, '$&$&')}'`;
  };
  const flag = (name: string, value: string): string =>
    value.startsWith('-') ? quoted(`--${name}=${value}`) : `--${name} ${quoted(value)}`;
  return [
    `cwm fit ${quoted(path.startsWith('-') ? `./${path}` : path)}`,
    ...responses.map((column) => flag('y', column)),
    ...covariates.map((column) => flag('x', column)),
    ...(known ? [flag('known', known)] : []),
    ...(compare ? [flag('compare', compare)] : []),
    ...changedOptions(options).map(([key, text]) =>
      SWITCH_KEYS.includes(key) ? `--${flagOf(key)}` : flag(flagOf(key), text),
    ),
  ].join(' ');
}
