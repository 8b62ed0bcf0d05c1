import { afterAll, afterEach, beforeEach, expect } from 'vitest';
import { Workbench } from './workbench';

/** Each test gets a window and files of its own, and then `ready` runs. A failing test leaves a screenshot in test/editor/screenshots. */
export function useWorkbench(launch: Parameters<typeof Workbench.launch>[0], ready: (workbench: Workbench) => unknown) {
  let workbench: Workbench;
  beforeEach(async () => {
    if (workbench) await workbench.startAfresh();
    else workbench = await Workbench.launch(launch);
    await ready(workbench);
  });
  afterEach(async ({ task }) => {
    if (task.result?.state === 'fail')
      await workbench.page.screenshot({
        path: `test/editor/screenshots/${task.name.replace(/\W+/g, '-').slice(0, 60)}.png`,
      });
    expect(workbench.panelErrors.splice(0)).toEqual([]);
  });
  afterAll(() => workbench?.close());
}
