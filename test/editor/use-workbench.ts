import { afterEach, beforeEach, expect } from 'vitest';
import { Workbench, type Launch } from './workbench';

/** A server and a browser are slow to start and to warm up, so they serve every test that can use them, in any file. */
const running = new Map<string, Workbench>();

// This is how the runner ends its worker.
process.once('SIGTERM', () => {
  for (const workbench of running.values()) workbench.stop();
  process.exit();
});

/** Each test gets a window and files of its own, and then `ready` runs. A failing test leaves a screenshot in test/editor/screenshots. */
export function useWorkbench(launch: Launch, ready: (workbench: Workbench) => unknown) {
  const { release = 'newest', extensions, inBrowser, untrusted } = launch;
  const key = JSON.stringify([release, extensions, inBrowser, untrusted]);
  let workbench: Workbench;
  beforeEach(async () => {
    await running.get(key)?.startAfresh(launch);
    workbench = running.get(key) ?? (await Workbench.launch(launch));
    running.set(key, workbench);
    await ready(workbench);
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail')
      await workbench.page.screenshot({
        path: `test/editor/screenshots/${task.name.replace(/\W+/g, '-').slice(0, 60)}.png`,
      });
    const errors = workbench.panelErrors.splice(0);
    await workbench.page.goto('about:blank');
    expect(errors).toEqual([]);
  });
}
