// A pass over rows with gaps costs several times as much as a dense one. So where a search is costly, its starts are
// compared on a copy whose gaps are filled with draws from the model with one group fewer. The winner is then run exactly.
// Expectations alone would lie on planes, which a group could fit too well.
import { indices, tabulate } from '../../common/arrays';
import { changed, columnOf, withColumns, type Dataset } from '../data/dataset';
import { Likelihood } from '../kernel/likelihood';
import { expectedCells, groupingOf } from '../kernel/posteriors';
import { randomNormal, seededRandom } from '../maths/random';
import { decode } from '../mixture/parameters';
import type { Solution } from './solution';

/** A draw is the gap's expectation, plus the error that this makes in a simulated row with the same gaps. */
export function filledCopy(data: Dataset, { specification, parameters }: Solution): Dataset {
  const likelihood = new Likelihood(specification, data);
  const [{ groups }, model] = [groupingOf(likelihood, parameters), decode(specification, parameters)];
  const [cells, simulated] = [0, 1].map(() => indices(data.columns).map((column) => columnOf(data, column)));
  const random = seededRandom(0);
  for (let row = 0; row < data.rows; row++)
    specification.sides.forEach(({ design, targets }, side) => {
      const { coefficients, root } = model[groups[row]].blocks[side];
      const noise = tabulate(targets.length, () => randomNormal(random));
      targets.forEach((column, target) => {
        let value = coefficients[0][target];
        for (const other of design) value += coefficients[1 + other][target] * simulated[other][row];
        for (let other = 0; other <= target; other++) value += root[target][other] * noise[other];
        simulated[column][row] = value;
      });
    });
  const masked = simulated.map((values, column) =>
    values.map((value, row) => (Number.isNaN(cells[column][row]) ? NaN : value)),
  );
  const [own, guessed] = [data, withColumns(data, masked)].map((each) =>
    expectedCells(new Likelihood(specification, each), parameters, groups),
  );
  const filled = own.map((values, column) =>
    values.map((value, row) => value + simulated[column][row] - guessed[column][row]),
  );
  return changed(withColumns(data, filled), { hasGaps: false });
}
