// What can stand in the way of keeping subjects together, each with its remedy.
import { positionsOfEach, positionsWhere } from '../../common/arrays';
import { quote } from '../../common/words';
import { areFew } from '../../model/data/transforms';
import { atPosition, columnAt, findColumn } from '../../table/columns/references';
import type { ReadColumn, Table } from '../../table/columns/table';
import { subjectsOf } from '../columns/subjects';
import type { FitOptions } from '../request/options';
import { chosenColumns, namedSubject, type Request } from '../request/request';
import { dueTo, type Refusal } from './refusals';

export function unusableSubjects(
  table: Table,
  measurements: readonly ReadColumn[],
  request: Request,
  { subjectLevels }: FitOptions,
): Refusal | undefined {
  const subject = namedSubject(request);
  if (subject === undefined) return undefined;
  const column = columnAt(table, table.categories, subject);
  const [name, subjects] = [quote(column.name), positionsOfEach(subjectsOf(column).ofRow)];
  const remedy = 'Choose the column that says whose row it is, such as a patient or a shop, or leave out --subject.';
  if (
    atPosition(
      chosenColumns(request).map((reference) => findColumn(table.headings, reference)),
      column.position,
    )
  )
    return { refusal: `Column ${name} is both fitted and the subject. Use it as one or the other.` };
  if (subjects.length === table.lines.length)
    return { refusal: `No two rows have the same value of ${name}, so it names rows and not subjects. ${remedy}` };
  if (subjects.length === 1)
    return { refusal: `Column ${name} has only one value, so all the rows would be one subject. ${remedy}` };
  const constant = subjectLevels && measurements.find((each) => !variesWithin(each, subjects));
  return constant
    ? dueTo(
        constant,
        `Column ${quote(constant.name)} is constant within each ${name}, so the subjects' levels take it up. Leave it out, or leave out --subject-levels.`,
        `it is constant within each ${name}`,
      )
    : undefined;
}

/** In more than the odd subject, whose row may be mistyped. */
export function variesWithin({ values }: ReadColumn, subjects: readonly (readonly number[])[]): boolean {
  const repeated = subjects.filter(({ length }) => length > 1);
  const varied = positionsWhere(
    repeated.length,
    (at) => new Set(repeated[at].map((row) => values[row]).filter(Number.isFinite)).size > 1,
  );
  return !areFew(varied.length, repeated.length) && varied.length > 0;
}
