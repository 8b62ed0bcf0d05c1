// The thin lines that join each subject's rows.
import type { Labelled } from '../../src/analysis/report/labelled';
import { positionsOfEach, spread, tabulate } from '../../src/common/arrays';
import { momentsOf } from './axes';
import type { Point } from './pen';
import type { Axis } from './view';

/** More would only fill the plot. */
const MOST_SUBJECTS = 150;
/** A subject with more rows than `most` would be a zigzag, so its path runs through the means of so many `stretches`. */
const POINTS = { most: 24, stretches: 4 };

/** Per group, a path from left to right for each of its subjects, or for an even share of them. */
export function subjectPaths({ table, model, rows }: Labelled, x: Axis, y: Axis): Point[][][] {
  const all = positionsOfEach(table.subjects?.ofRow ?? []).filter(({ length }) => length > 1);
  const share = MOST_SUBJECTS / all.length;
  return tabulate(all.length > 0 ? model.k : 0, (group) => {
    const own = all.filter(([first]) => rows.groups[first] === group);
    return spread(own, share * own.length).map((members) =>
      smoothed(
        members
          .map((row): Point => [x.values[row], y.values[row]])
          .filter(([across, up]) => Number.isFinite(across + up))
          .sort(([one], [other]) => one - other),
      ),
    );
  });
}

function smoothed(points: Point[]): Point[] {
  if (points.length <= POINTS.most) return points;
  const length = points.length / POINTS.stretches;
  return tabulate(POINTS.stretches, (stretch) => {
    const { x, y } = momentsOf(points.slice(stretch * length, (stretch + 1) * length));
    return [x, y];
  });
}
