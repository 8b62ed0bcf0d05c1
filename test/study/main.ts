// npm run study -- [PART...] [--replications N | --full] [--students FILE]
import { execFile } from 'node:child_process';
import { parseArgs, promisify } from 'node:util';
import { judge } from '../support/verdicts';
import { NOISE_SHAPES, pureNoise, shortTables } from './chance';
import { studyClasses } from './classes';
import { studyLines } from './lines';
import { measure, PAPER, type Cell } from './measure';
import { studyMistakes, studyWideTables } from './mistakes';
import { studyRivals } from './rivals';
import { studentsWithNoise } from './students';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    replications: { type: 'string', default: '1000' },
    full: { type: 'boolean' },
    students: { type: 'string' },
    cell: { type: 'string' },
  },
});
const replications = values.full ? 10_000 : Number(values.replications);

/** Each cell runs in a process of its own. */
async function measureWithT(cell: string) {
  const result = await measure({ scenario: cell[0] as Cell['scenario'], rows: Number(cell.slice(1)) }, replications);
  return { ...result, ...(await result.againstT()) };
}

async function measureApart(cell: string): ReturnType<typeof measureWithT> {
  const args = [...process.execArgv, __filename, '--cell', cell, '--replications', String(replications)];
  return JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
}

async function simulation() {
  console.log(`${replications} replications of each of 4 cells\n`);
  const cells = Object.keys(PAPER) as (keyof typeof PAPER)[];
  const results = await Promise.all(cells.map(measureApart));
  const rows = cells.flatMap((cell, index) =>
    (['gaussian', 'contaminated'] as const).flatMap((family) =>
      results[index][family].map(({ bias, mse, slopeMse }, group) => ({
        cell,
        family,
        group: group + 1,
        bias,
        mse,
        paper: PAPER[cell][family][group],
        slopeMse,
      })),
    ),
  );
  console.log('Bias and MSE of the intercepts, and MSE of the slopes');
  console.table(
    rows.map((row) => ({
      ...row,
      bias: +row.bias.toFixed(4),
      mse: +row.mse.toFixed(4),
      slopeMse: +row.slopeMse.toFixed(4),
    })),
  );
  for (const { cell, group, mse, paper } of rows.filter(({ family }) => family === 'contaminated')) {
    judge(`${cell}, group ${group}: intercept MSE over the paper's`, mse / paper, { atMost: 1.15 });
  }
  console.log('The t model at k = 2, and the share of tables in which the contaminated one has the higher BIC');
  console.table(
    results.map(({ t: { accuracy, ...labels }, beatsT }, index) => {
      const figures = Object.entries({ mse1: accuracy[0].mse, mse2: accuracy[1].mse, ...labels, beatsT });
      return {
        cell: cells[index],
        ...Object.fromEntries(figures.map(([name, value]) => [name, +(value ?? NaN).toFixed(4)])),
      };
    }),
  );
  const [a200, a400, b200, b400] = results;
  judge('A200: false flags per data set', a200.falseFlags, { atMost: 1 });
  for (const [cell, { recall, precision }] of Object.entries({ B200: b200, B400: b400 })) {
    judge(`${cell}: recall`, recall, { atLeast: 0.91 });
    judge(`${cell}: precision`, precision, { atLeast: 0.97 });
  }
  for (const [cell, { trueK }] of Object.entries({ A400: a400, B400: b400 }))
    judge(`${cell}: share with the true k`, trueK, { atLeast: 0.95 });
  judge('B400: coverage of 95% intervals for the slopes', b400.coverage, { atLeast: 0.93, atMost: 0.97 });
}

/** These fits search more, so they get a fifth of the replications. */
async function nothingToFind() {
  const tables = Math.ceil(replications / 5);
  console.log(`\n${tables} tables of each kind with nothing to find`);
  for (const [rows, covariates] of NOISE_SHAPES) {
    const { significant, flags } = await pureNoise(rows, covariates, tables);
    judge(`Noise, ${rows} × ${covariates}: slopes with p < 0.05 (flags per table: ${flags.toFixed(2)})`, significant, {
      atMost: 0.07,
    });
  }
  judge('Clean, 20 to 40 rows: one group and at most two flags', await shortTables(tables), { atLeast: 0.95 });
}

async function students() {
  const path = values.students;
  if (!path)
    return console.log(
      '\nThe students were skipped. Save that data set of the R package flexCWM as CSV, and pass --students FILE.',
    );
  const results = [];
  for (let seed = 1; seed <= 20; seed++) results.push(await studentsWithNoise(path, seed));
  const sorted = (key: 'misclassified' | 'misclassifiedByBest') =>
    results
      .map((result) => result[key])
      .sort((a, b) => a - b)
      .join(' ');
  console.log(
    `\nStudents with noise: the best contaminated model has k = 2 for ${results.filter(({ k }) => k === 2).length} of 20 seeds.`,
  );
  console.log(
    `Students misclassified at k = 2 (the paper: 6): ${sorted('misclassified')}\nBy the best contaminated model: ${sorted('misclassifiedByBest')}`,
  );
}

async function main() {
  if (values.cell) {
    console.log(JSON.stringify(await measureWithT(values.cell)));
    return;
  }
  const parts = {
    paper: simulation,
    chance: nothingToFind,
    rivals: () => studyRivals(Math.ceil(replications / 40)),
    lines: studyLines,
    classes: studyClasses,
    mistakes: studyMistakes,
    wide: studyWideTables,
    students,
  };
  const unknown = positionals.find((name) => !(name in parts));
  if (unknown) throw new Error(`There is no part "${unknown}". The parts are ${Object.keys(parts).join(', ')}.`);
  for (const [name, part] of Object.entries(parts))
    if (positionals.length === 0 || positionals.includes(name)) await part();
}

void main();
