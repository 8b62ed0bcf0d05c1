// Whether two names lead to one file.
import {
  existsSync,
  fstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
  type BigIntStats,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

const MOST_LINKS = 40;

/** `-` is standard input. The ids are bigints, because those of NTFS are too long for a number. */
export function statOf(path: string): BigIntStats | undefined {
  return attempt(() => (path === '-' ? fstatSync(0, { bigint: true }) : statSync(path, { bigint: true })));
}

/** Where writing to a path would write, even through a link to a file that is not there yet. */
export function destinationOf(path: string): string {
  let current = path;
  for (let links = 0; links < MOST_LINKS; links++) {
    const folder = attempt(() => realpathSync.native(dirname(current))) ?? resolve(dirname(current));
    const own = join(folder, basename(current));
    const target = attempt(() => readlinkSync(own));
    if (target === undefined) return own;
    current = resolve(folder, target);
  }
  return current;
}

export function leadToOneFile(one: string, other: string): boolean {
  const [first, second] = [statOf(one), statOf(other)];
  // Some drives give every file the id 0.
  if (first?.ino && second?.ino) return first.dev === second.dev && first.ino === second.ino;
  if (one === '-' || other === '-')
    return first?.isFile() === true && first.size === second?.size && first.mtimeNs === second.mtimeNs;
  const [left, right] = [destinationOf(one), destinationOf(other)];
  const folded = (path: string): string => path.normalize().toLowerCase();
  return left === right || (folded(left) === folded(right) && ignoresCase(dirname(left)));
}

/** It depends on the drive and even on the folder, so it is tried. */
function ignoresCase(folder: string): boolean {
  const name = `.cwm-${process.pid}.part`;
  attempt(() => writeFileSync(join(folder, name), '', { flag: 'wx' }));
  const ignores = existsSync(join(folder, name.toUpperCase()));
  attempt(() => rmSync(join(folder, name)));
  return ignores;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
