// The scale on which each measurement is fitted.
import { quote } from '../../common/words';
import { chooseTransforms } from '../../model/choice/choose-transforms';
import { hidesGroups } from '../../model/choice/hidden-groups';
import { transformationOf, type Transformation } from '../../model/data/transforms';
import { atPosition, findColumn } from '../../table/columns/references';
import { isRefusal, type Refusal } from './refusals';
import { measurementsOf, type UsableColumns } from './usable-columns';

export function scalesOf(columns: UsableColumns, seeksGroups: boolean): Transformation[] | Refusal {
  const { options } = columns;
  const chosen = transformationsOf(columns);
  if (!seeksGroups || isRefusal(chosen)) return chosen;
  const named = transformationsOf({
    ...columns,
    options: { ...options, transform: { ...options.transform, others: 'none' } },
  });
  const values = measurementsOf(columns).map((column) => column.values);
  return !isRefusal(named) && hidesGroups(values, chosen, named) ? named : chosen;
}

function transformationsOf(usable: UsableColumns): Transformation[] | Refusal {
  const [columns, { others, columns: given }] = [measurementsOf(usable), usable.options.transform];
  const named = given.map((each) => ({ ...each, position: findColumn(usable.table.headings, each.column).position }));
  const stray = named.find(({ position, transform }) => transform !== 'none' && !atPosition(columns, position));
  if (stray)
    return {
      refusal: `A transform is given for ${quote(stray.column)}, which is not among the measurements that are fitted. Choose that column (--x or --y), or drop its transform.`,
    };
  const settled = columns.map(
    ({ position, isDate }) =>
      named.findLast((each) => each.position === position)?.transform ??
      (others === 'auto' && !isDate ? undefined : 'none'),
  );
  const values = columns.map((column) => column.values);
  return chooseTransforms(values, settled).map((transform, column) => transformationOf(values[column], transform));
}
