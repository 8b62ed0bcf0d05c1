// Places each doubt in the sheet's text, and writes its fix there.
import { nameIn } from '../fitting/columns/row-names';
import { isName } from '../table/cells/category-collector';
import { formatOf } from '../table/cells/format';
import { displayName, matchingColumns } from '../table/columns/references';
import { isDateOrder } from '../table/columns/table';
import type { Edit } from '../table/csv/edits';
import type { Sheet } from '../table/sheet';
import { keyOf, type Finding } from './findings';
import type { Doubt } from './witness';

export function placed(doubts: readonly (Doubt & { witness: string })[], sheet: Sheet, nameColumn?: string): Finding[] {
  const [{ headings }, { notations }, rows] = [sheet, sheet.form(), sheet.written(doubts)];
  const naming = nameColumn === undefined ? [] : matchingColumns(headings, nameColumn);
  const columnOf = (position: number): string => displayName(headings, headings[position]);
  return doubts.map(({ positions, landmark, ...doubt }, index) => {
    const [row, { line, lastLine }] = [rows[index], doubt];
    const cells = positions.map((position) => {
      const isDate = isDateOrder(notations[position]?.convention ?? 'point');
      return { ...row.place(position), column: columnOf(position), position, isDate };
    });
    const nameCell = naming.length === 1 ? row.cells.at(naming[0].position) : undefined;
    const name = nameCell && isName(nameCell) ? nameIn(columnOf(naming[0].position), nameCell) : undefined;
    const fix = doubt.corrections?.map(({ position, value }) => {
      const [previous, notation] = [row.cells[position], notations[position]];
      const text = typeof value === 'number' && notation ? formatOf(notation).write(value, previous) : String(value);
      return { column: columnOf(position), cell: { line, lastLine, position }, previous, text };
    });
    const mark = name ?? landmark ?? row.cells.find((cell, position) => cell !== '' && position !== positions[0]);
    const key = keyOf(cells.at(0)?.column, doubt.value ?? cells.at(0)?.text ?? row.cells.join(), mark);
    return { ...doubt, cells, name, key, fix };
  });
}

/** Of one row's findings, those that were not called correct. A slip that would change such a value is no explanation. */
export function withoutAccepted(findings: readonly Finding[], isAccepted: (finding: Finding) => boolean): Finding[] {
  const accepted = findings.filter(isAccepted);
  const isKept = ({ cell }: Edit): boolean => accepted.some(({ cells }) => cells.at(0)?.position === cell.position);
  return findings
    .filter((finding) => !accepted.includes(finding))
    .map((finding) =>
      finding.fix?.some(isKept) ? { ...finding, slip: undefined, corrections: undefined, fix: undefined } : finding,
    );
}

/** The edits of every fix. Of fixes that touch one cell, as the halves of a swap do, only the first is made. */
export function editsOf(findings: readonly Finding[]): NonNullable<Finding['fix']> {
  const edits = new Map<string, NonNullable<Finding['fix']>[number]>();
  const placeOf = ({ cell }: Edit): string => `${cell.line}:${cell.position}`;
  for (const { fix = [] } of findings)
    if (!fix.some((edit) => edits.has(placeOf(edit)))) for (const edit of fix) edits.set(placeOf(edit), edit);
  return [...edits.values()];
}
