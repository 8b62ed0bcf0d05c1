// The built panel in plain Chromium, fed by real fits of fake documents.
import { resolve } from 'node:path';
import type { Browser, Page } from 'playwright-core';
import type { RunJob } from '../../src/editor/state/host';
import { PanelFeed } from '../../src/editor/views/panel-feed';
import type { OptionTexts } from '../../src/fitting/request/options';
import type { FromPanel, PanelMemory } from '../../src/protocol';
import { runJob } from '../../src/worker/thread';
import { CHECK, FakeEditor } from '../support/fake-editor';
import { PanelDriver } from './panel-driver';

/** As beside a file, in a window of 1400 by 800. */
const VIEWPORT = { width: 525, height: 705 };
const THEME = `body {
  --vscode-font-family: system-ui, sans-serif; --vscode-font-size: 13px; --vscode-foreground: #333;
  --vscode-editor-background: #fff; --vscode-contaminatedCwm-suspect: #c4262e;
  font: var(--vscode-font-size) var(--vscode-font-family); padding: 0 20px; margin: 0;
}`;

/** Most tests begin with the same fit. */
const finished = new Map<string, unknown>();

const run: RunJob = async (job, controls) => {
  const key = JSON.stringify(job);
  if (!finished.has(key)) finished.set(key, await runJob(job, controls, resolve('dist/worker.js')));
  return finished.get(key) as never;
};

export class PlainPanel extends PanelDriver {
  editor!: FakeEditor;
  /** What the page asked for that only VS Code can do. */
  readonly intents: FromPanel[] = [];
  readonly errors: Error[] = [];
  feed: PanelFeed | undefined;
  private memory: PanelMemory | undefined;

  private constructor(readonly panel: Page) {
    super();
    panel.on('pageerror', (error) => this.errors.push(error));
  }

  static async open(browser: Browser) {
    const opened = new PlainPanel(await browser.newPage({ viewport: VIEWPORT, offline: true }));
    await opened.panel.exposeFunction('toHost', (message: FromPanel) => opened.obey(message));
    await opened.panel.exposeFunction('keep', (memory: PanelMemory) => (opened.memory = memory));
    opened.panel.setDefaultTimeout(30_000);
    await opened.load();
    return opened;
  }

  /** The page starts again with what it asked to be kept. */
  async load() {
    const { panel } = this;
    this.feed = undefined;
    await panel.goto('about:blank');
    await panel.setContent('<!doctype html><html lang="en"><body class="vscode-light"></body></html>');
    await panel.addStyleTag({ content: THEME });
    await panel.addStyleTag({ path: 'media/panel.css' });
    await panel.addScriptTag({
      content: `let state = ${JSON.stringify(this.memory)};
        window.acquireVsCodeApi = () => ({ postMessage: toHost, getState: () => state, setState: (next) => keep((state = next)) });`,
    });
    await panel.addScriptTag({ path: 'dist/panel.js' });
  }

  /** Begins to fit another file, and shows it. */
  begin(name: string, csv: string, settings: OptionTexts = {}) {
    const editor = Object.assign(new FakeEditor(csv, name, run), { settings });
    editor.onChange = () => this.synchronise();
    editor.onProgress = () => this.feed?.sendProgress(editor.fit);
    this.show(editor);
    return editor.fit.carryOut(CHECK);
  }

  async fit(name: string, csv: string, settings?: OptionTexts) {
    await this.begin(name, csv, settings);
    await this.panel.locator('h1', { hasText: name }).waitFor();
    await this.panel.locator('#models[aria-busy=false] button[aria-pressed=true]').waitFor();
    return this.editor;
  }

  show(editor: FakeEditor) {
    this.editor = editor;
    this.synchronise();
  }

  async close() {
    this.editor.fit.dispose();
    this.feed = undefined;
    await this.panel.close();
  }

  private synchronise() {
    this.feed?.synchronise(this.editor?.fit);
  }

  private obey(message: FromPanel) {
    const fit = this.editor?.fit;
    if (message.kind === 'ready') this.feed = this.newFeed();
    else if (message.kind === 'send distances') this.feed?.sendDistances();
    else if (message.kind === 'show model') void fit.show(message.index);
    else if (message.kind === 'plot') fit.plot = message.choice;
    else if (message.kind === 'cancel') fit.cancel();
    else if (message.kind === 'refit')
      void fit.carryOut(message.request ? { kind: 'fit', request: message.request } : fit.standingOrder);
    else this.intents.push(message);
    this.synchronise();
  }

  private newFeed() {
    const feed = new PanelFeed((chunk) => {
      // The page may be closed while a chunk is on its way.
      if (feed === this.feed) this.panel.evaluate((data) => postMessage(data, '*'), chunk).catch(() => undefined);
    });
    return feed;
  }
}
