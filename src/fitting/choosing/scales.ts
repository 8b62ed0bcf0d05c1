// The scale on which each measurement is fitted.
import { quote } from '../../common/words';
import { chooseTransforms } from '../../model/choice/choose-transforms';
import { transformationOf, type Transformation } from '../../model/data/transforms';
import { atPosition, findColumn } from '../../table/columns/references';
import { isDiscrete } from '../request/sides';
import type { Refusal } from './refusals';
import { lineValuesOf, measurementsOf, subjectsIn, type UsableColumns } from './usable-columns';

/** `earlier` has what was chosen before the subjects were, by the columns' positions. */
export function scalesOf(
  usable: UsableColumns,
  seeksGroups: boolean,
  earlier?: ReadonlyMap<number, Transformation>,
): Transformation[] | Refusal {
  const [columns, { others, columns: given }] = [measurementsOf(usable), usable.options.transform];
  const named = given.map((each) => ({ ...each, position: findColumn(usable.table.headings, each.column).position }));
  const stray = named.find(({ position, transform }) => transform !== 'none' && !atPosition(columns, position));
  if (stray)
    return {
      refusal: `A transform is given for ${quote(stray.column)}, which is not among the measurements that are fitted. Choose that column (--x or --y), or drop its transform.`,
    };
  const settled = columns.map(
    ({ position, isDate }, column) =>
      named.findLast((each) => each.position === position)?.transform ??
      (others === 'auto' && !isDate && !isDiscrete(usable.dimensions, column) ? undefined : 'none'),
  );
  const values = lineValuesOf(usable);
  const transforms = chooseTransforms(values, settled, {
    hasLine: seeksGroups && usable.dimensions.responses === 1,
    subjects: usable.options.subjectLevels ? subjectsIn(usable) : undefined,
    earlier: earlier && columns.map(({ position }) => earlier.get(position)?.transform ?? 'none'),
  });
  return transforms.map((transform, column) => transformationOf(values[column], transform));
}
