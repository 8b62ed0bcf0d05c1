// Settles each column's decimal mark or order of dates, and says what was assumed.
import { sum } from '../../common/arrays';
import { counted, listed, quote } from '../../common/words';
import { DATE_ORDERS, isDateOrder, type ColumnHeading, type Convention, type DecimalMark } from '../columns/table';
import type { NumberCollector } from './number-collector';
import { readNumber } from './numbers';

interface Conventions {
  readonly ofColumn: readonly Convention[];
  /** The mark in which numbers that are added to this file should be written. */
  readonly decimal: DecimalMark;
  readonly notes: readonly string[];
}

export interface NamedColumn extends ColumnHeading {
  readonly cells: NumberCollector;
}

/** What a source knows about its decimal mark, beyond the columns that were read. */
export interface DecimalClues {
  readonly chosen?: DecimalMark;
  /** Semicolons separate the columns in places where the comma is the decimal mark. */
  readonly hasSemicolons: boolean;
  readonly otherColumns: () => NumberCollector[];
}

export function settleConventions(clues: DecimalClues, columns: readonly NamedColumn[]): Conventions {
  const { chosen, hasSemicolons } = clues;
  const fileMark = chosen ?? prevailingMark(columns.map(({ cells }) => cells)) ?? prevailingMark(clues.otherColumns());
  const ofColumn = columns.map(({ cells }): Convention => {
    if (cells.dateCells > cells.numberCells)
      return cells.votes['month first'] > cells.votes['day first'] ? 'month first' : 'day first';
    return chosen ?? prevailingMark([cells]) ?? fileMark ?? likelyMark(cells.ambiguousCell ?? '', hasSemicolons);
  });
  const namesWith = (convention: Convention): string[] =>
    columns
      .filter(({ cells }, index) => ofColumn[index] === convention && cells.votes[convention] > 0)
      .map(({ name }) => quote(name));
  const commas = namesWith('comma');
  const dates = columns
    .filter(({ cells }, index) => isDateOrder(ofColumn[index]) && !cells.isOrderOpen)
    .map(({ name }) => quote(name));
  const notes = [
    !chosen && commas.length > 0 && `Numbers in ${listed(commas)} were read with a decimal comma.`,
    dates.length > 0 && `Dates in ${listed(dates)} count as days since 1970-01-01, so their slopes are per day.`,
    ...DATE_ORDERS.map(
      (order) => namesWith(order).length > 0 && `Dates in ${listed(namesWith(order))} were read with the ${order}.`,
    ),
    ...columns.map(suffixNote),
    ...columns.map(({ name, cells }) => cells.holdsDurations && `Times in ${quote(name)} count as seconds.`),
    ...columns.map(
      ({ name, cells }, index) =>
        cells.notation(ofColumn[index]).hasBounds &&
        `In ${quote(name)}, a value below a limit counts as half of it, and one above a limit as the limit.`,
    ),
    ...columns.map(
      ({ name, cells }) =>
        cells.debitCells > 0 &&
        `In ${quote(name)}, DR was read as negative and CR as positive, as on a bank statement.`,
    ),
    ...columns.map((column, index) => !chosen && doubtAbout(column, ofColumn[index], fileMark, hasSemicolons)),
    ...columns.map(
      ({ name, cells }) =>
        cells.percentCells > 0 &&
        cells.percentCells < cells.numberCells &&
        `Only some cells of ${quote(name)} have a percent sign. 12.5% was read as 12.5, so check that the others are on that scale.`,
    ),
    ...columns.map(
      ({ name, cells }) =>
        cells.currencies.size > 1 &&
        `${quote(name)} has amounts in ${listed([...cells.currencies])}. They were read as one unit, so convert them if they are not.`,
    ),
  ];
  return {
    ofColumn,
    decimal: fileMark ?? (ofColumn.includes('comma') ? 'comma' : 'point'),
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

function prevailingMark(columns: readonly NumberCollector[]): DecimalMark | undefined {
  const lead = sum(columns.map(({ votes }) => votes.point - votes.comma));
  if (lead === 0) return columns.some(({ votes }) => votes.point > 0) ? 'point' : undefined;
  return lead > 0 ? 'point' : 'comma';
}

function likelyMark(cell: string, hasSemicolons: boolean): DecimalMark {
  return cell.includes(',') && hasSemicolons ? 'comma' : 'point';
}

function doubtAbout(
  { name, cells }: NamedColumn,
  convention: Convention,
  fileMark: DecimalMark | undefined,
  hasSemicolons: boolean,
): string | false {
  const cell = cells.ambiguousCell;
  if (cell === undefined || isDateOrder(convention) || prevailingMark([cells])) return false;
  const isOrdinary = convention === 'point' && !cell.includes(',') && (fileMark === 'point' || !hasSemicolons);
  if (isOrdinary) return false;
  const other = convention === 'point' ? 'comma' : 'point';
  return `${quote(cell)} in ${quote(name)} is ambiguous. It was read as ${readNumber(cell, convention)}; if it means ${readNumber(cell, other)}, set the decimal mark to ${other}.`;
}

function suffixNote({ name, cells }: NamedColumn): string | false {
  const { kind, accepted, refusesBare } = cells.suffixReading;
  const named = (suffixes: readonly string[]): string =>
    listed([...new Set(suffixes.map((suffix) => quote(suffix.trim())))]);
  const others = [...cells.suffixes.keys()].filter((suffix) => !accepted.includes(suffix));
  if (accepted.length === 0) return false;
  if (kind === 'multiple')
    return `In ${quote(name)}, ${named(accepted)} after a number was read as thousands, millions and so on.`;
  if (kind === 'status')
    return `In ${quote(name)}, ${named(accepted)} after a number was taken for a status and passed over.`;
  if (others.length > 0)
    return `${quote(name)} mixes units. Only the cells in ${named(accepted)} were read, so convert those in ${named(others)}.`;
  const bare = cells.numberCells - sum([...cells.suffixes.values()]);
  if (bare > 0 && refusesBare)
    return `${quote(name)} mixes units. Only the cells in ${named(accepted)} were read, so convert those that have none.`;
  return `${quote(name)} was read as numbers in ${named(accepted)}${bare > 0 ? `, including ${counted(bare, 'cell')} with no unit` : ''}.`;
}
