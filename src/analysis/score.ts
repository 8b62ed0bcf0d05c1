// Labels another file with a saved fit, without refitting.
import { positionsWhere, sum, tabulate } from '../model/arrays';
import { createDataset, type KnownGroups } from '../model/dataset';
import { findColumn, matchingColumns } from '../table/columns';
import type { Source } from '../table/dialect';
import { InputError } from '../table/input-error';
import { readLayout, type Column, type Layout } from '../table/layout';
import { readTable, type Table } from '../table/table';
import { counted, listed, quote } from '../table/words';
import { countLabels } from './assess';
import { knownGroupsOf } from './categories';
import { expectedResponses } from './explain';
import { labelRows, restoreModel, type Frame, type SavedModel } from './label-rows';
import type { Labelled, Predictions } from './labelled';
import { parseOptions, type OptionTexts } from './options';
import type { RowResults } from './report';
import type { SavedFit } from './saved-fit';

/** A row without its responses is judged by its covariates alone. The model's label counts are this table's. */
export interface Scoring extends Required<Labelled> {
  readonly notes: readonly string[];
}

export function score(source: Source, saved: SavedFit, reading: OptionTexts = {}): Scoring {
  const { table, notes } = readScoredTable(readLayout(source, parseOptions(reading)), saved);
  const dimensions = { covariates: saved.covariates.length, responses: saved.responses.length };
  const knownNames = saved.known?.groups ?? [];
  const frame = { dimensions, scalings: saved.columns, rule: saved.options.labels, knownNames };
  const known = table.categories.length > 0 ? knownGroupsOf(table.categories[0], knownNames) : undefined;
  const values = table.columns.map((column) => column.values);
  const bare = positionsWhere(table.lines.length, (row) => values.some((column) => Number.isNaN(column[row])));

  const placeheld = values.map((column, index) =>
    bare.length > 0 ? column.map((value) => (Number.isNaN(value) ? saved.columns[index].centre : value)) : column,
  );
  const rows = labelRows(createDataset(placeheld, saved.columns, known), frame, saved.model);
  const predictions = predict(values.slice(0, dimensions.covariates), bare, known, frame, saved.model, rows);
  const predicted =
    bare.length > 0
      ? [
          `${counted(bare.length, 'row')} without a response got an expected one, and ${saved.model.structure.covariates ? 'can be flagged for leverage only' : 'cannot be flagged'}.`,
        ]
      : [];
  const { family, k, structure, groups } = saved.model;
  const model = { family, k, structure, groups, labelCounts: countLabels(rows.labels) };
  return { subject: saved, model, table, rows, predictions, notes: [...notes, ...predicted] };
}

function readScoredTable(layout: Layout, saved: SavedFit): { table: Table; notes: string[] } {
  const isPresent = (reference: string): boolean => matchingColumns(layout.columns, reference).length > 0;
  const covariates = saved.columns.slice(0, saved.covariates.length);
  const responses = saved.columns.slice(saved.covariates.length);
  const absent = covariates.find(({ reference }) => !isPresent(reference));
  if (absent) {
    const names = listed(layout.columns.map(({ name }) => quote(name)));
    throw new InputError(
      `The saved fit needs a column ${quote(absent.name)}, and this file has ${names}. Rename the matching column.`,
    );
  }
  const hasResponses = responses.every(({ reference }) => isPresent(reference));
  const find = ({ reference }: { reference: string }): Column => findColumn(layout, reference);
  const numbers = [...covariates, ...(hasResponses ? responses : [])].map(find);
  const categories = saved.known && isPresent(saved.known.column) ? [findColumn(layout, saved.known.column)] : [];
  const read = readTable(layout, { numbers, optional: numbers.length - covariates.length, categories });
  if (read.lines.length === 0)
    throw new InputError(
      `The file has no rows with numbers in ${listed(saved.covariates.map(quote))}. Check the delimiter and the header line.`,
    );

  const columns = saved.columns.map(
    ({ name, isDate }, index) =>
      read.columns.at(index) ?? { name, isDate, values: new Float64Array(read.lines.length).fill(NaN) },
  );
  const mismatch = columns.find(
    ({ isDate, values }, index) => isDate !== saved.columns[index].isDate && !values.every(Number.isNaN),
  );
  if (mismatch)
    throw new InputError(
      `Column ${quote(mismatch.name)} holds dates in one of the two files and numbers in the other. Write it as it was when it was fitted.`,
    );
  const missing = responses.filter(({ reference }) => !isPresent(reference)).map(({ name }) => quote(name));
  const strangers = read.categories.flatMap(({ names }) => names.filter((name) => !saved.known?.groups.includes(name)));
  const notes = [
    missing.length > 0 && `The file has no column ${listed(missing)}.`,
    strangers.length > 0 &&
      `The saved fit has no group named ${listed(strangers.map(quote))}, so those rows were given their most probable group.`,
  ];
  return { table: { ...read, columns }, notes: [...read.notes, ...notes.filter((note) => typeof note === 'string')] };
}

/** Also overwrites `results` at the `bare` rows with what their covariates alone say. */
function predict(
  covariates: readonly Float64Array[],
  bare: readonly number[],
  known: KnownGroups | undefined,
  frame: Frame,
  model: SavedModel,
  results: RowResults,
): Predictions {
  const values = covariates.map((column) => Float64Array.from(bare, (row) => column[row]));
  const knownOfBare = known && { ...known, ofRow: Int8Array.from(bare, (row) => known.ofRow[row]) };
  const { probabilities, leverage } = judgeCovariates(values, knownOfBare, frame, model);
  const entryOfRow = new Int32Array(results.labels.length).fill(-1);
  const expected = tabulate(frame.dimensions.responses, () => new Float64Array(bare.length));
  bare.forEach((row, entry) => {
    const shares = probabilities.map((column) => column[entry]);
    const lines = model.groups.map((group) =>
      expectedResponses(
        group,
        values.map((column) => column[entry]),
      ),
    );
    expected.forEach(
      (column, target) => (column[entry] = sum(lines.map((line, group) => shares[group] * line[target]))),
    );
    entryOfRow[row] = entry;
    results.groupProbability[row] = Math.max(...shares);
    results.groups[row] = shares.indexOf(Math.max(...shares));
    results.labels[row] = leverage?.labels[entry] ?? 0;
    results.leverageProbability[row] = leverage?.leverageProbability[entry] ?? 0;
    results.covariateDistance[row] = leverage?.covariateDistance[entry] ?? 0;
    results.outlierProbability[row] = results.residualDistance[row] = NaN;
  });
  return { entryOfRow, groupProbabilities: probabilities, expected };
}

/** Each group's probability given the covariates. Fixed covariates say nothing, which leaves the weights. */
function judgeCovariates(
  values: readonly Float64Array[],
  known: KnownGroups | undefined,
  frame: Frame,
  model: SavedModel,
): { probabilities: Float64Array[]; leverage?: RowResults } {
  const rows = values[0].length;
  const probabilities = model.groups.map(({ weight, name }) =>
    new Float64Array(rows).map((_, row) =>
      known && known.ofRow[row] >= 0 ? Number(frame.knownNames[known.ofRow[row]] === name) : weight,
    ),
  );
  if (!model.structure.covariates || rows === 0) return { probabilities };
  const data = createDataset(values, frame.scalings, known);
  const marginal = { ...model, structure: { covariates: model.structure.covariates } };
  const { likelihood, parameters, order } = restoreModel(data, frame, marginal);
  likelihood.inspect(parameters, (tile, first, count) => {
    tile.groups.forEach(({ membership }, group) =>
      probabilities[order[group]].set(membership.subarray(0, count), first),
    );
  });
  return { probabilities, leverage: labelRows(data, frame, marginal) };
}
