// The command line's flags.
import { parseArgs } from 'node:util';
import { HARMFUL_LABELS } from '../analysis/report/report';
import { COLUMN_FLAGS } from '../analysis/text/command-line';
import { InputError } from '../common/input-error';
import { quote } from '../common/words';
import {
  flagOf,
  OPTION_KEYS,
  parseOptions,
  SCORING_KEYS,
  SWITCH_KEYS,
  type OptionKey,
  type Options,
} from '../fitting/request/options';
import type { Request } from '../fitting/request/request';
import { LABELS, type Label } from '../model/labels/labels';

const FILE_FLAGS = ['output', 'cleaned', 'suspects', 'fixed', 'report', 'html'] as const;
export type FileFlag = (typeof FILE_FLAGS)[number];

const COMMAND_WORDS = ['check', 'fit', 'score'] as const;
export type CommandWord = (typeof COMMAND_WORDS)[number];

export interface Outputs {
  readonly json: boolean;
  readonly files: ReadonlyMap<FileFlag, string>;
  readonly dropped: readonly Label[];
  readonly hasDetails: boolean;
  readonly force: boolean;
  readonly failsOnSuspects: boolean;
  readonly acceptsAll: boolean;
  readonly sarif?: string;
  /** The `files` and the `sarif` one. */
  readonly targets: readonly string[];
}

interface Run {
  readonly file: string;
  readonly outputs: Outputs;
}

interface Fitting {
  readonly request: Request;
  readonly workers?: number;
}

export type Command =
  | { readonly kind: 'help'; readonly topic?: CommandWord }
  | { readonly kind: 'version' }
  | (Run & Fitting & { readonly kind: 'analyse' })
  | (Omit<Run, 'file'> &
      Fitting & {
        readonly kind: 'check many';
        readonly places: readonly string[];
        readonly excluded: readonly string[];
      })
  | (Run & { readonly kind: 'score'; readonly savedFit: string; readonly reading: Options });

const SWITCHES = [
  'help',
  'version',
  'json',
  'force',
  'details',
  'fail-on-suspects',
  'accept-all',
  'check-all',
  'as-named',
  ...SWITCH_KEYS.map(flagOf),
];
const COMMON_FLAGS = [...FILE_FLAGS, 'json', 'force', 'details', 'drop', 'fail-on-suspects', 'accept-all', 'sarif'];
const FITTING_FLAGS = ['covariance', 'check-all', 'as-named', 'workers', 'exclude'];
const FLAGS = {
  fit: [...COMMON_FLAGS, ...COLUMN_FLAGS.map(([, flag]) => flag), ...OPTION_KEYS.map(flagOf), ...FITTING_FLAGS],
  score: [...COMMON_FLAGS, ...SCORING_KEYS.map(flagOf)],
};
const MOST_WORKERS = 64;
const SEE_HELP = 'See "cwm --help".';

type Flags = ReadonlyMap<string, readonly string[]>;

export function parseCommand(args: readonly string[], isFolder: (path: string) => boolean = () => false): Command {
  const { flags, positionals } = tokenise(args);
  const [kind = '', ...files] = positionals;
  if (flags.has('help') || flags.has('h') || kind === 'help')
    return { kind: 'help', topic: COMMAND_WORDS.find((word) => word === (kind === 'help' ? files[0] : kind)) };
  if (flags.has('version')) return { kind: 'version' };
  if (kind !== 'fit' && kind !== 'check' && kind !== 'score')
    throw new InputError(
      `${kind ? `${quote(kind)} is not a command` : 'No command is given'}. Use "cwm check", "cwm fit" or "cwm score". ${SEE_HELP}`,
    );
  const unknown = [...flags.keys()].find((flag) => !FLAGS[kind === 'score' ? kind : 'fit'].includes(flag));
  if (unknown !== undefined)
    throw new InputError(`"cwm ${kind}" has no option ${quote(`--${unknown}`)}. See "cwm ${kind} --help".`);

  const outputs = outputsOf(flags);
  if (kind === 'score') {
    if (files.length !== 2 || (files[1].endsWith('.json') && !files[0].endsWith('.json')))
      throw new InputError('"cwm score" takes a saved report and then a file: cwm score REPORT.json FILE.');
    return { kind, savedFit: files[0], file: files[1], reading: optionsOf(flags), outputs };
  }
  const excluded = flags.get('exclude') ?? [];
  if (kind === 'fit' && excluded.length > 0)
    throw new InputError('--exclude says which tables "cwm check" passes over, and "cwm fit" takes one. Leave it out.');
  const isMany =
    kind === 'check' && files.length > 0 && (files.length > 1 || files.some(isFolder) || excluded.length > 0);
  if (files.length !== 1 && !isMany)
    throw new InputError(
      `"cwm ${kind}" takes one file: cwm ${kind} FILE --y COLUMN --x COLUMN. Give --x once for each covariate, and quote names with spaces.`,
    );
  const request: Request = {
    command: kind,
    responses: flags.get('y') ?? [],
    covariates: flags.get('x') ?? [],
    categorical: flags.get('categorical'),
    allowFor: flags.get('allow-for'),
    allowForLevels: flags.get('allow-for-levels'),
    subject: last(flags, 'subject'),
    offset: last(flags, 'offset'),
    known: last(flags, 'known'),
    knownLabels: last(flags, 'known-labels'),
    compare: last(flags, 'compare'),
    checkAll: flags.has('check-all') || undefined,
    isComplete: flags.has('as-named') || undefined,
    options: optionsOf(flags),
  };
  const fitting = { request, workers: workersOf(flags), outputs };
  if (!isMany) return { kind: 'analyse', file: files[0], ...fitting };

  const [single] = outputs.files.keys();
  if (outputs.files.size > 0)
    throw new InputError(`--${single} saves the result of one file. Name one file, or use --json or --sarif for many.`);
  if (files.includes('-'))
    throw new InputError('Standard input cannot be checked together with files. Check it alone.');
  return { kind: 'check many', places: files, excluded, ...fitting };
}

function tokenise(args: readonly string[]): { flags: Flags; positionals: string[] } {
  const valued = FLAGS.fit.filter((flag) => !SWITCHES.includes(flag));
  const options = Object.fromEntries(valued.map((flag) => [flag, { type: 'string' as const }]));
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const flags = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const lacksValue = !token.value || (!token.inlineValue && token.value.startsWith('--'));
    if (valued.includes(token.name) && lacksValue)
      throw new InputError(`--${token.name} needs a value. See "cwm check --help".`);
    if (SWITCHES.includes(token.name) && token.value !== undefined)
      throw new InputError(`--${token.name} takes no value. Give it alone, or leave it out.`);
    flags.set(token.name, [...(flags.get(token.name) ?? []), token.value ?? 'true']);
  }
  return { flags, positionals };
}

function last(flags: Flags, name: string): string | undefined {
  return flags.get(name)?.at(-1);
}

function optionsOf(flags: Flags): Options {
  const textOf = (key: OptionKey): string | undefined =>
    key === 'transform'
      ? flags.get(key)?.join()
      : (last(flags, flagOf(key)) ?? (key.endsWith('Covariance') ? last(flags, 'covariance') : undefined));
  return parseOptions(Object.fromEntries(OPTION_KEYS.map((key) => [key, textOf(key)])));
}

function workersOf(flags: Flags): number | undefined {
  const text = last(flags, 'workers');
  if (text === undefined) return undefined;
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MOST_WORKERS) return Number(text);
  throw new InputError(`--workers is ${quote(text)}. It must be a whole number from 1 to ${MOST_WORKERS}.`);
}

function outputsOf(flags: Flags): Outputs {
  if (flags.has('drop') && !flags.has('cleaned'))
    throw new InputError('--drop says which rows --cleaned leaves out. Add --cleaned FILE.');
  if (flags.has('details') && !flags.has('output'))
    throw new InputError('--details adds columns to the table that --output saves. Add --output FILE.');
  const dropped = flags
    .get('drop')
    ?.flatMap((list) => list.split(','))
    .map((name) => {
      const label = LABELS.slice(1).find((each) => each === name.trim().toLowerCase().replace('-', ' '));
      if (!label)
        throw new InputError(`--drop has ${quote(name)}. The kinds are outlier, good-leverage and bad-leverage.`);
      return label;
    });
  return {
    json: flags.has('json'),
    files: new Map(FILE_FLAGS.filter((name) => flags.has(name)).map((name) => [name, last(flags, name) ?? ''])),
    dropped: dropped ?? HARMFUL_LABELS,
    hasDetails: flags.has('details'),
    force: flags.has('force'),
    failsOnSuspects: flags.has('fail-on-suspects'),
    acceptsAll: flags.has('accept-all'),
    sarif: last(flags, 'sarif'),
    targets: [...FILE_FLAGS, 'sarif'].flatMap((name) => last(flags, name) ?? []),
  };
}
