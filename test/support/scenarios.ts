// Simulated tables whose truth is known.
import { tabulate } from '../../src/common/arrays';
import { LABELS } from '../../src/model/labels/labels';
import { seededRandom } from '../../src/model/maths/random';
import type { Group } from '../../src/model/mixture/parameters';
import { simulate } from './simulate';

export const CLEAN = { typicalShare: 1, inflation: 1 };
export const NOISY = { typicalShare: 0.95, inflation: 100 };

const diagonal = (size: number, value: number) => tabulate(size, (i) => tabulate(size, (j) => (i === j ? value : 0)));

/** Section 7.1 of Punzo and McNicholas, whose group 1 comes first. It has 2 covariates and 2 responses, and extends to any number. */
export function paperGroups(scenario: 'A' | 'B', size = 2): Group[] {
  const contamination = scenario === 'A' ? CLEAN : NOISY;
  return [-1, 1].map((sign) => ({
    weight: sign < 0 ? 0.3 : 0.7,
    blocks: [
      { coefficients: [tabulate(size, () => 5 * sign)], root: diagonal(size, 1), ...contamination },
      {
        coefficients: [
          tabulate(size, () => 2 * sign),
          ...tabulate(size, (i) => tabulate(size, (j) => (i === j ? sign : -sign))),
        ],
        root: diagonal(size, Math.sqrt(0.4)),
        ...contamination,
      },
    ],
  }));
}

/** A group with one covariate and one response. */
export function line({
  weight = 1,
  mean = 0,
  spread = 1,
  intercept = 0,
  slope = 1,
  noise = 1,
  contamination = CLEAN,
}): Group {
  return {
    weight,
    blocks: [
      { coefficients: [[mean]], root: [[spread]], ...contamination },
      { coefficients: [[intercept], [slope]], root: [[noise]], ...contamination },
    ],
  };
}

export const TWO_LINES = [
  line({ weight: 0.6, mean: 10, spread: 2, intercept: 5, slope: 2 }),
  line({ weight: 0.4, mean: 14, spread: 2, intercept: 20, slope: -1 }),
];

/** Columns are x1, x2… and y1, y2…, then the true group as a letter. */
export function draw(groups: readonly Group[], rows: number, seed: number) {
  const drawn = simulate(groups, rows, seededRandom(seed));
  const [covariates, responses] = groups[0].blocks.map(({ root }, side) =>
    root.map((_, index) => `${'xy'[side]}${index + 1}`),
  );
  const lines = drawn.map(
    ({ values, group }) => `${values.map((value) => value.toFixed(5)).join()},${'abcdefgh'[group]}`,
  );
  return {
    csv: `${[...covariates, ...responses].join()},truth\n${lines.join('\n')}\n`,
    request: { covariates, responses, options: {} },
    drawn,
    labels: drawn.map(({ atypical: [leverage, outlying] }) => LABELS[2 * Number(leverage) + Number(outlying)]),
  };
}

/** One line, a clump of bad leverage rows (lines 62 to 71), and three good leverage rows (lines 72 to 74). */
export function masked() {
  const table = draw([line({ slope: 0, noise: 0.5 })], 60, 1);
  const [bad, good] = [
    line({ mean: 20, spread: 0.6, intercept: 10, slope: 0, noise: 0.5 }),
    line({ mean: 24, slope: 0, noise: 0.5 }),
  ];
  const body = (group: Group, rows: number) => draw([group], rows, 2).csv.replace(/^.*\n/, '');
  return { ...table, csv: table.csv + body(bad, 10) + body(good, 3) };
}

/** Two covariates and two responses, with a code on line 202 and a word on line 203. */
export const GAPPY = `${draw(paperGroups('B'), 200, 1).csv}5,5,2,-9999,b\n1,2,x,4,a\n`;
