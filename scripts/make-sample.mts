// Writes the sample file: deliveries by van and by cargo bike, drawn from a contaminated CWM.
import { writeFileSync } from 'node:fs';
import type { Group } from '../src/model/mixture/parameters';
import { seededRandom } from '../src/model/maths/random';
import { simulate, type SimulatedRow } from '../test/support/simulate';

const ROWS = 300;
const FIRST_SCREEN = 24;
/** This row's minutes are typed with the decimal point one place too far to the left. */
const MISTYPED_ROW = 7;

function fleet(
  weight: number,
  distance: number,
  spread: number,
  loading: number,
  minutesPerKm: number,
  noise: number,
): Group {
  const contamination = { typicalShare: 0.94, inflation: 30 };
  return {
    weight,
    blocks: [
      { coefficients: [[distance]], root: [[spread]], ...contamination },
      { coefficients: [[loading], [minutesPerKm]], root: [[noise]], ...contamination },
    ],
  };
}

const FLEETS = [fleet(0.6, 19, 2.2, 16, 1.3, 1.8), fleet(0.4, 9, 1.2, 6, 4.4, 1.8)];

/** The kinds that a row plainly has, as bits: it was drawn as atypical, and landed far out. */
function plainKind({ group, values: [distance, minutes] }: SimulatedRow): number {
  const [covariate, response] = FLEETS[group].blocks;
  const remoteness = Math.abs(distance - covariate.coefficients[0][0]) / covariate.root[0][0];
  const residual =
    Math.abs(minutes - response.coefficients[0][0] - response.coefficients[1][0] * distance) / response.root[0][0];
  return 2 * Number(remoteness > 4.5) + Number(residual > 4.5);
}

/** The first seed whose rows are all possible deliveries, with every kind on the first screen. */
function draw(): SimulatedRow[] {
  for (let seed = 1; ; seed++) {
    const rows = simulate(FLEETS, ROWS, seededRandom(seed));
    const kinds = new Set(rows.slice(0, FIRST_SCREEN).map(plainKind));
    if (kinds.size === 4 && rows.every(({ values: [distance, minutes] }) => distance > 0.5 && minutes > distance))
      return rows;
  }
}

const lines = draw().map(({ group, values: [distance, minutes] }, index) =>
  [
    1001 + index,
    ['van', 'bike'][group],
    distance.toFixed(1),
    index === MISTYPED_ROW ? (minutes / 10).toFixed(2) : minutes.toFixed(1),
  ].join(),
);
writeFileSync('media/sample/deliveries.csv', `order,vehicle,distance_km,minutes\n${lines.join('\n')}\n`);
