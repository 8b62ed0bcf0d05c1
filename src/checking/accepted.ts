// The values that people have called correct, as a file that a team can share. Its form is a promise to users.
import * as v from 'valibot';
import { groupBy } from '../common/arrays';
import { InputError } from '../common/input-error';
import { printable, quote } from '../common/words';
import type { Finding, Check } from './findings';
import { withoutAccepted } from './fixes';

export const ACCEPTED_FILE = '.cwm-accepted.json';

export const WHAT_IT_SHOWS = `${ACCEPTED_FILE} shows the accepted values, and the names or a few other cells of their rows, to whoever can read it.`;

const VERSION = 1;

/** By column. Valibot's own record would drop a column that is called "constructor". */
const CELLS = v.custom<Cells>(
  (cells) =>
    typeof cells === 'object' &&
    cells !== null &&
    !Array.isArray(cells) &&
    Object.values(cells).every((text) => typeof text === 'string'),
);

/** Fields that it does not know are kept. */
const CONTENT = v.looseObject({
  version: v.literal(VERSION),
  accepted: v.array(v.looseObject({ file: v.string(), row: CELLS, values: CELLS })),
});

type Cells = Readonly<Record<string, string>>;

export interface Acceptance {
  /** The table's path from the folder of the file, with forward slashes. */
  readonly file: string;
  /** The cells by which the row is known, and those that are correct. A repeated row has none of the second. */
  readonly row: Cells;
  readonly values: Cells;
}

export interface AcceptedValues {
  readonly version: number;
  readonly accepted: readonly Acceptance[];
}

export const NONE_ACCEPTED: AcceptedValues = { version: VERSION, accepted: [] };

/** `name` is how a message calls the file. */
export function readAccepted(text: string, name: string): AcceptedValues {
  const damaged = (cause: string): InputError =>
    new InputError(
      `${printable(name)} is damaged: ${cause}. It was left as it is. Mend it, or restore an earlier version.`,
    );
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    throw damaged(/^<{7} /m.test(text) ? 'it has the marks of a merge conflict' : 'it is not valid JSON');
  }
  if (v.is(v.object({ version: v.number() }), json) && json.version > VERSION)
    throw new InputError(
      `${printable(name)} has version ${json.version}, which is newer than the ${VERSION} that this version reads. Update Contaminated CWM.`,
    );
  const result = v.safeParse(CONTENT, json, { abortEarly: true });
  if (!result.success) throw damaged(`${quote(v.getDotPath(result.issues[0]) ?? 'version')} is missing or invalid`);
  return result.output;
}

/** With these entries added. Each has a line of its own, and they are sorted, so that a diff shows just what changed. */
export function acceptedText({ accepted, ...head }: AcceptedValues, added: readonly Acceptance[]): string {
  const entries = [...accepted, ...added].map(({ file, row, values, ...rest }) =>
    JSON.stringify({ file, row, values, ...rest }),
  );
  const lines = [...new Set(entries)].sort().map((entry) => `\n    ${entry}`);
  return `${JSON.stringify(head, undefined, 2).slice(0, -'\n}'.length)},\n  "accepted": [${lines.join()}\n  ]\n}\n`;
}

export function acceptanceOf(file: string, { row, cells }: Finding): Acceptance {
  const cellsOf = (columns: readonly string[]): Cells =>
    Object.fromEntries(row.cells.filter(([column]) => columns.includes(column)));
  return { file, row: cellsOf(row.knownBy), values: cellsOf(cells.map(({ column }) => column)) };
}

/** An entry holds for as long as some row has all its cells, wherever that row has moved. */
export function acceptedBy(entries: readonly Acceptance[]): (finding: Finding) => boolean {
  const keysOf = (values: Cells): string[] =>
    Object.entries(values).map(([column, text]) => JSON.stringify([column, plain(text)]));
  const keyed = entries.flatMap((entry) =>
    (Object.keys(entry.values).length > 0 ? keysOf(entry.values) : ['']).map((key) => ({ key, entry })),
  );
  const byValue = groupBy(keyed, ({ key }) => key);
  return (finding) => {
    if (byValue.size === 0) return false;
    const [written, column] = [new Map(finding.row.cells), finding.cells.at(0)?.column];
    const holds = (cells: Cells): boolean =>
      Object.entries(cells).every(
        ([name, text]) => written.has(name) && plain(written.get(name) ?? '') === plain(text),
      );
    const key = column === undefined ? '' : keysOf({ [column]: written.get(column) ?? '' })[0];
    return byValue.get(key)?.some(({ entry }) => holds(entry.row) && holds(entry.values)) ?? false;
  };
}

/** The check without the findings that a test accepts. */
export function withoutAcceptedValues(check: Check, isAccepted: (finding: Finding) => boolean): Check {
  const rows = [...groupBy(check.findings, ({ line }) => line).values()];
  const findings = rows
    .flatMap((own) => withoutAccepted(own, isAccepted))
    .sort((one, other) => other.score - one.score);
  const acceptedCount = check.findings.length - findings.length;
  return acceptedCount === 0 ? check : { ...check, findings, acceptedCount };
}

/** A spreadsheet that sorts a table also writes 1.50 as 1.5. */
function plain(text: string): string {
  return text.replace(/^(-?\d+)(?:\.0+|(\.\d*[1-9])0+)$/, '$1$2');
}
