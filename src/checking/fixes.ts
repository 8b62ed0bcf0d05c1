// Places each finding in the sheet's text, and writes its correction there.
import { positionsWhere } from '../common/arrays';
import { shorten } from '../common/words';
import { nameIn } from '../fitting/columns/row-names';
import { splitBound, standIn, type Bound } from '../table/cells/bounds';
import { isName } from '../table/cells/category-collector';
import { formatOf } from '../table/cells/format';
import { displayName, matchingColumns } from '../table/columns/references';
import { isDateOrder, type Notation } from '../table/columns/table';
import type { Edit } from '../table/csv/edits';
import type { Sheet, WrittenRow } from '../table/sheet';
import { namerOf } from './columns';
import { keyOf, type Correction, type Finding } from './findings';
import type { Attributed } from './weigh';
import { said, type Words } from './witness';

/** Of a very wide row, only the first cells are kept. */
const KEPT_CELLS = 200;

export function placed(findings: readonly Attributed[], sheet: Sheet, nameColumn?: string): Finding[] {
  const [{ headings }, { notations }, rows] = [sheet, sheet.form(), sheet.written(findings)];
  const naming = nameColumn === undefined ? [] : matchingColumns(headings, nameColumn);
  const nameOf = namerOf(sheet);
  const columnOf = (position: number): string => nameOf({ name: displayName(headings, headings[position]), position });
  const rowOf = ({ cells, end }: WrittenRow, doubted: readonly number[], hasName: boolean): Finding['row'] => {
    const kept = positionsWhere(
      Math.min(cells.length, headings.length),
      (position) => position < KEPT_CELLS || doubted.includes(position) || position === naming.at(0)?.position,
    );
    // A counter may be numbered anew when rows are sorted or added.
    const others = kept.filter((position) => sheet.previews().at(position)?.kind !== 'counter');
    const knownBy = [...new Set([...(hasName ? [naming[0].position] : []), ...others])].filter(
      (position) => !doubted.includes(position),
    );
    return {
      cells: kept.map((position) => [columnOf(position), cells[position]]),
      end,
      knownBy: knownBy.map(columnOf),
      nameColumn: hasName ? columnOf(naming[0].position) : undefined,
    };
  };
  return findings.flatMap((raw, index) => {
    const [row, { positions, line, lastLine, landmark }] = [rows[index], raw];
    const finding = givenBound(raw, splitBound(row.cells[positions[0]] ?? ''));
    if (!finding) return [];
    const write = (position: number, value: number, style?: Partial<Notation>): string => {
      const notation = notations[position];
      return notation ? formatOf({ ...notation, ...style }).write(value, row.cells[position]) : String(value);
    };
    const words: Words = {
      cell: (position) => shorten(row.cells[position] ?? ''),
      number: (position, value) => write(position, value, { paddedTo: 0 }),
    };
    const cells = positions.map((position) => {
      const isDate = isDateOrder(notations[position]?.convention ?? 'point');
      return { ...row.place(position), column: columnOf(position), position, isDate };
    });
    const nameCell = naming.length === 1 ? row.cells.at(naming[0].position) : undefined;
    const name = nameCell && isName(nameCell) ? nameIn(columnOf(naming[0].position), nameCell) : undefined;
    const edits = finding.corrections?.map(({ position, value }) => {
      const text = typeof value === 'number' ? write(position, value) : value;
      return { column: columnOf(position), cell: { line, lastLine, position }, previous: row.cells[position], text };
    });
    const mark = name ?? landmark ?? row.cells.find((cell, position) => cell !== '' && position !== positions[0]);
    const key = keyOf(cells.at(0)?.column, finding.value ?? cells.at(0)?.text ?? row.cells.join(), mark);
    const { evidence, expectedText, slip } = finding;
    return {
      ...finding,
      evidence: said(evidence, words),
      expectedText: expectedText && said(expectedText, words),
      slip: slip && { ...slip, sentence: said(slip.sentence, words) },
      ...(finding.isProven ? { fix: edits } : { suggestion: edits }),
      cells,
      name,
      key,
      row: rowOf(row, positions, name !== undefined),
    };
  });
}

/** A cell that gives only a limit is in doubt only if what is expected lies on the other side, and no slip explains it. */
function givenBound(finding: Attributed, bound: Bound | undefined): Attributed | undefined {
  if (!bound || finding.value === undefined) return finding;
  const [low, high] = finding.suits ?? [finding.low ?? -Infinity, finding.high ?? Infinity];
  const isContradicted = bound.isBelow ? standIn(bound, low) > 2 * finding.value : high < finding.value / 2;
  return isContradicted ? { ...finding, slip: undefined, corrections: undefined } : undefined;
}

/** Of one row's findings, those that were not called correct. A slip that would change such a value is no explanation. */
export function withoutAccepted(findings: readonly Finding[], isAccepted: (finding: Finding) => boolean): Finding[] {
  const accepted = findings.filter(isAccepted);
  const isKept = ({ cell }: Edit): boolean => accepted.some(({ cells }) => cells.at(0)?.position === cell.position);
  return findings
    .filter((finding) => !accepted.includes(finding))
    .map((finding) =>
      (finding.fix ?? finding.suggestion)?.some(isKept)
        ? { ...finding, slip: undefined, corrections: undefined, fix: undefined, suggestion: undefined }
        : finding,
    );
}

/** The edits of every fix. Of fixes that touch one cell, as the halves of a swap do, only the first is made. */
export function editsOf(findings: readonly Finding[]): Correction {
  const edits = new Map<string, Correction[number]>();
  const placeOf = ({ cell }: Edit): string => `${cell.line}:${cell.position}`;
  for (const { fix = [] } of findings)
    if (!fix.some((edit) => edits.has(placeOf(edit)))) for (const edit of fix) edits.set(placeOf(edit), edit);
  return [...edits.values()];
}
