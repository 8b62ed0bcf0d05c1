// The library's requests.
import { NONE_ACCEPTED, readAccepted } from '../checking/accepted';
import type { CalledCorrect } from '../checking/called-correct';
import { InputError } from '../common/input-error';
import { listed, quote } from '../common/words';
import type { MissingCode } from '../fitting/request/grammars';
import {
  OPTION_KEYS,
  parseOptions,
  SCORING_KEYS,
  type FitOptions,
  type GapRule,
  type Options,
} from '../fitting/request/options';
import { columnsOf, USES, type ColumnChoice, type CommandName, type Request } from '../fitting/request/request';
import type { Transform } from '../model/data/transforms';
import type { ReadingOptions } from '../table/csv/dialect';
import type { JobControls } from '../worker/thread';
import { bytesOf } from './table-data';

export interface ScoreRequest extends ReadingOptions {
  /** Whether rows with gaps are used. By default `check` uses them, `fit` does not, and `score` follows its report. */
  readonly missing?: GapRule;
  /** The content of a `.cwm-accepted.json`, as text, bytes or an object. The values that it accepts are no findings. */
  readonly accepted?: string | Uint8Array | object;
  /** The table's path, as that file has it. Without it, the entries of every table apply. */
  readonly acceptedAs?: string;
  /** Cancels the work. The call then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

type Respelt = 'k' | 'covariates' | 'missingCodes' | 'transform' | 'missing';

/** The options are those of `cwm fit`, under the names of their settings. `check` chooses the columns that are not given. */
export interface FitRequest
  extends
    ScoreRequest,
    Partial<Omit<FitOptions, Respelt> & ColumnChoice>,
    Pick<Request, 'subject' | 'offset' | 'known' | 'knownLabels' | 'compare' | 'checkAll'> {
  /** For all columns, or by column. By default `check` chooses them, and `fit` takes none. */
  readonly transform?: 'auto' | 'none' | Readonly<Record<string, Transform>>;
  /** A number of groups, or a range to compare. By default 1 to 5. */
  readonly k?: number | FitOptions['k'];
  /** As `--covariates fixed`: for 0/1 and designed covariates. */
  readonly fixedCovariates?: boolean;
  /** As `--covariates shared`: the groups differ only in their lines. By default `check` compares that by itself. */
  readonly sharedCovariates?: boolean;
  /** The values that stand for "missing", in all columns or in one. By default they are guessed. */
  readonly missingCodes?: 'auto' | readonly (number | MissingCode)[];
  /** Called now and then with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

const COMMON_KEYS = ['accepted', 'acceptedAs', 'signal'];

const SINGLE_COLUMNS = ['subject', 'offset', 'known', 'knownLabels', 'compare'] as const;

const FIT_KEYS = [
  ...OPTION_KEYS.filter((key) => key !== 'covariates'),
  ...USES,
  ...SINGLE_COLUMNS,
  'checkAll',
  'fixedCovariates',
  'sharedCovariates',
  ...COMMON_KEYS,
  'onProgress',
];

export function requestOf(command: CommandName, request: FitRequest): Request {
  checkKeys(request, FIT_KEYS);
  const columns = columnsOf({ ...request, responses: request.responses ?? [], covariates: request.covariates ?? [] });
  const { subject, offset, known, knownLabels, compare, checkAll } = request;
  const options = parseOptions({ ...request, covariates: covariateModelOf(request) });
  for (const use of USES) checkNames(use, columns[use]);
  for (const key of SINGLE_COLUMNS) checkNames(key, [request[key] ?? '']);
  return { command, ...columns, subject, offset, known, knownLabels, compare, checkAll, options };
}

function covariateModelOf({ fixedCovariates, sharedCovariates }: FitRequest): Options['covariates'] {
  if (fixedCovariates && sharedCovariates)
    throw new InputError('Covariates cannot be both fixed and shared. Leave out fixedCovariates or sharedCovariates.');
  if (fixedCovariates === undefined && sharedCovariates === undefined) return undefined;
  return fixedCovariates ? 'fixed' : sharedCovariates ? 'shared' : 'random';
}

export function scoreOptionsOf(request: ScoreRequest): Options {
  checkKeys(request, [...SCORING_KEYS, ...COMMON_KEYS]);
  return parseOptions(request);
}

export function calledCorrectIn({ accepted, acceptedAs }: ScoreRequest): CalledCorrect {
  const text =
    typeof accepted === 'string' ? accepted : new TextDecoder().decode(bytesOf(accepted)) || JSON.stringify(accepted);
  const content = accepted === undefined ? NONE_ACCEPTED : readAccepted(text, 'The option "accepted"');
  const name = acceptedAs?.normalize();
  return { entries: content.accepted.filter(({ file }) => name === undefined || file.normalize() === name) };
}

export function controlsOf({ signal, onProgress }: FitRequest): JobControls {
  let reported = 0;
  // A fit that is repeated without its gross errors starts from 0 again.
  return { signal, onProgress: ({ share }) => onProgress?.((reported = Math.max(reported, share))) };
}

function checkKeys(request: object, keys: readonly string[]): void {
  const unknown = Object.keys(request).find((key) => !keys.includes(key));
  if (unknown !== undefined)
    throw new InputError(`There is no option ${quote(unknown)}. The options are ${listed(keys, keys.length)}.`);
}

function checkNames(option: string, names: unknown): void {
  if (!Array.isArray(names) || names.some((name) => typeof name !== 'string'))
    throw new InputError(
      `The option ${quote(option)} must name columns as text, as in responses: ['price'] or known: 'site'.`,
    );
}
