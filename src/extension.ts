import { Uri, workspace, type ExtensionContext } from 'vscode';
import { registerEverything } from './editor/actions/commands';
import { platform } from './worker/platform';

/** Registers commands and listeners. No table is read until a command or a setting asks for it. */
export async function activate(context: ExtensionContext): Promise<void> {
  await platform.loadWorker(() => workspace.fs.readFile(Uri.joinPath(context.extensionUri, 'dist', 'worker.js')));
  context.subscriptions.push(...registerEverything(context));
}
