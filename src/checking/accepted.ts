// The values that people have called correct, as a file that a team can share. Its form is a promise to users.
import * as v from 'valibot';
import { InputError } from '../common/input-error';
import { printable, quote } from '../common/words';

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

export const ACCEPTED_ROW = {
  row: CELLS,
  values: CELLS,
  copy: v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))),
  mayDiffer: v.optional(v.array(v.string())),
};

/** Fields that it does not know are kept. */
const CONTENT = v.looseObject({
  version: v.literal(VERSION),
  accepted: v.array(v.looseObject({ file: v.string(), ...ACCEPTED_ROW })),
});

export type Cells = Readonly<Record<string, string>>;

export interface AcceptedRow {
  /** The cells by which the row is known, and those that are correct. A finding on a whole row has none of the second. */
  readonly row: Cells;
  readonly values: Cells;
  /** Which of the rows with these cells is meant, counting from 1. An entry without it covers them all. */
  readonly copy?: number;
  /** The row is still known when any one of these cells has been corrected, because no other row differed in that alone. */
  readonly mayDiffer?: readonly string[];
}

export interface Acceptance extends AcceptedRow {
  /** The table's path from the folder of the file, with forward slashes. */
  readonly file: string;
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
