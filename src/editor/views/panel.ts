// The host's side of the panel. There is one panel, and it follows the fitted file that has the focus.
import * as vscode from 'vscode';
import { cellOf } from '../../analysis/text/cell-list';
import { toChunks } from '../../common/chunks';
import type { FromPanel, PanelMemory, ToPanel } from '../../protocol';
import { rowOfLine } from '../../table/columns/rows';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import type { Result } from '../state/result';
import { SECTION } from '../workbench/settings';
import { activeUri, tabOf } from '../workbench/tabs';
import { rangeOfCell } from './cell-range';
import { outcomeMessage, sketchMessage } from './outcome-messages';
import { panelHtml } from './panel-html';
import { stateOf } from './panel-state';

const VIEW_TYPE = `${SECTION}.panel`;
/** The window would take in the whole result before it drew the sketch. */
const SKETCH_LEAD_MS = 1000;

export type Intent = Exclude<FromPanel, { kind: 'ready' | 'send distances' }> | { readonly kind: 'restore' };

export class Panel implements vscode.Disposable {
  /** The fit on show. */
  fit: FileFit | undefined;
  private view: vscode.WebviewPanel | undefined;
  /** What the page has been sent. Undefined until it is ready to listen. */
  private sent: { file?: string; result?: Result } | undefined;
  private wantsDistances = false;
  /** Settles when all that was posted has gone. It keeps the messages in order. */
  private outbox: Promise<void> = Promise.resolve();
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly fits: Fits,
    private readonly onIntent: (intent: Intent, fit: FileFit | undefined) => void,
  ) {
    const { window } = vscode;
    this.subscriptions = [
      fits.onDidChange((fit) => this.update(fit)),
      fits.onDidProgress((fit) => this.sendProgress(fit)),
      window.tabGroups.onDidChangeTabs(() => this.followFocus()),
      window.tabGroups.onDidChangeTabGroups(() => this.followFocus()),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.sendCursor(textEditor)),
      window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (view, memory?: PanelMemory) => this.restore(view, memory),
      }),
    ];
  }

  get hasFocus(): boolean {
    return this.view?.active ?? false;
  }

  show(fit: FileFit | undefined): void {
    this.fit = fit;
    const fileColumn = fit && tabOf(fit.uri)?.group.viewColumn;
    const beside = fileColumn === undefined ? vscode.ViewColumn.Beside : fileColumn + 1;
    if (this.view) {
      this.view.reveal(this.view.viewColumn === fileColumn ? beside : this.view.viewColumn, true);
    } else {
      const place = { viewColumn: beside, preserveFocus: true };
      this.adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, 'CWM', place, {
          retainContextWhenHidden: true,
          enableFindWidget: true,
        }),
      );
    }
    this.synchronise();
  }

  dispose(): void {
    for (const subscription of this.subscriptions) subscription.dispose();
  }

  /** Results do not outlast the window, so the restored panel has its file fitted again. */
  private restore(view: vscode.WebviewPanel, memory: PanelMemory | undefined): Promise<void> {
    if (this.view) {
      view.dispose();
    } else {
      this.fit = memory?.uri ? this.fits.open(vscode.Uri.parse(memory.uri)) : undefined;
      this.adopt(view);
      this.onIntent({ kind: 'restore' }, this.fit);
    }
    return Promise.resolve();
  }

  private adopt(view: vscode.WebviewPanel): void {
    const { webview } = (this.view = view);
    view.iconPath = vscode.Uri.joinPath(this.extensionUri, 'media/icon.png');
    webview.options = {
      enableScripts: true,
      localResourceRoots: ['dist', 'media'].map((folder) => vscode.Uri.joinPath(this.extensionUri, folder)),
    };
    webview.html = panelHtml(webview, this.extensionUri);
    webview.onDidReceiveMessage((message: FromPanel) => {
      if (message.kind === 'ready') [this.sent, this.wantsDistances] = [{}, false];
      else if (message.kind === 'send distances') this.sendDistances();
      else this.onIntent(message, this.fit);
      this.synchronise();
    });
    view.onDidDispose(() => (this.view = this.sent = undefined));
  }

  private update(fit: FileFit): void {
    if (fit !== this.fit) return;
    if (this.fits.get(fit.uri) === fit) {
      this.synchronise();
    } else {
      this.fit = undefined;
      this.view?.dispose();
    }
  }

  private followFocus(): void {
    const fit = this.fits.get(activeUri());
    if (!fit?.result || fit.isCheckOnly || fit === this.fit) return;
    this.fit = fit;
    this.synchronise();
  }

  /** Sends the page whatever it does not have yet. */
  private synchronise(): void {
    const { view, sent, fit } = this;
    if (view) view.title = fit ? `CWM: ${fit.name}` : 'CWM';
    if (!sent) return;
    const result = fit?.result;
    const file = fit && stateOf(fit);
    const serialised = JSON.stringify(file ?? null);
    const sketch = result && !sent.result && sketchMessage(result);
    if (sketch) {
      this.post(sketch);
      this.post({ kind: 'file', file });
      this.outbox = this.outbox.then(() => pause(SKETCH_LEAD_MS));
    }
    if (result !== sent.result) this.post(outcomeMessage(result, sent.result, this.wantsDistances));
    if (serialised !== sent.file) this.post({ kind: 'file', file });
    this.sent = { file: serialised, result };
  }

  private sendDistances(): void {
    const result = this.sent?.result;
    if (!this.wantsDistances) this.post(outcomeMessage(result, result, true));
    this.wantsDistances = true;
  }

  private sendProgress(fit: FileFit): void {
    if (!this.sent || fit !== this.fit) return;
    this.post({ kind: 'activity', activity: fit.activity });
    this.sent.file = undefined;
  }

  private sendCursor({ document, selection }: vscode.TextEditor): void {
    if (!this.sent || !this.fit || this.fits.get(document.uri) !== this.fit) return;
    const placement = this.fit.result?.placement;
    const placed = placement?.rowAt(selection.active.line);
    const cell = placement?.findingsAt(selection.active.line).find((each) => rangeOfCell(each).contains(selection));
    const row = placement && placed && rowOfLine(placement.labelled.table, placed.origin);
    this.post({ kind: 'cursor', row, cell: cell && cellOf(cell.finding) });
  }

  private post(message: ToPanel): void {
    const { view } = this;
    const send = async (): Promise<void> => {
      for (const chunk of toChunks(message)) {
        // Copying a piece takes a turn of its own. Waiting for each to arrive would cost a round trip to a busy window.
        if (chunk.kind === 'piece') await pause(0);
        if (view && view === this.view) view.webview.postMessage(chunk).then(undefined, console.error);
      }
    };
    // One message that fails must not hold back the rest.
    this.outbox = this.outbox.then(send).catch(console.error);
  }
}

function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
