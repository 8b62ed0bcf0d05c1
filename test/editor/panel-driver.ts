// Works the panel, wherever it is shown.
import type { FrameLocator, Page } from 'playwright-core';

export abstract class PanelDriver {
  abstract readonly panel: FrameLocator | Page;

  text(selector: string) {
    return this.panel.locator(selector).innerText();
  }

  click(button: string, within = 'main') {
    return this.panel.locator(within).getByRole('button', { name: button, exact: true }).click();
  }

  picture(section: string) {
    return this.panel.locator(`${section} canvas`).evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());
  }

  plotDescription() {
    return this.panel.locator('#lines canvas').getAttribute('aria-label');
  }

  /** The panel's line on the cells to check. */
  cellsLine() {
    return this.panel.locator('.cells-lead').innerText();
  }

  async openCells() {
    const opener = this.panel.locator('.cells-lead .opener');
    if ((await opener.getAttribute('aria-expanded')) === 'false') await opener.click();
  }

  /** Opens folded parts of the panel, by their titles. */
  async unfold(...titles: string[]) {
    for (const title of titles) {
      const summary = this.panel.locator('summary', { hasText: new RegExp(`^${title}`) });
      if (!(await summary.evaluate((element) => element.parentElement!.hasAttribute('open')))) await summary.click();
    }
  }

  async unfoldEverything() {
    await this.unfold(
      'Notes',
      'Equations',
      'Atypical rows',
      'Outlier map',
      'Rows left out',
      'Compare models',
      'Export',
    );
    await this.unfold('Columns and options', 'Advanced', 'Plot options');
  }

  async chooseInPanel(label: string, option: string) {
    const dropdown = this.panel.getByRole('combobox', { name: label, exact: true });
    await dropdown.click();
    await dropdown.getByRole('option', { name: option, exact: true }).click();
  }
}
