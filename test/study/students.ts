// The paper's section 7.2.2: the students' heights, with 20 points of uniform noise.
import { readFileSync } from 'node:fs';
import { analyse } from '../../src/analysis/analyse';
import { tabulate } from '../../src/common/arrays';
import { parseOptions } from '../../src/fitting/request/options';
import { seededRandom } from '../../src/model/maths/random';
import { findColumn } from '../../src/table/columns/references';
import { readLayout } from '../../src/table/csv/layout';
import { cellAt } from '../../src/table/csv/shape';

const CENTRE = { father: 174.963, height: 168.652 };
const SIDE = 60;

export async function studentsWithNoise(path: string, seed: number) {
  const layout = readLayout(readFileSync(path));
  const positions = ['HEIGHT.F', 'HEIGHT', 'GENDER'].map((name) => findColumn(layout.columns, name).position);
  const students = layout.openingRows.map((row) => positions.map((position) => cellAt(row, position)).join());
  const random = seededRandom(seed);
  const noise = tabulate(
    20,
    () => `${[CENTRE.father, CENTRE.height].map((centre) => (centre + SIDE * (random() - 0.5)).toFixed(2)).join()},`,
  );
  const request = {
    covariates: ['father'],
    responses: ['height'],
    compare: 'gender',
    options: parseOptions({ k: '1-3' }),
  };
  const { report } = await analyse(['father,height,gender', ...students, ...noise].join('\n'), request);
  const withTwo = report.models.find(({ family, k }) => family === 'contaminated' && k === 2)!;
  return {
    k: report.models[report.shown].k,
    misclassified: withTwo.comparison!.misclassified,
    misclassifiedByBest: report.models[report.shown].comparison!.misclassified,
  };
}
