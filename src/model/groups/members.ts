// A fit's rows, as the tests of its components read them.
import {
  countWhere,
  doublesOf,
  entriesAt,
  indices,
  positionsWhere,
  selectQuantile,
  tabulate,
  tiesOf,
} from '../../common/arrays';
import { offsetsOf, rowsOfSubjects } from '../data/dataset';
import { distributionOf } from '../distributions/list';
import type { Likelihood } from '../kernel/likelihood';
import { expectedCells } from '../kernel/posteriors';
import { seededRandom, type Random } from '../maths/random';
import { combined, spreadOf, type Column, type Spread } from '../maths/weighted';
import { decode, type Parameters } from '../mixture/parameters';
import { designOf, restraintsOf, sideIndex, sideOf } from '../mixture/specification';

export interface Component {
  /** Per row, z. */
  readonly membership: Column;
  /** The same, less the chance that the row is atypical. */
  readonly core: Column;
  /** Per response, its line's value at each row. */
  readonly fitted: readonly Column[];
  /** The columns that its line is a function of. */
  readonly design: readonly number[];
  readonly isCurved: boolean;
  /** The rows that are more probably in its core than not. */
  readonly rows: readonly number[];
  /** Of the covariates in its core, as each of these has them. */
  readonly spreads: Readonly<Record<'columns' | 'dithered', Spread>>;
  /** The covariates in which most of its rows have one value. */
  readonly heaps: readonly number[];
}

export interface Members {
  readonly components: readonly Component[];
  /** Per column of the table. A gap has its expectation. */
  readonly columns: readonly Column[];
  /** The same, with no ties. */
  readonly dithered: readonly Column[];
  /** Which of the columns these are. */
  readonly covariates: readonly number[];
  readonly responses: readonly number[];
  /** Per subject, its rows, where the groups are of subjects. */
  readonly subjects?: readonly (readonly number[])[];
  /** All the components have one block of covariates, or none. */
  readonly sharesCovariates: boolean;
}

export function membersOf(likelihood: Likelihood, parameters: Parameters): Members {
  const { specification, data } = likelihood;
  const line = sideOf(specification, 'responses');
  const [responses, bends] = [line?.targets ?? [], data.terms.slice(0, line?.bends ?? 0)];
  const covariates = indices(data.columns - responses.length).filter((column) => !data.terms.includes(column));
  const empty = (): Column => new Float64Array(data.rows);
  const components = tabulate(specification.k, () => ({ membership: empty(), core: empty() }));
  const columns = expectedCells(likelihood, parameters);
  const [groups, distribution, offsets] = [decode(specification, parameters), distributionOf(line), offsetsOf(data)];
  const design = designOf(specification);
  const regressors = design.map((column) => columns[column]);
  const lineOf = (group: number, response: number): Column => {
    const { coefficients } = groups[group].blocks[sideIndex(specification, 'responses')];
    const own = coefficients.map((row) => row[response]);
    const values = combined(regressors, own, data.rows);
    return distribution ? values.map((value, row) => distribution.link.mean(value + offsets[row])) : values;
  };

  likelihood.inspect(parameters, (tile, first, rows) => {
    tile.groups.forEach(({ membership, blocks }, group) => {
      components[group].membership.set(membership.subarray(0, rows), first);
      const core = components[group].core.subarray(first, first + rows);
      core.set(membership.subarray(0, rows));
      for (const { atypical } of blocks) for (let row = 0; row < rows; row++) core[row] *= 1 - atypical[row];
    });
  });
  const [random, restraints] = [seededRandom(0), restraintsOf(specification)];
  // On the scale of their roots, counts have about the same scatter at any mean.
  const steadied = (values: Column, column: number): Column =>
    distribution?.isCount && responses.includes(column)
      ? values.map((count) => Math.sqrt(Math.max(0, count + 0.5)))
      : values;
  // One yes or no cannot tell one line from another.
  const told = distribution?.isCount === false && data.subjects === 0 ? [] : responses;
  const untied = columns.map((values, column) =>
    steadied(data.terms.includes(column) ? values : dithered(values, random), column),
  );
  const covariatesIn = (all: readonly Column[]): Column[] => covariates.map((column) => all[column]);
  return {
    components: components.map(({ membership, core }, group) => {
      const rows = positionsWhere(data.rows, (row) => core[row] > 0.5);
      const hasSlope = (column: number): boolean => !restraints[group].heldSlopes.includes(column);
      return {
        ...{ membership, core, rows },
        spreads: { columns: spreadOf(covariatesIn(columns), core), dithered: spreadOf(covariatesIn(untied), core) },
        heaps: covariates.filter((column) => isHeaped(entriesAt(columns[column], rows))),
        isCurved: bends.some(hasSlope),
        design: design.filter((column) => covariates.includes(column) || hasSlope(column)),
        fitted: told.map((column, response) => steadied(lineOf(group, response), column)),
      };
    }),
    columns: columns.map(steadied),
    dithered: untied,
    covariates,
    responses: told,
    subjects: data.subjects > 0 ? rowsOfSubjects(data) : undefined,
    sharesCovariates: specification.sides.every(({ role, isCommon }) => role === 'responses' || isCommon),
  };
}

function isHeaped(values: Column): boolean {
  const median = selectQuantile(values.slice(), 0.5);
  return 2 * countWhere(values.length, (row) => values[row] === median) > values.length;
}

/** Whole numbers and set doses have gaps that are no valleys. So tied rows are spread halfway to the values on either side. */
function dithered(values: Column, random: Random): Column {
  const sorted = values.toSorted();
  const spans = new Map<number, readonly [number, number]>();
  let at = 0;
  for (const { value, rows } of tiesOf(sorted)) {
    at = sorted.indexOf(value, at);
    const [below, above] = [value - sorted[at - 1], sorted[at + rows] - value];
    spans.set(value, [(below || above || 0) / 2, (above || below || 0) / 2]);
  }
  return doublesOf(values, (value) => {
    const span = spans.get(value);
    return span ? value - span[0] + random() * (span[0] + span[1]) : value;
  });
}
