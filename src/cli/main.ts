// The `cwm` command as a process: its arguments, its streams and its exit status.
import { InputError } from '../common/input-error';
import { printable } from '../common/words';
import { parseCommand } from './arguments';
import { type Terminal, EXIT } from './ending';
import { isFolder, refuse } from './files';
import { run } from './run';

const { stdout, stderr } = process;

/** A log gets about this many lines of progress. A terminal has one, which is rewritten. */
const LOGGED_STEPS = 10;

/** A reader such as `head` may leave before the end. The exit status is still that of the whole check. */
let hasReader = true;

// A failed write is also told to its own callback. With standard error gone, the exit status is all that is left.
for (const stream of [stdout, stderr]) stream.on('error', () => undefined);

async function printPiece(piece: string): Promise<void> {
  const error = await new Promise<NodeJS.ErrnoException | null | undefined>((resolve) => stdout.write(piece, resolve));
  if (error?.code === 'EPIPE') hasReader = false;
  else if (error) refuse('write', 'the output', error);
}

function clearProgress(): void {
  if (stderr.isTTY) stderr.write('\r\u001b[K');
}

const terminal: Terminal = {
  async print(pieces) {
    clearProgress();
    for (const piece of pieces) if (hasReader) await printPiece(piece);
  },
  warn(line) {
    clearProgress();
    stderr.write(`${line}\n`);
  },
  progress(done, total, name) {
    clearProgress();
    const line = `Checking ${done + 1} of ${total}: ${printable(name)}`;
    if (done === total) return;
    if (stderr.isTTY) stderr.write(line.slice(0, Math.max(20, stderr.columns - 1)));
    else if (done % Math.ceil(total / LOGGED_STEPS) === 0) stderr.write(`${line}\n`);
  },
};

async function main(): Promise<void> {
  process.exitCode = await run(parseCommand(process.argv.slice(2), isFolder), terminal);
}

main().catch((error: unknown) => {
  clearProgress();
  if (error instanceof InputError) console.error(`cwm: ${error.message}`);
  else console.error('cwm: this is a bug, not a fault in your file.\n', error);
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.bug;
});
