// The host's side of the panel. There is one panel, and it follows the fitted file that has the focus.
import * as vscode from 'vscode';
import { cellOf } from '../../analysis/text/cell-list';
import type { FromPanel, PanelMemory } from '../../protocol';
import type { FileFit } from '../state/file-fit';
import type { Fits } from '../state/fits';
import { SECTION } from '../workbench/settings';
import { activeUri, onDidChangeFocus, tabOf } from '../workbench/tabs';
import { rangeOfCell } from './cell-range';
import { PanelFeed } from './panel-feed';
import { panelHtml } from './panel-html';

const VIEW_TYPE = `${SECTION}.panel`;

export type Intent = Exclude<FromPanel, { kind: 'ready' | 'send distances' }> | { readonly kind: 'restore' };

export class Panel implements vscode.Disposable {
  /** The fit on show. */
  fit: FileFit | undefined;
  private view: vscode.WebviewPanel | undefined;
  /** Undefined until the page is ready to listen. */
  private feed: PanelFeed | undefined;
  private readonly subscriptions: vscode.Disposable[];

  constructor(
    private readonly extensionUri: vscode.Uri,
    private readonly fits: Fits,
    private readonly onIntent: (intent: Intent, fit: FileFit | undefined) => void,
  ) {
    const { window } = vscode;
    this.subscriptions = [
      fits.onDidChange((fit) => this.update(fit)),
      fits.onDidProgress((fit) => fit === this.fit && this.feed?.sendProgress(fit)),
      onDidChangeFocus(() => this.followFocus()),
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
      const options = { retainContextWhenHidden: true, enableFindWidget: true };
      this.adopt(
        vscode.window.createWebviewPanel(VIEW_TYPE, 'CWM', { viewColumn: beside, preserveFocus: true }, options),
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
      this.followFocus();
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
      if (message.kind === 'ready') this.feed = this.feedFor(view);
      else if (message.kind === 'send distances') this.feed?.sendDistances();
      else this.onIntent(message, this.fit);
      this.synchronise();
    });
    view.onDidDispose(() => (this.view = this.feed = undefined));
  }

  private feedFor(view: vscode.WebviewPanel): PanelFeed {
    const feed = new PanelFeed((chunk) => {
      if (feed === this.feed) view.webview.postMessage(chunk).then(undefined, console.error);
    });
    return feed;
  }

  /** After a reload, the file that has the focus may be restored later than the one that the panel last showed. */
  private update(fit: FileFit): void {
    if (fit !== this.fit) {
      this.followFocus();
    } else if (this.fits.get(fit.uri) === fit) {
      this.synchronise();
    } else {
      this.fit = undefined;
      this.view?.dispose();
    }
  }

  private followFocus(): void {
    const fit = this.fits.get(activeUri());
    if (!fit || fit.isCheckOnly || fit === this.fit) return;
    this.fit = fit;
    this.synchronise();
  }

  private synchronise(): void {
    if (this.view) this.view.title = this.fit ? `CWM: ${this.fit.name}` : 'CWM';
    this.feed?.synchronise(this.fit);
  }

  private sendCursor({ document, selection }: vscode.TextEditor): void {
    if (!this.feed || !this.fit || this.fits.get(document.uri) !== this.fit) return;
    const placement = this.fit.result?.placement;
    const row = placement?.rowAt(selection.active.line)?.row;
    const cell = placement?.findingsAt(selection.active.line).find((each) => rangeOfCell(each).contains(selection));
    this.feed.post({ kind: 'cursor', row, cell: cell && cellOf(cell.finding) });
  }
}
