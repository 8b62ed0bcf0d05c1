// The library, bundled for a browser as a user's project would bundle it.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { buildSync } from 'esbuild';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import type * as Library from '../../src';
import { launchBrowser } from '../support/browser';
import { SAMPLE } from './workbench';

test('it needs no shims, and gives the rows that it gives in Node, in any encoding', async () => {
  const { outputFiles } = buildSync({
    stdin: { contents: "export * from 'contaminated-cwm';", resolveDir: resolve('.') },
    bundle: true,
    globalName: 'cwm',
    write: false,
  });
  const bytes = iconv.encode(SAMPLE.replace('minutes', '所要時間'), 'shift_jis');
  const inNode = await (createRequire(resolve('package.json'))('./dist/index.js') as typeof Library).check(bytes);
  const browser = await launchBrowser();
  try {
    const page = await browser.newPage({ offline: true });
    await page.addScriptTag({ content: outputFiles[0].text });
    const { responses, rows } = await page.evaluate(
      (values) => (globalThis as unknown as { cwm: typeof Library }).cwm.check(Uint8Array.from(values)),
      [...bytes],
    );
    const essence = (row: (typeof rows)[number]) => [
      row.group,
      row.label,
      row.suspects?.map(({ correction }) => correction),
    ];
    expect(responses).toEqual(['所要時間']);
    expect(rows.map(essence)).toEqual(inNode.rows.map(essence));
  } finally {
    await browser.close();
  }
});
