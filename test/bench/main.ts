// npm run bench -- [iteration] [whole] [bare] [maxima] [folder] [extras] [models] [growth]
import { availableParallelism, cpus } from 'node:os';
import { scratchFolder } from '../support/scratch';
import { benchBareCheck, benchFolder } from './bare';
import { benchIterations } from './iteration';
import { benchMaxima } from './maxima';
import { MCLUST, SKLEARN } from './peers';
import { benchExtras, benchGrowth, benchModels, benchWholeProcess } from './whole';

const PARTS = {
  iteration: benchIterations,
  whole: benchWholeProcess,
  bare: benchBareCheck,
  maxima: benchMaxima,
  folder: benchFolder,
  extras: benchExtras,
  models: benchModels,
  growth: benchGrowth,
};

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const [debianPackage, peer] of Object.entries({ 'r-cran-mclust': MCLUST, 'python3-sklearn': SKLEARN })) {
  console.log(peer ? `${peer.name} ${peer.version}` : `MISSING ${debianPackage}: nothing is compared with it`);
}

const chosen = process.argv.slice(2);
const scratch = scratchFolder();
try {
  for (const [name, part] of Object.entries(PARTS)) if (chosen.length === 0 || chosen.includes(name)) part(scratch);
} finally {
  scratch.remove();
}
