// Runs the built command with this script's arguments, and keeps the bytecode of all that it ran.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { bytecodePath, startCommand } from '../src/cli/compiled';

const folder = resolve('dist');
const script = startCommand(folder);
process.once('exit', () => writeFileSync(bytecodePath(folder), script.createCachedData()));
