// Runs the command's bundle with the bytecode that the build kept, which saves a small table a tenth of its time.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

type Bundle = (require: NodeJS.Require, folder: string) => void;

/** Bytecode suits only the Node that made it. Any other compiles the bundle afresh. */
export function bytecodePath(folder: string): string {
  return join(folder, `command.${process.version}-${process.platform}-${process.arch}.bytecode`);
}

export function startCommand(folder: string): Script {
  // A run lasts seconds, and each thread compiles for itself. Deep inlining then costs more than it saves.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=120');
  const [filename, bytecode] = [join(folder, 'command.js'), bytecodePath(folder)];
  const script = new Script(`(function (require, __dirname) {${readFileSync(filename, 'utf8')}\n})`, {
    filename,
    cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
  });
  (script.runInThisContext() as Bundle)(createRequire(filename), folder);
  return script;
}
