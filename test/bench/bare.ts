// A bare `check`: beside Mclust with no options, and on a folder.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sum, tabulate } from '../../src/common/arrays';
import type { scratchFolder } from '../support/scratch';
import { shops } from '../support/tables';
import { judge } from '../support/verdicts';
import { MCLUST } from './peers';
import { threeGroups } from './shapes';
import { inTurn, timed } from './timing';
import { PRINT_PEAK_MEMORY } from './whole';

type Scratch = ReturnType<typeof scratchFolder>;

const FILES = 200;

function timesFaster(file: string, rounds: number) {
  const [ours, theirs] = inTurn(rounds, [
    () => timed(() => void execFileSync(process.execPath, ['dist/cli.js', 'check', file])),
    () => timed(() => void MCLUST!.run('defaults', [file])),
  ]);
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

export function benchFolder(scratch: Scratch) {
  const run = (count: number) => {
    mkdirSync(scratch.path(`${count}`));
    const files = tabulate(count, (seed) => scratch.write(`${count}/${seed}.csv`, shops(60, undefined, seed)));
    const args = ['--import', PRINT_PEAK_MEMORY, 'dist/cli.js', 'check', ...files];
    const { seconds, result } = timed(() => spawnSync(process.execPath, args, { encoding: 'utf8' }));
    return {
      files: count,
      seconds: +seconds.toFixed(2),
      megabytes: Math.round(Number(result.stderr.trim().split('\n').at(-1)) / 1024),
    };
  };
  const [one, some, all] = [1, FILES / 4, FILES].map(run);
  console.log('\nMany small files');
  console.table([one, some, all]);
  judge(`time of ${FILES} over that of one`, all.seconds / one.seconds, { atMost: 100 }, 0);
  judge('memory, over that of a quarter of them', all.megabytes / some.megabytes, { atMost: 1.25 }, 2);
}
