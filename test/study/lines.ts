// How often a bare `check` shows the right number of groups, beside flexmix and mclust.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { positionsWhere, sum } from '../../src/common/arrays';
import { adjustedRandIndex, crossTable } from '../../src/model/maths/agreement';
import { MCLUST } from '../bench/peers';
import { check } from '../support/fit';
import { scratchFolder } from '../support/scratch';
import { judge } from '../support/verdicts';
import { drawTable, ONE_POPULATION, SEVERAL_GROUPS } from './designs';

const SIZES = [120, 500, 3000];
const TOOLS = ['cwm check', 'flexmix', 'mclust'];

/** `found` counts from 1. Strays are in no true group. */
function marksOf(truth: (number | null)[], found: number[]) {
  const members = positionsWhere(truth.length, (row) => truth[row] !== null);
  const [own, k] = [members.map((row) => truth[row]!), new Set(truth.filter((group) => group !== null)).size];
  const counts = crossTable(
    own,
    k,
    members.map((row) => found[row] - 1),
    Math.max(...found),
  );
  return { isRight: Number(new Set(found).size === k), index: adjustedRandIndex(counts) };
}

export async function studyLines() {
  if (!MCLUST) return console.log('\nThe lines were skipped. Their peers need R.');
  const scratch = scratchFolder();
  for (const [kind, designs] of Object.entries({
    'One population': ONE_POPULATION,
    'Several groups': SEVERAL_GROUPS,
  })) {
    const results: ReturnType<typeof marksOf>[][] = [];
    for (const design of Object.values(designs))
      for (const rows of SIZES) {
        const { csv, groups } = drawTable(design, rows, results.length + 1);
        writeFileSync(scratch.path('table.csv'), csv);
        const peers = execFileSync('Rscript', [join(__dirname, 'lines.R'), scratch.path('table.csv')], {
          encoding: 'utf8',
        });
        const ours = (await check(csv)).report.rows.map(({ group }) => group);
        const theirs = peers
          .trim()
          .split('\n')
          .slice(-2)
          .map((line) => line.trim().split(' ').map(Number));
        results.push([ours, ...theirs].map((found) => marksOf(groups, found)));
      }
    const mean = (tool: number, key: 'isRight' | 'index') =>
      sum(results.map((each) => each[tool][key])) / results.length;
    console.log(`\n${kind}: the share of tables with the right k, and the adjusted Rand index`);
    console.table(TOOLS.map((name, tool) => [name, mean(tool, 'isRight').toFixed(2), mean(tool, 'index').toFixed(2)]));
    judge('right k', mean(0, 'isRight'), { atLeast: Math.max(mean(1, 'isRight'), mean(2, 'isRight')) });
  }
  scratch.remove();
}
