// Findings in SARIF 2.1.0, the form that code review reads.

import { type Finding, messageOf } from '../../checking/findings';
import { WITNESSES } from '../../checking/witnesses/list';
import { capitalised } from '../../common/words';

/** What became of one table. Its `uri` is relative to the folder in which the command ran, if it lies there. */
export type Reviewed = { readonly uri: string } & (
  { readonly results: readonly object[] } | { readonly failure: string }
);

export function reviewed(uri: string, findings: readonly Finding[]): Reviewed {
  const results = findings.map((finding) => {
    const { witness, name, key, line, lastLine } = finding;
    const cell = finding.cells.at(0);
    const region = cell
      ? {
          startLine: cell.line,
          startColumn: cell.start + 1,
          endColumn: cell.start + 1 + cell.text.split('\n')[0].length,
        }
      : { startLine: line, endLine: lastLine };
    return {
      ruleId: ruleOf(witness),
      level: 'warning',
      message: messageFor(`${name ? `${name}: ` : ''}${messageOf(finding)}`),
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      partialFingerprints: { 'cell/v1': key },
    };
  });
  return { uri, results };
}

export function sarifText(tables: readonly Reviewed[], version: string): string {
  const rules = WITNESSES.map(({ name, quarry }) => ({
    id: ruleOf(name),
    shortDescription: { text: capitalised(quarry) },
  }));
  const failures = tables.flatMap(({ uri, ...table }) =>
    'failure' in table
      ? {
          level: 'error',
          message: messageFor(table.failure),
          locations: [{ physicalLocation: { artifactLocation: { uri } } }],
        }
      : [],
  );
  const run = {
    tool: { driver: { name: 'cwm', version, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications: failures }],
    columnKind: 'utf16CodeUnits',
    results: tables.flatMap((table) => ('results' in table ? table.results : [])),
  };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

function ruleOf(witness: string): string {
  return witness.replaceAll(' ', '-');
}

/** Brackets would make a link, and braces a placeholder. */
function messageFor(text: string): { text: string } {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') };
}
