// npm run bench -- [iteration] [whole] [bare] [lines] [mixed] [maxima] [folder] [extras] [models] [growth]
import { availableParallelism, cpus } from 'node:os';
import { scratchFolder } from '../support/scratch';
import { benchBareCheck, benchFolder, benchLines, benchMixedTable } from './bare';
import { benchIterations } from './iteration';
import { benchMaxima } from './maxima';
import { FLEXMIX, MCLUST, SKLEARN } from './peers';
import { benchExtras, benchGrowth, benchModels, benchWholeProcess } from './whole';

const PARTS = {
  iteration: benchIterations,
  whole: benchWholeProcess,
  bare: benchBareCheck,
  lines: benchLines,
  mixed: benchMixedTable,
  maxima: benchMaxima,
  folder: benchFolder,
  extras: benchExtras,
  models: benchModels,
  growth: benchGrowth,
};

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
const PEERS = { 'r-cran-mclust': MCLUST, 'r-cran-flexmix': FLEXMIX, 'python3-sklearn': SKLEARN };
for (const [debianPackage, peer] of Object.entries(PEERS)) {
  console.log(peer ? `${peer.name} ${peer.version}` : `MISSING ${debianPackage}: nothing is compared with it`);
}

const chosen = process.argv.slice(2);
const scratch = scratchFolder();
try {
  for (const [name, part] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) part(scratch);
} finally {
  scratch.remove();
}
