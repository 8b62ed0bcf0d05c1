// The programs that we are measured against. One that is not installed is undefined.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';

export interface Peer {
  readonly name: string;
  readonly version: string;
  /** Runs one of the scripts in peers/, and returns the numbers that it prints. */
  readonly run: (
    script: 'iteration' | 'whole' | 'defaults' | 'lines' | 'outliers',
    args: readonly (string | number)[],
    oneThread?: boolean,
  ) => number[];
}

const ONE_THREAD = { OMP_NUM_THREADS: '1', OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' };

function findPeer(name: string, programs: string[], versionArgs: string[], extension: string): Peer | undefined {
  for (const program of programs) {
    const { status, stdout } = spawnSync(program, versionArgs, { encoding: 'utf8' });
    if (status !== 0) continue;
    const run: Peer['run'] = (script, args, oneThread) =>
      execFileSync(program, [join(__dirname, 'peers', `${script}.${extension}`), ...args.map(String)], {
        encoding: 'utf8',
        env: { ...process.env, ...(oneThread && ONE_THREAD) },
      })
        .trim()
        .split(' ')
        .map(Number);
    return { name, version: stdout.trim(), run };
  }
  return undefined;
}

const inR = (name: string) => findPeer(name, ['Rscript'], ['-e', `cat(format(packageVersion("${name}")))`], 'R');

export const [MCLUST, FLEXMIX] = [inR('mclust'), inR('flexmix')];

/** Debian's package belongs to the system's Python, which need not be the first on the PATH. */
export const SKLEARN = findPeer(
  'scikit-learn',
  ['/usr/bin/python3', 'python3'],
  ['-c', 'import sklearn; print(sklearn.__version__)'],
  'py',
);
