import * as vscode from 'vscode';
import { exists } from '../workbench/disk';
import { showFile } from '../workbench/tabs';

const NAME = 'deliveries.csv';

/** Opens a copy of the sample, so that trying an edit changes nothing that was installed. */
export async function openSample({ extensionUri, globalStorageUri }: vscode.ExtensionContext): Promise<void> {
  const { fs } = vscode.workspace;
  const copy = vscode.Uri.joinPath(globalStorageUri, NAME);
  if (!(await exists(copy)))
    await fs.writeFile(copy, await fs.readFile(vscode.Uri.joinPath(extensionUri, 'media', 'sample', NAME)));
  await showFile(copy);
}
