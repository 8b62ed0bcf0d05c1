// Findings in SARIF 2.1.0, the form that code review reads, with all that GitHub's code scanning requires or uses.
import { type Finding, messageOf } from '../../checking/findings';
import { WITNESSES } from '../../checking/witnesses/list';
import { sum } from '../../common/arrays';
import { fingerprintOf } from '../../common/fingerprint';
import { capitalised, counted, wholeNumber } from '../../common/words';
import { pointAt } from '../../table/csv/places';

/** What became of one table. Its `uri` is relative to the folder in which the command ran, if it lies there. */
export type Reviewed = { readonly uri: string } & (
  | { readonly count: number; readonly worst: readonly { readonly score: number; readonly result: object }[] }
  | { readonly failure: string }
);

/** GitHub keeps this many results of a run, and refuses a file that has five times as many. */
const MOST_RESULTS = 5000;

const HELP =
  'Compare the cell with its source. If it is wrong, correct it. If it is right, run "cwm check --accept-all" on the table, or choose "This value is correct" in the editor, and commit .cwm-accepted.json.';

/** `findings` have the worst first. */
export function reviewed(uri: string, findings: readonly Finding[]): Reviewed {
  const copies = new Map<string, number>();
  const worst = findings.slice(0, MOST_RESULTS).map((finding) => {
    const { witness, name, key, score, cells, row } = finding;
    // It goes by the row's own cells, so an alert stays with its row when the table is sorted.
    const hash = fingerprintOf(JSON.stringify([cells.at(0)?.column, row.cells])).replace(':', '-');
    const copy = (copies.get(hash) ?? 0) + 1;
    copies.set(hash, copy);
    const result = {
      ruleId: ruleOf(witness),
      level: 'warning',
      message: messageFor(`${name ? `${name}: ` : ''}${messageOf(finding)}`),
      locations: [{ physicalLocation: { artifactLocation: { uri }, region: regionOf(finding) } }],
      partialFingerprints: { primaryLocationLineHash: `${hash}:${copy}`, 'cell/v1': key },
    };
    return { score, result };
  });
  return { uri, count: findings.length, worst };
}

export function sarifText(tables: readonly Reviewed[], version: string): string {
  const rules = WITNESSES.map(({ name, description }) => ({
    id: ruleOf(name),
    shortDescription: { text: capitalised(description) },
    fullDescription: {
      text: `Looks for ${description}, going by what is usual in the table itself. A result is worth checking, and not known to be wrong.`,
    },
    help: { text: HELP },
  }));
  const unread = tables.filter((table) => 'failure' in table);
  const failures = unread.map(({ uri, failure }) => ({
    level: 'error',
    message: messageFor(failure),
    locations: [{ physicalLocation: { artifactLocation: { uri } } }],
  }));
  const checked = tables.filter((table) => 'worst' in table);
  const all = checked.flatMap(({ worst }) => worst);
  const kept = new Set(all.toSorted((one, other) => other.score - one.score).slice(0, MOST_RESULTS));
  const total = sum(checked.map(({ count }) => count));
  const capped = {
    level: 'warning',
    message: { text: `These are the worst ${wholeNumber(kept.size)} of ${counted(total, 'finding')}.` },
  };
  const notifications = [...failures, ...(total > kept.size ? [capped] : [])];
  const run = {
    tool: { driver: { name: 'cwm', version, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: notifications }],
    columnKind: 'utf16CodeUnits',
    results: all.filter((each) => kept.has(each)).map(({ result }) => result),
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

/** The first cell in doubt, or else the whole row. */
function regionOf({ cells, line: firstLine, lastLine, row }: Finding): object {
  if (cells.length === 0) return { startLine: firstLine, startColumn: 1, endLine: lastLine, endColumn: row.end + 1 };
  const [{ line, start, text }] = cells;
  const { lines, character } = pointAt(text, text.length);
  const end = (lines === 0 ? start : 0) + character;
  return { startLine: line, startColumn: start + 1, endLine: line + lines, endColumn: end + 1 };
}

function ruleOf(witness: string): string {
  return witness.replaceAll(' ', '-');
}

/** Brackets would make a link, and braces a placeholder. */
function messageFor(text: string): { text: string } {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}
