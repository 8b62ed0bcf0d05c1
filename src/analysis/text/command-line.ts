// The `cwm` command that repeats a fit.
import {
  flagOf,
  OPTION_KEYS,
  SWITCH_KEYS,
  writeOption,
  type OptionKey,
  type Options,
} from '../../fitting/request/options';
import { DEFAULTS, withDefaults, type Request } from '../../fitting/request/request';
import { quotedFor, type Shell } from './shells';

/** Left unset, these are for `check` to settle. So they are given even when they have their usual values. */
const OPEN_KEYS: readonly OptionKey[] = ['k', 'covariates'];

/** Each field of a request that names columns, with its flag. */
export const COLUMN_FLAGS = [
  ['responses', 'y'],
  ['covariates', 'x'],
  ['categorical', 'categorical'],
  ['allowForLevels', 'allow-for-levels'],
  ['allowFor', 'allow-for'],
  ['subject', 'subject'],
  ['offset', 'offset'],
  ['known', 'known'],
  ['knownLabels', 'known-labels'],
  ['compare', 'compare'],
] as const;

export function fitCommand(path: string, request: Request, shell: Shell): string {
  const { responses, covariates } = request;
  const command = request.command ?? 'fit';
  const options = { ...request.options, ...withDefaults(request.options, DEFAULTS[command]) };
  const quoted = (word: string): string => quotedFor(shell, word);
  const flag = (name: string, value: string): string =>
    value.startsWith('-') ? quoted(`--${name}=${value}`) : `--${name} ${quoted(value)}`;
  const changed = OPTION_KEYS.flatMap((key) => {
    const [text, usual] = [options, DEFAULTS[command] as Options].map(({ [key]: value }) =>
      value === undefined ? undefined : writeOption(key, value),
    );
    const isOpen = command === 'check' && key in request.options && OPEN_KEYS.includes(key);
    if (text === undefined || (text === usual && !isOpen)) return [];
    if (SWITCH_KEYS.includes(key)) return text === 'false' ? [] : `--${flagOf(key)}`;
    return flag(flagOf(key), text);
  });
  return [
    `cwm ${command} ${quoted(/^-./.test(path) ? `./${path}` : path)}`,
    ...COLUMN_FLAGS.flatMap(([field, name]) => [request[field] || []].flat().map((column) => flag(name, column))),
    ...(request.checkAll ? ['--check-all'] : []),
    ...(command === 'check' && (responses.length === 0) !== (covariates.length === 0) ? ['--as-named'] : []),
    ...changed,
  ].join(' ');
}
