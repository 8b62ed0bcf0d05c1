// Plants mistakes in real tables, and measures how well each tool's ranking of the rows finds them.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { indices, quantileOfSorted, sum } from '../../src/common/arrays';
import type { OptionTexts } from '../../src/fitting/request/options';
import { randomIndex, seededRandom } from '../../src/model/maths/random';
import { MCLUST, SKLEARN } from '../bench/peers';
import { check } from '../support/fit';
import { scratchFolder } from '../support/scratch';
import { judge } from '../support/verdicts';

interface Planted {
  column: string;
  truth: number;
  /** How far from the truth the best correction can be, because the slip dropped digits. */
  slack: number;
}

const SEEDS = [1, 2, 3];
const UNITS = [2.20462, 2.54, 1.609344];
const mean = (values: number[]) => sum(values) / values.length;

/** Each gives the value that is written, and the factor by which it undoes its rounding. */
const SLIPS: ((value: number, pick: <T>(items: T[]) => T, column: number[]) => [number, number])[] = [
  (value, pick) =>
    pick<[number, number]>([
      [value * 10, 0],
      [value / 10, 10],
    ]),
  (value, pick) =>
    [pick(UNITS) ** pick([1, -1])].map((factor): [number, number] => [value * factor, 1 + 1 / factor])[0],
  (value) => [
    Number(String(value).replace(/([1-9])(\.?)(\d)/, (_, first, point, second) => second + point + first)),
    0,
  ],
  (_, pick, column) => [pick(column), 0],
  () => [0, 0],
];

/** Changes one cell in 2% of the rows, and in at least five, by over half of its column's interquartile range. */
function plant(csv: string, measures: string[], seed: number) {
  const random = seededRandom(seed, csv.length);
  const pick = <T>(items: T[]) => items[randomIndex(random, items.length)];
  const [header, ...rows] = csv
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const columns = measures.map((name) => {
    const cells = rows.map((row) => row[header.indexOf(name)]).filter(Boolean);
    const values = cells.map(Number).sort((a, b) => a - b);
    const decimals = Math.min(6, Math.max(...cells.map((cell) => cell.split('.').at(1)?.length ?? 0)));
    return { name, values, decimals, least: (quantileOfSorted(values, 0.75) - quantileOfSorted(values, 0.25)) / 2 };
  });
  const planted = new Map<number, Planted>();
  while (planted.size < Math.max(5, Math.round(rows.length / 50))) {
    const [row, { name, values, decimals, least }] = [randomIndex(random, rows.length), pick(columns)];
    const truth = Number(rows[row][header.indexOf(name)] || NaN);
    const [exact, undoing] = SLIPS[planted.size % SLIPS.length](truth, pick, values);
    const written = Number(exact.toFixed(decimals));
    if (planted.has(row) || !(Math.abs(written - truth) > least)) continue;
    rows[row][header.indexOf(name)] = String(written);
    planted.set(row, { column: name, truth, slack: (0.501 * undoing) / 10 ** decimals });
  }
  return { csv: `${[header, ...rows].join('\n')}\n`, planted };
}

function averagePrecision(scores: number[], planted: Map<number, Planted>) {
  const ranks = indices(scores.length)
    .sort((a, b) => scores[b] - scores[a])
    .flatMap((row, rank) => (planted.has(row) ? rank + 1 : []));
  return mean(ranks.map((rank, found) => (found + 1) / rank));
}

async function measureOurs(csv: string, planted: Map<number, Planted>, options: OptionTexts = {}) {
  const { report } = await check(csv, options);
  const scores = new Array<number>(csv.trim().split('\n').length - 1).fill(-1e9);
  for (const { line, score } of report.rows) scores[line - 2] = score;
  const listed = report.rows.flatMap(({ line, suspects }) =>
    suspects ? { suspects, truth: planted.get(line - 2) } : [],
  );
  const found = listed.filter(({ truth }) => truth);
  return {
    ranking: averagePrecision(scores, planted),
    listed: listed.length,
    found: found.length,
    planted: planted.size,
    rightCell: found.filter(({ suspects, truth }) => suspects[0].column === truth!.column).length,
    misses: listed.flatMap(({ suspects, truth }) =>
      suspects.flatMap(({ correction }) =>
        correction === undefined
          ? []
          : { miss: Math.abs(correction - (truth?.truth ?? NaN)), slack: truth?.slack ?? 0 },
      ),
    ),
  };
}

export async function studyMistakes() {
  if (!MCLUST)
    return console.log('\nThe mistakes were skipped. Their tables come with R: install r-cran-mass and r-cran-mclust.');
  const scratch = scratchFolder();
  const listing = execFileSync('Rscript', [join(__dirname, 'tables.R'), scratch.folder], { encoding: 'utf8' });
  const ours: Awaited<ReturnType<typeof measureOurs>>[] = [];
  const peers = ['local outlier factor', 'nearest neighbours', 'minimum covariance determinant', 'isolation forest'];
  const theirs: number[][] = [];
  for (const [name, ...measures] of listing
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' '))) {
    for (const seed of SEEDS) {
      const { csv, planted } = plant(readFileSync(scratch.path(`${name}.csv`), 'utf8'), measures, seed);
      ours.push(await measureOurs(csv, planted));
      const scores = SKLEARN?.run('outliers', [scratch.write('planted.txt', csv), ...measures]);
      const rows = (scores?.length ?? 0) / peers.length;
      if (scores)
        theirs.push(peers.map((_, peer) => averagePrecision(scores.slice(peer * rows, (peer + 1) * rows), planted)));
    }
  }
  console.log(
    `\nMistakes in ${readdirSync(scratch.folder).filter((file) => file.endsWith('.csv')).length} real tables, ${SEEDS.length} seeds each`,
  );
  scratch.remove();
  const total = (key: 'listed' | 'found' | 'planted' | 'rightCell') => sum(ours.map((run) => run[key]));
  const misses = ours.flatMap((run) => run.misses);
  const rivals = peers.map((_, peer) => mean(theirs.map((run) => run[peer])));
  if (SKLEARN)
    peers.forEach((peer, index) => console.log(`        average precision of ${peer}: ${rivals[index].toFixed(3)}`));
  else console.log('        MISSING python3-sklearn: nothing is compared with it');
  judge('average precision', mean(ours.map(({ ranking }) => ranking)), {
    atLeast: Math.max(0.68, ...rivals.filter(Boolean)),
  });
  judge('listed rows that hold a planted mistake', total('found') / total('listed'), { atLeast: 0.6 });
  console.log(`        planted mistakes that are listed: ${(total('found') / total('planted')).toFixed(3)}`);
  judge('of those, with the right cell first', total('rightCell') / total('found'), { atLeast: 0.9 });
  judge(
    `${misses.length} corrections: right, but for digits that the slip dropped`,
    mean(misses.map(({ miss, slack }) => Number(miss <= slack))),
    { atLeast: 0.9 },
  );
  console.log(`        right to the last digit: ${mean(misses.map(({ miss }) => Number(miss === 0))).toFixed(3)}`);
}

/** Whether a restricted covariance finds more mistakes where there are few rows for each column. */
export async function studyWideTables() {
  if (!MCLUST) return;
  console.log("\nMistakes in the 30 measurements of mclust's wdbc: average precision");
  for (const step of [5, 2]) {
    const script = `write.csv(mclust::wdbc[seq(1, 569, ${step}), -(1:2)], row.names = FALSE, quote = FALSE)`;
    const table = execFileSync('Rscript', ['-e', script], { encoding: 'utf8' });
    for (const xCovariance of ['VVV', 'EEE', 'factors:3']) {
      const rankings = [];
      for (const seed of SEEDS) {
        const { csv, planted } = plant(table, table.split('\n')[0].split(','), seed);
        rankings.push((await measureOurs(csv, planted, { xCovariance })).ranking);
      }
      console.log(`        ${Math.ceil(569 / step)} rows, ${xCovariance}: ${mean(rankings).toFixed(3)}`);
    }
  }
}
