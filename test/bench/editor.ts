// npm run bench:editor. On 100,000 rows: the first plot, the longest frame, and the longest block of the host.
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { Workbench } from '../editor/workbench';
import { draw, paperGroups } from '../support/scenarios';
import { scratchFolder } from '../support/scratch';
import { judge } from '../support/verdicts';

const FILE = 'large.csv';
const SETTLING_MS = 1000;

async function scroll(vs: Workbench, x: number, step: number) {
  await vs.page.mouse.move(x, 400);
  for (const direction of [1, -1]) {
    for (let turn = 0; turn < 40; turn++) {
      await vs.page.mouse.wheel(0, direction * step);
      await vs.page.waitForTimeout(30);
    }
  }
}

const ACTIVITIES: Record<string, (vs: Workbench) => Promise<void>> = {
  'scrolling the file': (vs) => scroll(vs, 500, 3000),
  'scrolling the panel': (vs) => scroll(vs, 1385, 80),
  'switching k': async (vs) => {
    const sound = await vs.panel.locator('#models button:enabled').all();
    for (const card of [...sound, ...sound.toReversed().slice(1)]) {
      await card.click();
      await card.and(vs.panel.locator('[aria-pressed=true]')).waitFor();
      await vs.page.waitForTimeout(SETTLING_MS);
    }
  },
  typing: async (vs) => {
    await vs.goToLine(FILE, 2);
    // Each row is typed without a pause, and the next begins while that one is being judged, or after.
    for (const pause of [0.5, 1, 5]) {
      await vs.page.keyboard.type('5.5,5.5,20.5,2.5,a\n', { delay: 80 });
      await vs.page.waitForTimeout(pause * SETTLING_MS);
    }
    await vs.statusItem.filter({ hasText: /group/ }).waitFor();
  },
};

/** Watches the frames of the window and of the panel while `activity` runs. */
async function longestFrame(vs: Workbench, activity: () => Promise<void>) {
  const bodies = [vs.page.locator('body'), vs.panel.locator('body')];
  const watches = await Promise.all(
    bodies.map((body) =>
      body.evaluateHandle(() => {
        const watch = { longest: 0, isOn: true };
        void (async () => {
          for (let last = performance.now(); watch.isOn; last = performance.now()) {
            await new Promise(requestAnimationFrame);
            watch.longest = Math.max(watch.longest, performance.now() - last);
          }
        })();
        return watch;
      }),
    ),
  );
  await activity();
  const ended = watches.map((handle) => handle.evaluate((watch) => Object.assign(watch, { isOn: false }).longest));
  return Math.max(...(await Promise.all(ended)));
}

async function firstPlotShare(vs: Workbench) {
  await vs.chooseFromMenu(vs.explorerItem(FILE), 'Fit Contaminated CWM');
  await vs.acceptPicks();
  const began = performance.now();
  const secondsUntil = async (selector: string) => {
    await vs.panel.locator(selector).waitFor();
    return (performance.now() - began) / 1000;
  };
  const first = await secondsUntil('#lines canvas');
  const whole = await secondsUntil('#models[aria-busy=false] button[aria-pressed=true]');
  console.log(`        the first plot came after ${first.toFixed(1)} s, and the whole fit after ${whole.toFixed(1)} s`);
  return first / whole;
}

async function main() {
  const scratch = scratchFolder();
  const probe = scratch.path('probe.vsix');
  await createVSIX({
    cwd: join(__dirname, 'probe'),
    packagePath: probe,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  const vs = await Workbench.launch({ files: { [FILE]: draw(paperGroups('B'), 100_000, 1).csv }, extensions: [probe] });
  let readings = 0;
  const longestBlock = async () => {
    await vs.page.waitForTimeout(SETTLING_MS);
    await vs.command('Read the Probe');
    const text = await vs.page.locator('.statusbar-item', { hasText: `reading ${++readings}:` }).innerText();
    return text.split(':').slice(1).map(Number);
  };
  const judgeHost = async (name: string) => {
    const [longest, onCore] = await longestBlock();
    judge(`${name}: longest block of the host, ms`, longest, { atMost: 100 }, 0);
    console.log(`        without its waits for a core: ${onCore}`);
  };
  try {
    // VS Code's own work is left out: opening the file, starting its extensions, and collecting their garbage.
    await vs.open(FILE);
    await vs.page.waitForTimeout(20 * SETTLING_MS);
    await longestBlock();
    judge('from Enter to the first plot, over the whole fit', await firstPlotShare(vs), { atMost: 1 / 3 }, 2);
    await judgeHost('fitting');
    for (const [name, activity] of Object.entries(ACTIVITIES)) {
      // So is its redrawing of the window when the focus moves to the panel.
      await vs.panel.locator('h1').click();
      await vs.page.waitForTimeout(SETTLING_MS);
      judge(
        `${name}: longest frame, ms`,
        await longestFrame(vs, () => activity(vs)),
        { atMost: name === 'switching k' ? 100 : 200 },
        0,
      );
      await judgeHost(name);
    }
  } finally {
    await vs.close();
    scratch.remove();
  }
}

void main();
