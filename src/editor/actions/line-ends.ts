// VS Code holds a document with one kind of line end, so saving one fix rewrites every line that had another.
import * as vscode from 'vscode';
import type { FileFit } from '../state/file-fit';
import { showWarning } from '../workbench/messages';
import { openDocumentOf } from '../workbench/tabs';

const examined = new WeakSet<FileFit>();

/** Once for each file. */
export async function warnOfMixedLineEnds(fit: FileFit): Promise<void> {
  const document = openDocumentOf(fit.uri);
  if (!document || document.isUntitled || examined.has(fit)) return;
  examined.add(fit);
  const bytes = await vscode.workspace.fs.readFile(fit.uri).then(undefined, () => new Uint8Array());
  const saved = await vscode.workspace.decode(bytes, { encoding: document.encoding });
  const [name, other] = document.eol === vscode.EndOfLine.CRLF ? ['CRLF', /\r(?!\n)|(?<!\r)\n/] : ['LF', /\r/];
  if (other.test(saved))
    void showWarning(
      `${fit.name} has mixed line ends, and saving it will make them all ${name}. To keep every other byte, use "cwm check --fixed" instead.`,
    );
}
