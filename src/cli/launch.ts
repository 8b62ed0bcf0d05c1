// The entry point of the `cwm` command.
import { startCommand } from './compiled';

startCommand(__dirname);
