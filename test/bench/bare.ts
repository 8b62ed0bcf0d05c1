// A bare `check`: beside Mclust with no options and flexmix, on a long mixed table, and on a folder.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Report } from '../../src/analysis/report/report';
import { sum, tabulate } from '../../src/common/arrays';
import type { scratchFolder } from '../support/scratch';
import { shops } from '../support/tables';
import { judge } from '../support/verdicts';
import { FLEXMIX, MCLUST } from './peers';
import { orders, threeGroups, twoPlanes } from './shapes';
import { inTurn, timed } from './timing';
import { cwm, withPeakMemory } from './whole';

type Scratch = ReturnType<typeof scratchFolder>;

const FILES = 200;

function timesFaster(file: string, rounds: number, peer = () => MCLUST!.run('defaults', [file])) {
  const [ours, theirs] = inTurn<{ seconds: number }>(rounds, [cwm('check', file), () => timed(peer)]);
  return theirs.seconds / ours.seconds;
}

export function benchBareCheck(scratch: Scratch) {
  if (!MCLUST) return;
  const listing = execFileSync('Rscript', [join(__dirname, '../study/classes.R'), scratch.folder], {
    encoding: 'utf8',
  });
  const ratios = listing
    .trim()
    .split('\n')
    .map((line) => {
      const csv = readFileSync(scratch.path(`${line.split(' ')[0]}.csv`), 'utf8');
      return timesFaster(scratch.write('table.csv', csv.replace(/^[^,\n]*,/gm, '')), 3);
    });
  console.log('\nA bare check, times faster than Mclust with no options');
  judge(
    `geometric mean over ${ratios.length} real tables`,
    Math.exp(sum(ratios.map(Math.log)) / ratios.length),
    { atLeast: 2 },
    2,
  );
  judge('10,000 × 10', timesFaster(scratch.write('table.csv', threeGroups(10_000, 10)), 1), { atLeast: 10 }, 1);
}

export function benchLines(scratch: Scratch) {
  if (!FLEXMIX) return;
  console.log('\nA bare check, times faster than stepFlexmix(k = 1:5, nrep = 3)');
  for (const [title, csv, atLeast] of [
    ['two lines, 500 rows', twoPlanes(500, 1), 6],
    ['two planes, 3,000 rows', twoPlanes(3000, 2), 3],
  ] as const) {
    const file = scratch.write('table.csv', csv);
    judge(
      title,
      timesFaster(file, 5, () => FLEXMIX!.run('lines', [file])),
      { atLeast },
      1,
    );
  }
}

export function benchMixedTable(scratch: Scratch) {
  const file = scratch.write('table.csv', orders(100_000));
  const { responses, covariates }: Report = JSON.parse(cwm('check', file, '--json')().result.toString());
  const columns = [...responses.map((name) => `--y=${name}`), ...covariates.map((name) => `--x=${name}`)];
  const [checked, fitted] = inTurn(3, [cwm('check', file), cwm('fit', file, ...columns)]);
  console.log(`\nOrders with dates and text. A check of 100,000 takes ${checked.seconds.toFixed(2)} s`);
  judge(`over fit ${columns.join(' ')}`, checked.seconds / fitted.seconds, { atMost: 2 }, 2);
  const { megabytes } = withPeakMemory('check', scratch.write('table.csv', orders(1_000_000)));
  judge('peak memory of a million, in MB', megabytes, { atMost: 1000 }, 0);
}

export function benchFolder(scratch: Scratch) {
  const run = (count: number) => {
    mkdirSync(scratch.path(`${count}`));
    const files = tabulate(count, (seed) => scratch.write(`${count}/${seed}.csv`, shops(60, undefined, seed)));
    return { files: count, ...withPeakMemory('check', ...files) };
  };
  const [one, some, all] = [1, FILES / 4, FILES].map(run);
  console.log('\nMany small files');
  console.table([one, some, all]);
  judge(`time of ${FILES} over that of one`, all.seconds / one.seconds, { atMost: 100 }, 0);
  judge('memory, over that of a quarter of them', all.megabytes / some.megabytes, { atMost: 1.25 }, 2);
}
