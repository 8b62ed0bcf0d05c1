// The `cwm` command that repeats a fit.
import {
  flagOf,
  OPTION_KEYS,
  SWITCH_KEYS,
  writeOption,
  type OptionKey,
  type Options,
} from '../../fitting/request/options';
import { columnsOf, DEFAULTS, withDefaults, type Request } from '../../fitting/request/request';
import { quotedFor, type Shell } from './shells';

/** Left unset, these are for `check` to settle. So they are given even when they have their usual values. */
const OPEN_KEYS: readonly OptionKey[] = ['k', 'covariates'];

export function fitCommand(path: string, request: Request, shell: Shell): string {
  const { subject, offset, known, knownLabels, compare } = request;
  const { responses, covariates, categorical, allowForLevels, allowFor } = columnsOf(request);
  const command = request.command ?? 'fit';
  const options = { ...request.options, ...withDefaults(request.options, DEFAULTS[command]) };
  const changed = OPTION_KEYS.flatMap((key) => {
    const [text, usual] = [options, DEFAULTS[command] as Options].map(({ [key]: value }) =>
      value === undefined ? undefined : writeOption(key, value),
    );
    return text === undefined ||
      (SWITCH_KEYS.includes(key) && text === 'false') ||
      (text === usual && !(command === 'check' && key in request.options && OPEN_KEYS.includes(key)))
      ? []
      : { key, text };
  });
  const quoted = (word: string): string => quotedFor(shell, word);
  const flag = (name: string, value: string): string =>
    value.startsWith('-') ? quoted(`--${name}=${value}`) : `--${name} ${quoted(value)}`;
  return [
    `cwm ${command} ${quoted(/^-./.test(path) ? `./${path}` : path)}`,
    ...responses.map((column) => flag('y', column)),
    ...covariates.map((column) => flag('x', column)),
    ...categorical.map((column) => flag('categorical', column)),
    ...allowForLevels.map((column) => flag('allow-for-levels', column)),
    ...allowFor.map((column) => flag('allow-for', column)),
    ...(subject ? [flag('subject', subject)] : []),
    ...(offset ? [flag('offset', offset)] : []),
    ...(known ? [flag('known', known)] : []),
    ...(knownLabels ? [flag('known-labels', knownLabels)] : []),
    ...(compare ? [flag('compare', compare)] : []),
    ...(request.checkAll ? ['--check-all'] : []),
    ...(command === 'check' && (responses.length === 0) !== (covariates.length === 0) ? ['--as-named'] : []),
    ...changed.map(({ key, text }) => (SWITCH_KEYS.includes(key) ? `--${flagOf(key)}` : flag(flagOf(key), text))),
  ].join(' ');
}
