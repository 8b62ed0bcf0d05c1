// npm run screenshots. Takes the pictures in media/screenshots, in the real editor.
import { SAMPLE, THEMES, Workbench } from './workbench';

const FILE = 'deliveries.csv';
const [DARK, HIGH_CONTRAST, LIGHT] = THEMES;

async function main() {
  const vs = await Workbench.launch({ files: { [FILE]: SAMPLE }, viewport: { width: 1280, height: 760 } });
  const shoot = async (name: string) => {
    await vs.page.mouse.move(200, 16);
    await vs.page.waitForTimeout(1000);
    await vs.page.screenshot({ path: `media/screenshots/${name}.png` });
  };
  const scrollTo = (section: string) => vs.panel.locator(section).evaluate((element) => element.scrollIntoView());
  try {
    await vs.fit(FILE);
    await vs.command('View: Toggle Primary Side Bar Visibility');
    await vs.setTheme(LIGHT);
    await vs.goToLine(FILE, 1);
    await shoot('light');

    await vs.setTheme(DARK);
    await vs.goToLine(FILE, 1);
    await vs.page.keyboard.press('F7');
    await vs.openQuickFixes();
    await shoot('dark');
    await vs.page.keyboard.press('Escape');

    await vs.setTheme(HIGH_CONTRAST);
    await vs.unfold('Compare models');
    await vs.chooseInPanel('Compare with', 'Contaminated, k = 3');
    await scrollTo('#comparison');
    await shoot('high-contrast');
  } finally {
    await vs.close();
  }
}

void main();
