// Work that would only give the same model again is not done.
import { expect, test } from 'vitest';
import { analyse } from '../../../src/analysis/analyse';
import { INLINE_RUNNER } from '../../../src/analysis/tasks';
import type { Problem } from '../../../src/model/search/problem';
import { BARE, tableOf } from '../../support/tables';

test('two lines over an even covariate are searched once with one group, and refitted once from their pieces', async () => {
  const { csv } = tableOf('x,y', 1500, (row, { uniform, normal }) => {
    const x = 10 * uniform();
    return [x.toFixed(2), ((row % 2 ? 30 + x : 15 - x) + normal()).toFixed(2)];
  });
  const searches: Problem[] = [];
  const run: typeof INLINE_RUNNER.run = (name, input) => {
    if ('specifications' in input && !input.strategy.averagesModels) searches.push(input);
    return INLINE_RUNNER.run(name, input);
  };
  const { report } = await analyse(csv, { command: 'check', ...BARE, options: {} }, { runner: { width: 1, run } });
  const own = searches.filter(({ specifications }) => specifications[0].family === 'contaminated');
  expect(report.models[report.shown].k).toBe(2);
  expect(report.models.filter(({ k, distinctGroups }) => k > 2 && distinctGroups === 2).length).toBeGreaterThan(2);
  expect(own.filter(({ specifications }) => specifications[0].k === 1)).toHaveLength(1);
  // With random covariates, and with shared ones.
  expect(own.filter(({ larger }) => larger)).toHaveLength(2);
});
