import type { ExtensionContext } from 'vscode';
import { registerEverything } from './editor/actions/commands';

/** Registers commands and listeners. Nothing is read or computed until a command runs. */
export function activate(context: ExtensionContext): void {
  context.subscriptions.push(...registerEverything(context));
}
