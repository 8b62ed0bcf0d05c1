// The paper's claim put to the test: every family, on every kind of noise, as more and more rows are spoilt.
import { writeFileSync } from 'node:fs';
import { analyse } from '../../src/analysis/analyse';
import { selectQuantile, sum, tabulate } from '../../src/common/arrays';
import { parseOptions } from '../../src/fitting/request/options';
import { adjustedRandIndex, crossTable } from '../../src/model/maths/agreement';
import { tableOf, type Draws } from '../support/tables';
import { lineCharts } from './figure';

const ROWS = 200;
const SHARES = [0, 0.05, 0.1, 0.2, 0.3];
const TABULATED = [0.1, 0.3];
const FIGURE = 'docs/rivals.svg';

/** Two parallel lines, so that every model is right about the clean rows. Their errors are standard normal. */
const GROUPS = [
  { mean: 0, intercept: 0 },
  { mean: 1, intercept: 6 },
];
const SPREAD = 1.5;

const MODELS = {
  Gaussian: { families: 'gaussian' },
  Contaminated: { families: 'contaminated' },
  'Contaminated, parallel': { families: 'contaminated', parallel: true },
  t: { families: 't' },
  Laplace: { families: 'laplace', covariates: 'fixed' },
  'Trimmed 10%': { trim: 0.1 },
  'Trimmed 30%': { trim: 0.3 },
};

/** What becomes of a spoilt row, given its x and its line's value there. */
const NOISES: Record<string, (x: number, fitted: number, draws: Draws) => number[]> = {
  'Wide Gaussian': (x, fitted, { normal }) => [x, fitted + 10 * normal()],
  t: (x, fitted, { normal, uniform }) => [x, fitted + (4 * normal()) / Math.sqrt(-Math.log(uniform()))],
  Laplace: (x, fitted, { uniform }) => [x, fitted + 7 * Math.log(uniform() / uniform())],
  Uniform: (_x, _fitted, { uniform }) => [-10 + 20 * uniform(), -17 + 40 * uniform()],
  'Leverage clump': (_x, _fitted, { normal }) => [9 + 0.5 * normal(), -4 + 0.5 * normal()],
};

type Measures = Record<'line' | 'groups' | 'flags' | 'falseFlags', number>;

async function replicate(noise: string, share: number, options: object, seed: number): Promise<Measures> {
  const spoilt = Math.round(share * ROWS);
  const { csv, request } = tableOf(
    'x,y',
    ROWS,
    (row, draws) => {
      const { mean, intercept } = GROUPS[row % 2];
      const x = mean + SPREAD * draws.normal();
      const cells = row < spoilt ? NOISES[noise](x, intercept + x, draws) : [x, intercept + x + draws.normal()];
      return cells.map((value) => value.toFixed(4));
    },
    seed,
  );
  const wants = { errors: 'none', check: false, otherModels: false } as const;
  const { report, rows } = await analyse(csv, { ...request, options: parseOptions({ k: 2, ...options }) }, { wants });

  const lines = report.models[report.shown].groups.map(({ responses }) => responses.coefficients.flat());
  const errorOf = (matched: number[][]) =>
    Math.sqrt(
      sum(
        GROUPS.map(({ mean, intercept }, group) => {
          const [level, slope] = [matched[group][0] - intercept, matched[group][1] - 1];
          return (level + slope * mean) ** 2 + (slope * SPREAD) ** 2;
        }),
      ) / 2,
    );
  const truth = Int32Array.from({ length: ROWS - spoilt }, (_, row) => (spoilt + row) % 2);
  const [found, falseFlags] = [rows.labels.subarray(0, spoilt), rows.labels.subarray(spoilt)].map(
    (labels) => labels.filter(Boolean).length,
  );
  return {
    line: Math.min(errorOf(lines), errorOf(lines.toReversed())),
    groups: adjustedRandIndex(crossTable(truth, 2, rows.groups.subarray(spoilt), 2)),
    flags: (2 * found) / (found + falseFlags + spoilt),
    falseFlags,
  };
}

/** Each measure's median over the tables. */
async function measure(noise: string, share: number, options: object, tables: number) {
  const runs: Measures[] = [];
  for (let seed = 1; seed <= tables; seed++) runs.push(await replicate(noise, share, options, seed));
  const median = (key: keyof Measures) =>
    selectQuantile(
      Float64Array.from(runs, (run) => run[key]),
      0.5,
    );
  return { line: median('line'), groups: median('groups'), flags: median('flags'), falseFlags: median('falseFlags') };
}

export async function studyRivals(tables: number) {
  const [noises, models] = [Object.keys(NOISES), Object.entries(MODELS)];
  const results = new Map<string, Measures>();
  const keyOf = (noise: string, share: number, model: string) => [share > 0 && noise, share, model].join();
  for (const noise of noises)
    for (const share of SHARES)
      for (const [model, options] of models)
        if (!results.has(keyOf(noise, share, model)))
          results.set(keyOf(noise, share, model), await measure(noise, share, options, tables));

  const cases: [string, number][] = [
    ['None', 0],
    ...noises.flatMap((noise) => TABULATED.map((share): [string, number] => [noise, share])),
  ];
  const row = (cells: string[]) => `| ${cells.join(' | ')} |`;
  console.log(
    `\nThe error of the lines / the groups' adjusted Rand index / the flags' F1, or with no noise their number. Medians of ${tables} tables.\n`,
  );
  console.log(row(['Noise', ...Object.keys(MODELS)]));
  console.log(row(tabulate(1 + models.length, () => '---')));
  for (const [noise, share] of cases) {
    const cells = models.map(([model]) => {
      const { line, groups, flags, falseFlags } = results.get(keyOf(noise, share, model))!;
      return [line.toFixed(2), Math.max(0, groups).toFixed(2), share > 0 ? flags.toFixed(2) : falseFlags].join(' / ');
    });
    console.log(row([share > 0 ? `${noise}, ${100 * share}%` : noise, ...cells]));
  }

  const panels = noises.map((noise) => ({
    title: noise,
    series: models.map(([name]) => ({
      name,
      points: SHARES.map((share) => [100 * share, results.get(keyOf(noise, share, name))!.line]),
    })),
  }));
  writeFileSync(FIGURE, lineCharts(panels, { x: 'Spoilt rows, %', y: 'Error of the lines', marked: 'Contaminated' }));
  console.log(`\nThe figure is in ${FIGURE}.`);
}
