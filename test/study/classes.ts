// How well the groups of a bare `check` agree with the known classes of real tables, beside mclust's.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MCLUST } from '../bench/peers';
import { sum } from '../../src/common/arrays';
import { adjustedRandIndex, crossTable } from '../../src/model/maths/agreement';
import { check } from '../support/fit';
import { scratchFolder } from '../support/scratch';
import { judge } from '../support/verdicts';

async function agreement(csv: string, classes: string[]) {
  const [{ report, shown }, names] = [await check(csv), [...new Set(classes)]];
  const truth = Int32Array.from(report.rows, ({ line }) => names.indexOf(classes[line - 2]));
  return adjustedRandIndex(
    crossTable(
      truth,
      names.length,
      Int8Array.from(report.rows, ({ group }) => group - 1),
      shown.k,
    ),
  );
}

export async function studyClasses() {
  if (!MCLUST) return console.log('\nThe classes were skipped. Their tables come with R.');
  const scratch = scratchFolder();
  const listing = execFileSync('Rscript', [join(__dirname, 'classes.R'), scratch.folder], { encoding: 'utf8' });
  const results = [];
  for (const [name, mclust] of listing
    .trim()
    .split('\n')
    .map((line) => line.split(' '))) {
    const csv = readFileSync(scratch.path(`${name}.csv`), 'utf8');
    const classes = csv
      .split('\n')
      .slice(1, -1)
      .map((line) => line.split(',')[0]);
    const [withClass, without] = [
      await agreement(csv, classes),
      await agreement(csv.replace(/^[^,\n]*,/gm, ''), classes),
    ];
    results.push({ name, withClass, without, mclust: Number(mclust) });
  }
  scratch.remove();
  console.log('\nThe adjusted Rand index against known classes');
  console.table(
    results.map(({ name, ...figures }) => [name, ...Object.values(figures).map((value) => value.toFixed(2))]),
  );
  const [withClass, without, mclust] = (['withClass', 'without', 'mclust'] as const).map(
    (key) => sum(results.map((each) => each[key])) / results.length,
  );
  judge('mean index, with the class column', withClass, { atLeast: Number(mclust.toFixed(3)) });
  judge('mean index, without it', without, { atLeast: Number(mclust.toFixed(3)) });
}
