// The columns by which cells are checked, where the user has not said.
import { LIMITS } from '../../common/limits';
import { wordsOf } from '../../common/words';
import { atPosition } from '../../table/columns/references';
import type { Table } from '../../table/columns/table';
import { auxiliaryColumns, chosenColumns, type Request } from '../request/request';
import { findColumns, withColumns, type Proposal } from './proposal';
import { isExported, textRole, type ColumnRole } from './roles';
import { inOrderOfName, type ColumnRecord } from './survey';

/** The likeliest first. */
const RESPONSE_WORDS = [
  /^(?:target|response|outcome|result)$/,
  /^(?:price|cost|salary|wage|sales|revenue|profit|yield|score)$/,
];
/** A response has at least this share of the numbers that the fullest measurement has. */
const WELL_FILLED = 0.8;
/** Where a table lacks measurements, columns of these roles stand in, the first role first. */
const STAND_INS: readonly ColumnRole[] = ['spiked', 'code', 'place'];
/** Measurements with a reasonToOmit make up this many. */
const FEWEST_MODELLED = 3;

export const FEW_CODES = 4;
const MOST_OPTIONAL = 40;

/** Those that the request does not name. */
export function freeColumns({ headings }: Table, surveyed: readonly ColumnRecord[], given: Request): ColumnRecord[] {
  const named = findColumns(headings, [...chosenColumns(given), ...auxiliaryColumns(given)]);
  return surveyed.filter(({ position, name }) => !atPosition(named, position) && !isExported(name));
}

/** Every measurement. Nothing here goes by the order of the columns, so neither do the cells to check. */
export function withCellColumns(proposal: Proposal): Proposal {
  const { table, request: given, surveyed } = proposal;
  if (!surveyed) return proposal;
  const free = inOrderOfName(freeColumns(table, surveyed, given));
  const measurements = measurementsAmong(free, given.covariates.length + given.responses.length);
  // They are all alike to a cell's score. Only a lone one is a response, of whatever can explain it.
  const response = given.responses.length === 0 && measurements.length === 1 ? measurements[0] : undefined;
  const responses = response ? [response.reference] : given.responses;

  const room = Math.max(0, LIMITS.chosenColumns - responses.length);
  const covariates = referencesOf(measurements.filter((column) => column !== response)).slice(0, room);
  const others = free.filter((column) => !measurements.includes(column) && !column.reasonToOmit);
  const offered = (roles: readonly ColumnRole[], columns: readonly ColumnRecord[]): string[] =>
    referencesOf(columns.filter(({ role }) => roles.includes(role))).slice(0, MOST_OPTIONAL);
  const categories = table.categories.filter((column) => textRole(column) === 'category');
  const levelled = others.filter(({ position }) => atPosition(categories, position));
  // A few codes may be in any order, so they are only ever levels.
  const graded = others.filter(({ distinct }) => distinct > FEW_CODES);
  const optional = {
    allowForLevels: offered(['category', 'code', 'spiked', 'date'], levelled),
    allowFor: offered(['code', 'spiked', 'date', 'place'], graded),
  };
  return { ...withColumns(proposal, { responses, covariates }), optional };
}

function referencesOf(columns: readonly ColumnRecord[]): string[] {
  return columns.map(({ reference }) => reference);
}

/** Spiked columns are checked too when there is otherwise nothing to compare, and codes or places when there is nothing else. */
export function measurementsAmong<Column extends ColumnRecord>(all: readonly Column[], named: number): Column[] {
  const modelled = named + all.filter(({ role, reasonToOmit }) => role === 'measurement' && !reasonToOmit).length;
  const needed = all
    .filter(({ reasonToOmit }) => reasonToOmit)
    .sort((one, other) => other.numbers - one.numbers)
    .slice(0, Math.max(0, FEWEST_MODELLED - modelled));
  const columns = all.filter((column) => !column.reasonToOmit || needed.includes(column));
  const having = (...roles: ColumnRole[]): Column[] => columns.filter(({ role }) => roles.includes(role));
  if (named + having('measurement').length > 1) return having('measurement');
  if (named + having('measurement', 'spiked').length > 0) return having('measurement', 'spiked');
  const standIns = STAND_INS.map((role) => having(role)).find((found) => found.length > 0) ?? [];
  const graded = standIns.filter(({ distinct }) => distinct > 2);
  return graded.length > 0 ? graded : standIns.slice(-1);
}

export function wellFilled<Column extends ColumnRecord>(columns: readonly Column[]): Column[] {
  const fullest = Math.max(...columns.map(({ numbers }) => numbers));
  return columns.filter(({ numbers }) => numbers >= WELL_FILLED * fullest);
}

export function namedLikeResult<Column extends ColumnRecord>(measurements: readonly Column[]): Column | undefined {
  const isNamed = (name: string, word: string): boolean => wordsOf(name.replace(/\d+$/, '')).join() === word;
  const tests = [
    ...RESPONSE_WORDS.flatMap((pattern) => [
      (name: string): boolean => pattern.test(wordsOf(name).join()),
      (name: string): boolean => wordsOf(name).some((word) => pattern.test(word)),
    ]),
    // Beside a z, a y is a coordinate.
    (name: string): boolean => isNamed(name, 'y') && !measurements.some((other) => isNamed(other.name, 'z')),
  ];
  return tests.map((test) => measurements.findLast(({ name }) => test(name))).find(Boolean);
}
