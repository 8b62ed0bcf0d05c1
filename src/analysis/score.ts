// Labels another file with a saved fit, without refitting.
import { indices, positionsWhere, sum, tabulate } from '../common/arrays';
import { InputError } from '../common/input-error';
import { counted, listed, quote } from '../common/words';
import { createDataset, type KnownGroups } from '../model/data/dataset';
import { Likelihood } from '../model/kernel/likelihood';
import { labelRows } from '../model/labels/label-rows';
import { countLabels, LEVERAGE, type RowResults } from '../model/labels/labels';
import { findColumn, matchingColumns } from '../table/columns/references';
import type { Table, TableReader } from '../table/columns/table';
import { openTable, type TableInput } from '../table/open';
import type { Predictions, Scoring } from './report/labelled';
import { expectedGivenOthers, withResponses } from './report/marginal';
import { restoreModel } from './report/restore';
import type { SavedFit } from './report/saved-fit';
import { knownGroupsOf } from './setup/categories';
import { parseOptions, type OptionTexts } from './setup/options';
import { labelledTable, usableRows, type LabelledTable } from './setup/usable-rows';

export function scoreTable(input: TableInput, saved: SavedFit, reading: OptionTexts = {}): Scoring {
  const { table, categories, notes } = readScoredTable(openTable(input, parseOptions(reading)), saved);
  const knownNames = saved.known?.groups ?? [];
  const known = categories.length > 0 ? knownGroupsOf(categories[0], knownNames) : undefined;
  const values = table.columns.map((column) => column.values);
  const bare = positionsWhere(table.lines.length, (row) => values.some((column) => Number.isNaN(column[row])));

  const placeheld = values.map((column, index) =>
    bare.length > 0 ? column.map((value) => (Number.isNaN(value) ? saved.columns[index].centre : value)) : column,
  );
  const rows = labelRows(restoreModel(saved, saved.model), createDataset(placeheld, saved.columns, known));
  const predictions = predict(values, bare, known, saved, rows);
  const unjudged = bare.filter((row) => Number.isNaN(rows.outlierProbability[row])).length;
  const predicted = [
    unjudged > 0 &&
      `${counted(unjudged, 'row')} without a response got an expected one, and ${saved.model.structure.covariates ? 'can be flagged for leverage only' : 'cannot be flagged'}.`,
    bare.length > unjudged &&
      `${counted(bare.length - unjudged, 'row')} had only some of the responses. Those were judged, and the others got an expected value.`,
  ].filter((note) => note !== false);
  const { family, k, structure, groups } = saved.model;
  const model = { family, k, structure, groups, labelCounts: countLabels(rows.labels) };
  return { subject: saved, model, table, rows, predictions, notes: [...notes, ...predicted] };
}

function readScoredTable(
  reader: TableReader,
  saved: SavedFit,
): { table: LabelledTable; categories: Table['categories']; notes: string[] } {
  const isPresent = (reference: string): boolean => matchingColumns(reader.headings, reference).length > 0;
  const covariates = saved.columns.slice(0, saved.covariates.length);
  const responses = saved.columns.slice(saved.covariates.length);
  const absent = covariates.find(({ reference }) => !isPresent(reference));
  if (absent) {
    const names = listed(reader.headings.map(({ name }) => quote(name)));
    throw new InputError(
      `The saved fit needs a column ${quote(absent.name)}, and this file has ${names}. Rename the matching column.`,
    );
  }
  const found = saved.columns.filter(({ reference }) => isPresent(reference));
  const numbers = found.map(({ reference }) => findColumn(reader.headings, reference));
  const categories =
    saved.known && isPresent(saved.known.column) ? [findColumn(reader.headings, saved.known.column)] : [];
  const codes = found.map(({ missingCodes = [] }) => ({ values: missingCodes, isGuess: false }));
  const read = usableRows(reader.read({ numbers, categories }), codes, covariates.length);
  if (read.lines.length === 0)
    throw new InputError(
      `The file has no rows with numbers in ${listed(saved.covariates.map(quote))}. Check the delimiter and the header line.`,
    );

  const columns = saved.columns.map(
    (column) =>
      labelledTable(read).columns[found.indexOf(column)] ?? {
        name: column.name,
        isDate: column.isDate,
        values: new Float64Array(read.lines.length).fill(NaN),
      },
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
  return {
    table: { ...labelledTable(read), columns },
    categories: read.categories,
    notes: [...read.notes, ...notes.filter((note) => typeof note === 'string')],
  };
}

/** Also overwrites `results` at the `bare` rows with what their remaining cells say. */
function predict(
  values: readonly Float64Array[],
  bare: readonly number[],
  known: KnownGroups | undefined,
  saved: SavedFit,
  results: RowResults,
): Predictions {
  const [model, covariates, responses] = [saved.model, saved.covariates.length, saved.responses.length];
  const entryOfRow = new Int32Array(results.labels.length).fill(-1);
  bare.forEach((row, entry) => (entryOfRow[row] = entry));
  const groupProbabilities = model.groups.map(() => new Float64Array(bare.length));
  const expected = tabulate(responses, () => new Float64Array(bare.length));
  const presentIn = (row: number): number[] =>
    positionsWhere(responses, (target) => !Number.isNaN(values[covariates + target][row]));
  const patterns = new Map<string, number[]>();
  for (const row of bare) {
    const pattern = presentIn(row).join();
    if (!patterns.get(pattern)?.push(row)) patterns.set(pattern, [row]);
  }

  for (const rows of patterns.values()) {
    const present = presentIn(rows[0]);
    const { probabilities, judged } = judgeRows(values, rows, present, known, saved);
    rows.forEach((row, index) => {
      const shares = probabilities.map((column) => column[index]);
      const cells = values.map((column) => column[row]);
      const lines = model.groups.map((group) =>
        expectedGivenOthers(group, cells.slice(0, covariates), cells.slice(covariates)),
      );
      shares.forEach((share, group) => (groupProbabilities[group][entryOfRow[row]] = share));
      expected.forEach(
        (column, target) => (column[entryOfRow[row]] = sum(lines.map((line, group) => shares[group] * line[target]))),
      );
      results.groupProbability[row] = Math.max(...shares);
      results.groups[row] = shares.indexOf(Math.max(...shares));
      for (const field of ['labels', 'leverageProbability', 'covariateDistance'] as const)
        results[field][row] = judged?.[field][index] ?? 0;
      for (const field of ['outlierProbability', 'residualDistance'] as const)
        results[field][row] = judged && present.length > 0 ? judged[field][index] : NaN;
    });
  }
  return { entryOfRow, groupProbabilities, expected };
}

/** Rows that have the same responses `present`. Fixed covariates alone say nothing, which leaves the weights. */
function judgeRows(
  values: readonly Float64Array[],
  rows: readonly number[],
  present: readonly number[],
  everyKnown: KnownGroups | undefined,
  saved: SavedFit,
): { probabilities: Float64Array[]; judged?: RowResults } {
  const { model } = saved;
  const known = everyKnown && { ...everyKnown, ofRow: Int8Array.from(rows, (row) => everyKnown.ofRow[row]) };
  const probabilities = model.groups.map(({ weight, name }) =>
    new Float64Array(rows.length).map((_, row) =>
      known && known.ofRow[row] >= 0 ? Number(saved.known?.groups[known.ofRow[row]] === name) : weight,
    ),
  );
  if (!model.structure.covariates && present.length === 0) return { probabilities };
  const covariates = saved.covariates.length;
  const columns = [...indices(covariates), ...present.map((target) => covariates + target)];
  const part = {
    ...saved,
    responses: present.map((target) => saved.responses[target]),
    columns: columns.map((column) => saved.columns[column]),
  };
  const cells = columns.map((column) => Float64Array.from(rows, (row) => values[column][row]));
  const [data, marginal] = [
    createDataset(cells, part.columns, known),
    restoreModel(part, withResponses(model, present)),
  ];
  new Likelihood(marginal.specification, data).inspect(marginal.parameters, (tile, first, count) => {
    tile.groups.forEach(({ membership }, group) =>
      probabilities[marginal.numbers[group]].set(membership.subarray(0, count), first),
    );
  });
  const judged = labelRows(marginal, data);
  if (present.length > 0) return { probabilities, judged };
  // Unusual covariates are leverage here, although this model has no line.
  const labels = judged.labels.map((label) => label && LEVERAGE);
  return {
    probabilities,
    judged: {
      ...judged,
      labels,
      leverageProbability: judged.outlierProbability,
      covariateDistance: judged.residualDistance,
    },
  };
}
