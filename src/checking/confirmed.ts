// What was called correct in one editor, as texts that hold none of the data. Users' editors keep these: add forms, and change none.
import * as v from 'valibot';
import { groupBy, maxBy } from '../common/arrays';
import { fingerprintOf } from '../common/fingerprint';
import type { LabelledTable } from '../fitting/columns/usable-rows';
import { rowOfLine } from '../table/columns/rows';
import { ACCEPTED_ROW } from './accepted';
import { FindingIndex, plain } from './accepted-rows';
import { keyOf, type Finding } from './findings';

export type Fitting = Pick<LabelledTable, 'lines' | 'columns'>;

const ENTRY = v.pipe(v.string(), v.parseJson(), v.object(ACCEPTED_ROW));

/** Each is an entry like those of the shared file, with fingerprints for its cells. */
export function confirmationsOf(chosen: readonly Finding[], all: readonly Finding[]): string[] {
  const index = indexOf(all);
  return chosen.map((finding) => JSON.stringify(index.entryFor(finding)));
}

/** Per confirmation, the findings that it covers. An older one is a finding's key, and covers all that have that key. */
export function confirmedBy(
  confirmations: readonly string[],
  findings: readonly Finding[],
  table: Fitting,
): Finding[][] {
  if (confirmations.length === 0) return [];
  const index = indexOf(findings);
  const keyed = findings.flatMap((finding) => keysOf(finding, table).map((key) => ({ key, finding })));
  const byKey = groupBy(keyed, ({ key }) => key);
  return confirmations.map((text) => {
    const entry = v.safeParse(ENTRY, text);
    return entry.success ? index.coveredBy(entry.output) : (byKey.get(text) ?? []).map(({ finding }) => finding);
  });
}

function indexOf(findings: readonly Finding[]): FindingIndex {
  return new FindingIndex(findings, (text) => fingerprintOf(plain(text)));
}

function keysOf(finding: Finding, table: Fitting): string[] {
  const [cell, row] = [finding.cells.at(0), rowOfLine(table, finding.line)];
  if (!cell || finding.value === undefined || finding.name !== undefined || row < 0) return [finding.key];
  // Version 0.2 checked only the columns that were picked, and knew a row with no name by the first other of those.
  const others = table.columns.filter(
    ({ position, values }) => position !== cell.position && !Number.isNaN(values[row]),
  );
  return [finding.key, keyOf(cell.column, finding.value, maxBy(others, ({ position = 0 }) => -position)?.values[row])];
}
