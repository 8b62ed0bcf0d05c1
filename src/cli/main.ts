// The entry point of the `cwm` command.
import { pipeline } from 'node:stream/promises';
import { InputError } from '../common/input-error';
import { parseCommand } from './arguments';
import { run } from './run';

const EXIT_BUG = 1;
const EXIT_BAD_INPUT = 2;
const EXIT_SUSPECTS = 3;

async function main(): Promise<void> {
  const { printed, aside, fails } = await run(parseCommand(process.argv.slice(2)));
  if (fails) process.exitCode = EXIT_SUSPECTS;
  if (aside) process.stderr.write(aside);
  await pipeline(printed, process.stdout, { end: false });
}

main().catch((error: unknown) => {
  // A reader such as `head` may leave before the end.
  if (error instanceof Error && 'code' in error && error.code === 'EPIPE') return;
  if (error instanceof InputError) console.error(`cwm: ${error.message}`);
  else console.error('cwm: this is a bug, not a fault in your file.\n', error);
  process.exitCode = error instanceof InputError ? EXIT_BAD_INPUT : EXIT_BUG;
});
