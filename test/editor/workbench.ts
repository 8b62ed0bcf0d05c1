// Drives a real VS Code, with the packaged extension, as a user would.
import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { groupBy, sum } from '../../src/common/arrays';
import { launchBrowser } from '../support/browser';
import { PanelDriver } from './panel-driver';
import { addressOf, resetSettings, serve, type Server, type Serving } from '../../scripts/workbench/serve.mts';

export const SAMPLE = readFileSync('media/sample/deliveries.csv', 'utf8');

export const THEMES = [
  { name: 'Dark Modern', bodyClass: 'vscode-dark' },
  { name: 'Dark High Contrast', bodyClass: 'vscode-high-contrast' },
  { name: 'Light Modern', bodyClass: 'vscode-light' },
];

/** Someone who has set it either way is not offered it. */
const UNASKED = { 'contaminatedCwm.checkOnOpen': false };

/** Wherever the pointer was left, its tooltip would cover the next thing to click. The hovers in a file are another setting. */
const NO_TOOLTIPS = { 'workbench.hover.delay': 3_600_000 };

export interface Launch extends Partial<Omit<Serving, 'profile' | 'password'>> {
  /** By their paths in the folder. */
  files: Record<string, string | Uint8Array>;
  /** A file that the address opens, as that of `npm start` does. */
  opens?: string;
  viewport?: { width: number; height: number };
}

function appears(locator: Locator, timeout: number) {
  return locator.waitFor({ timeout }).then(
    () => true,
    () => false,
  );
}

export class Workbench extends PanelDriver {
  /** Errors that the panel's page has logged, such as breaches of its content security policy. */
  readonly panelErrors: string[] = [];

  private settings = {};
  private folder = '';

  private constructor(
    readonly page: Page,
    private readonly scratch: string,
    private readonly browser: Browser,
    private readonly server: Server,
  ) {
    super();
    // Leaving a window with unsaved edits asks first.
    page.on('dialog', (dialog) => void dialog.accept());
    page.on('console', (message) => {
      const isOurs = /panel\.js|Content Security Policy.*nonce-/.test(message.location().url + message.text());
      if (message.type() === 'error' && isOurs) this.panelErrors.push(message.text());
    });
    page.on('pageerror', (error) => error.stack?.includes('panel.js') && this.panelErrors.push(error.stack));
  }

  static async launch(launch: Launch) {
    const scratch = mkdtempSync(join(tmpdir(), 'cwm-editor-'));
    const server = await serve({ release: 'newest', profile: join(scratch, 'profile'), ...launch });
    const browser = await launchBrowser();
    const page = await browser.newPage({ permissions: ['clipboard-read', 'clipboard-write'] });
    page.setDefaultTimeout(Number(process.env.EDITOR_TIMEOUT ?? 60_000));
    const workbench = new Workbench(page, scratch, browser, server);
    await workbench.startAfresh(launch);
    return workbench;
  }

  /** A new window on new copies of the files. All that the extension remembers goes by their paths, so it knows nothing. */
  async startAfresh({ files, opens, settings, viewport = { width: 1400, height: 900 } }: Launch) {
    // Leaving the last window cut off whatever it was loading.
    this.panelErrors.length = 0;
    [this.folder, this.settings] = [join(mkdtempSync(join(this.scratch, 'window-')), 'data'), {}];
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
    resetSettings(join(this.scratch, 'profile'), { ...NO_TOOLTIPS, ...(settings ?? UNASKED) });
    await this.page.setViewportSize(viewport);
    await this.page.goto(addressOf(this.server, this.folder, opens));
    await this.explorerItem(Object.keys(files)[0].split('/')[0]).waitFor();
  }

  async close() {
    await this.browser.close();
    this.stop();
  }

  /** The browser ends with the process. */
  stop() {
    this.server.stop();
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 5 });
  }

  path(name: string) {
    return join(this.folder, name);
  }

  get panel() {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  get statusItem() {
    return this.page.locator('.statusbar-item', { hasText: /CWM: (\d|fi|fail|marks)/ });
  }

  get quickInput() {
    return this.page.locator('.quick-input-widget');
  }

  notification(text: string | RegExp) {
    return this.page.locator('.notifications-toasts .notification-list-item', { hasText: text }).first();
  }

  explorerItem(name: string) {
    return this.page.locator('.explorer-folders-view').getByRole('treeitem', { name, exact: true });
  }

  editor(name: string) {
    return this.page.locator(`.monaco-editor[data-uri$="/${name}"]`);
  }

  async open(name: string) {
    await this.explorerItem(name).dblclick();
    await this.editor(name).locator('.view-line').first().waitFor();
  }

  /** The extension's menu items appear only once it has been scanned, so the menu is opened until they do. */
  async chooseFromMenu(target: Locator, item: string) {
    const entry = this.page.getByRole('menuitem', { name: item });
    for (let attempt = 0; attempt < 20; attempt++) {
      await target.click({ button: 'right', position: { x: 80, y: 10 } });
      if (await appears(entry, 2000)) break;
      await this.page.keyboard.press('Escape');
    }
    await entry.click({ delay: 200 });
  }

  /** The palette closes when an editor that was still opening takes the focus, so it is opened until it offers the command. */
  async command(title: string) {
    const row = this.quickInput.locator('.monaco-list-row', { hasText: title }).first();
    for (let attempt = 0; attempt < 12; attempt++) {
      if (attempt > 0) await this.page.keyboard.press('Escape');
      await this.page.locator('.statusbar').click({ position: { x: 400, y: 10 } });
      await this.page.keyboard.press('F1');
      try {
        await this.quickInput.locator('input[type=text]').fill(`>${title}`, { timeout: 5000 });
        await row.waitFor({ timeout: 5000 });
        break;
      } catch {
        // The last attempt fails below, with the locator's own message.
      }
    }
    await row.click();
  }

  /** Waits for a step of the quick pick, and returns the names that are ticked. */
  async ticked(title: string) {
    await this.quickInput.locator('.quick-input-title', { hasText: title }).waitFor();
    const ticks = this.quickInput.locator(
      '.monaco-list-row:has([aria-checked=true], input:checked), .monaco-list-row[aria-checked=true]',
    );
    await ticks.first().waitFor();
    return ticks.locator('.quick-input-list-row:first-child .label-name').allInnerTexts();
  }

  async acceptPicks() {
    for (const title of ['Responses', 'Covariates']) {
      await this.ticked(title);
      await this.page.keyboard.press('Enter');
    }
  }

  /** Right-click in the explorer, Enter, Enter, and wait for the result. */
  async fit(name: string) {
    await this.chooseFromMenu(this.explorerItem(name), 'Fit Contaminated CWM');
    await this.acceptPicks();
    await this.panel.locator('h1', { hasText: name }).waitFor();
    await this.panel.locator('#models[aria-busy=false] button[aria-pressed=true]').waitFor();
  }

  /** Keys that are typed sooner would go to the panel. */
  async textHasFocus() {
    await this.page.locator('.editor-instance .monaco-editor.focused').waitFor();
    await this.panel.locator('body').evaluate(async () => {
      while (document.hasFocus()) await new Promise((resolve) => setTimeout(resolve, 50));
    });
  }

  /** The extension's commands that the palette offers. */
  async offered() {
    await this.page.keyboard.press('F1');
    await this.quickInput.locator('input[type=text]').fill('>Contaminated CWM');
    const rows = this.quickInput.locator('.monaco-list-row .label-name', { hasText: 'Contaminated CWM' });
    await rows.first().waitFor();
    const titles = await rows.allInnerTexts();
    await this.page.keyboard.press('Escape');
    return titles.map((title) => title.replace('Contaminated CWM: ', ''));
  }

  /** Answers an open or a save dialog. */
  async chooseFile(name: string) {
    const input = this.quickInput.locator('input[type=text]');
    await this.quickInput.locator('.monaco-list-row', { hasText: '..' }).first().waitFor();
    await input.fill(this.path(name));
    await this.page.waitForTimeout(500);
    await input.press('Enter');
  }

  async goToLine(name: string, line: number) {
    await this.editor(name)
      .first()
      .locator('.view-lines')
      .click({ position: { x: 20, y: 8 }, force: true });
    await this.page.keyboard.press('Control+G');
    await this.quickInput.locator('input[type=text]').fill(`:${line}`);
    await this.page.keyboard.press('Enter');
    await this.page.locator('.statusbar-item', { hasText: `Ln ${line},` }).waitFor();
  }

  /** Presses a key, and waits for the selection that it makes. */
  async press(key: string, selection: RegExp, timeout?: number) {
    await this.page.keyboard.press(key);
    await this.page.locator('[id="status.editor.selection"]', { hasText: selection }).waitFor({ timeout });
  }

  async save() {
    await this.page.keyboard.press('Control+S');
    await this.page.locator('.tab.dirty').waitFor({ state: 'detached' });
  }

  /** By the start of its title. */
  tab(title: string) {
    return this.page.getByRole('tab', { name: new RegExp(`^${title}`) });
  }

  async problemCount() {
    return sum((await this.page.locator('[id="status.problems"]').innerText()).match(/\d+/g)!.map(Number));
  }

  async cursorLine() {
    return Number(/Ln (\d+)/.exec(await this.page.locator('[id="status.editor.selection"]').innerText())?.[1]);
  }

  async selection() {
    return (await this.page.locator('[id="status.editor.selection"]').innerText()).trim();
  }

  async reload() {
    await Promise.all([this.page.waitForEvent('load'), this.command('Developer: Reload Window')]);
  }

  /** By the key, so the text must have the focus, as it does for a user who has just been led to a cell. */
  async openQuickFixes() {
    await this.page.locator('.editor-instance .monaco-editor.focused').waitFor();
    const actions = this.page.locator('.action-widget .monaco-list-row.action');
    // A moment after the cursor has moved, VS Code asks for its light bulb, and drops a request that is still unanswered.
    for (let attempt = 0; attempt < 20 && !(await actions.first().isVisible()); attempt++) {
      await this.page.keyboard.press('Control+.');
      await appears(actions.first(), 3000);
    }
    return actions;
  }

  async quickFixes() {
    const titles = await (await this.openQuickFixes()).locator('.title').allInnerTexts();
    await this.page.keyboard.press('Escape');
    return titles;
  }

  async quickFix(title: string) {
    const action = (await this.openQuickFixes()).filter({ hasText: title });
    // The list ignores the pointer until it has moved.
    const box = (await action.boundingBox())!;
    await this.page.mouse.move(box.x + 30, box.y + 8, { steps: 3 });
    await action.click();
  }

  /** The text on screen that has a wavy line under it. */
  underlined(name: string) {
    return this.editor(name).evaluate((root) =>
      [...root.querySelectorAll('.view-line')]
        .map((line) =>
          [...line.querySelectorAll('span')].filter((span) => getComputedStyle(span).textDecorationStyle === 'wavy'),
        )
        .filter((spans) => spans.length > 0)
        .map((spans) =>
          spans
            .map((span) => span.textContent)
            .join('')
            .replaceAll('\u00a0', ' '),
        ),
    );
  }

  gutterLines(name: string) {
    return this.editor(name).evaluate((root) => {
      const icons = [...root.querySelectorAll('.glyph-margin-widgets > *')].filter((icon) =>
        getComputedStyle(icon).backgroundImage.includes('svg'),
      );
      const isBeside = (number: Element) =>
        icons.some((icon) => Math.abs(icon.getBoundingClientRect().top - number.getBoundingClientRect().top) < 3);
      return [...root.querySelectorAll('.line-numbers')].filter(isBeside).map((number) => Number(number.textContent));
    });
  }

  /** The labels on screen, by line number. They are generated content, which only computed styles reveal. */
  async labels(name: string, editor = 0): Promise<Record<number, string>> {
    const boxes = groupBy(await this.labelBoxes(name, editor), ({ line }) => line);
    return Object.fromEntries([...boxes].map(([line, own]) => [line, own.map(({ text }) => text.trim()).join(' … ')]));
  }

  labelBoxes(name: string, editor = 0) {
    return this.editor(name)
      .nth(editor)
      .evaluate((root) => {
        const numbers = [...root.querySelectorAll('.line-numbers')];
        return [...root.querySelectorAll('.view-line span[class*="ced-"]')].flatMap((span) => {
          const styles = ['::after', '::before'].map((side) => getComputedStyle(span, side));
          const { content, marginLeft } = styles.find((style) => style.content !== 'none') ?? styles[0];
          const { top } = span.closest('.view-line')!.getBoundingClientRect();
          const line = Number(
            numbers.find((number) => Math.abs(number.getBoundingClientRect().top - top) < 3)?.textContent,
          );
          return /^none$|^"\s*"$/.test(content)
            ? []
            : [{ line, text: content.slice(1, -1), left: span.getBoundingClientRect().left + parseFloat(marginLeft) }];
        });
      });
  }

  async hoverOver(name: string, text: string, x = 40) {
    const box = await this.editor(name).locator('.view-line', { hasText: text }).first().boundingBox();
    await this.page.mouse.move(box!.x + x, box!.y + 8, { steps: 5 });
    const hover = this.page.locator('.monaco-hover:not(.hidden) .hover-contents').first();
    await hover.waitFor();
    return hover;
  }

  /** Changes the workspace's settings in their file. The window's title shows when they have arrived. */
  async setSettings(changes: Record<string, unknown>) {
    const marker = randomUUID();
    Object.assign(this.settings, changes, { 'window.title': marker });
    mkdirSync(this.path('.vscode'), { recursive: true });
    writeFileSync(this.path('.vscode/settings.json'), JSON.stringify(this.settings));
    await this.page.waitForFunction((title) => document.title === title, marker);
  }

  async setTheme({ name, bodyClass }: (typeof THEMES)[number]) {
    await this.command('Preferences: Color Theme');
    await this.quickInput.locator('.monaco-list-row', { hasText: 'Dark' }).first().waitFor();
    await this.quickInput.locator('input[type=text]').fill(name);
    await this.quickInput.locator('.monaco-list-row', { hasText: name }).first().click();
    await this.panel.locator(`body.${bodyClass}`).waitFor();
  }
}
