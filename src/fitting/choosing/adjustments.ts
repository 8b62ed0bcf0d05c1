// Which of the columns that `check` could allow for it does.
import { entriesAt, positionsWhere } from '../../common/arrays';
import { choosePredictors } from '../../model/choice/effects';
import { formsGroups } from '../../model/choice/grouping';
import { profileColumn } from '../../model/data/scaling';
import type { Transformation } from '../../model/data/transforms';
import { columnAt } from '../../table/columns/references';
import { rowOfLine } from '../../table/columns/rows';
import type { Table } from '../../table/columns/table';
import { categoryPredictor, numberPredictor, termColumns, type ReadPredictor } from '../columns/predictors';
import { codesOf, withoutCodes } from '../columns/usable-rows';
import type { Adjustments } from './proposal';
import { unusableLevels } from './refusals';
import { textRole } from './roles';
import { scaledMeasurements, type UsableColumns } from './usable-columns';

export function chooseAdjustments(
  whole: Table,
  usable: UsableColumns,
  transformations: readonly Transformation[],
  optional: Adjustments,
): Adjustments {
  if (optional.allowForLevels.length + optional.allowFor.length === 0) return optional;
  const { table, options, predictors } = usable;
  const rows = positionsWhere(whole.lines.length, (row) => rowOfLine(table, whole.lines[row]) >= 0);
  const categories = optional.allowForLevels.flatMap((reference) => {
    const column = columnAt(table, table.categories, reference);
    const isUsable =
      textRole(column) === 'category' &&
      !unusableLevels(column) &&
      (options.missing === 'use' || !column.ofRow.includes(-1));
    return isUsable ? { source: column.position, ...categoryPredictor(column, reference, true) } : [];
  });
  const numbers = optional.allowFor.flatMap((reference) => {
    const column = columnAt(whole, whole.columns, reference);
    const codes = codesOf(whole, column, options);
    const { values } = withoutCodes({ ...column, values: entriesAt(column.values, rows) }, codes);
    const isUsable =
      profileColumn(values).distinctValues > 1 && (options.missing === 'use' || !values.some(Number.isNaN));
    return isUsable
      ? { source: column.position, ...numberPredictor({ ...column, values }, reference, codes.values) }
      : [];
  });
  const measurements = scaledMeasurements(usable, transformations);
  const isGrouping = (option: (typeof numbers)[number]): boolean =>
    categories.includes(option) && formsGroups(termColumns([option]), measurements, options.k.most);
  // Only a category that would be chosen is worth the fit that tells whether it is the groups.
  const chooseAmong = (offered: typeof numbers): typeof numbers => {
    const terms = offered.map((option) => ({ source: option.source, ...termColumns([option]) }));
    const best = choosePredictors(terms, termColumns(predictors), measurements).map((index) => offered[index]);
    const groupings = best.filter(isGrouping).map(({ source }) => source);
    return groupings.length === 0 ? best : chooseAmong(offered.filter(({ source }) => !groupings.includes(source)));
  };
  const chosen = chooseAmong([...categories, ...numbers]);
  const referencesOf = (some: readonly ReadPredictor[]): string[] => some.map(({ predictor }) => predictor.reference);
  return {
    allowForLevels: referencesOf(categories.filter((option) => chosen.includes(option))),
    allowFor: referencesOf(numbers.filter((option) => chosen.includes(option))),
  };
}
