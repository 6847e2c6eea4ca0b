// Uses the packaged extension with keys and mouse in the browser's extension host, where vscode.dev runs it.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openEditor } from './editor-page.mjs';
import { root } from './tasks.mjs';

const SETTINGS = { 'remote.extensionKind': { 'symlens.symlens': ['web'] }, 'symlens.states.timeLimit': 0 };
const FILES = {
  'main.rsl': `#include "builtin"
#include "parts/size.rsl"
CIRCUIT main {
  source[0] = ROUTE_NODE;
  for (i = 0; i < n; i++) slot[i] = new FIFO1(source[0]; sink[0]);
}
`,
  'parts/size.rsl': 'CONST n = 7;\n',
  'feedwater.csv': readFileSync(path.join(root, 'examples', 'feedwater.csv')),
};

export async function testWebHost(folder) {
  mkdirSync(path.join(folder, 'parts'), { recursive: true });
  for (const [name, content] of Object.entries(FILES)) writeFileSync(path.join(folder, name), content);
  const editor = await openEditor('Default Dark Modern', undefined, SETTINGS);
  const { page, panel } = editor;
  const lens = hasText => page.locator('.codelens-decoration a', { hasText }).first();
  const line = hasText => page.locator('.view-line', { hasText }).first();
  const tab = hasText => page.locator('.tab', { hasText }).first();
  const steps = {
    async 'shows hints for a model with an include and a library'() {
      await editor.load(folder, 'main.rsl');
      await lens('7 interchangeable slots').waitFor();
    },
    async 'runs the server and the analysis in web workers'() {
      const names = await Promise.all(page.workers().map(worker => worker.evaluate('self.name').catch(() => '')));
      for (const name of ['Symlens server', 'Symlens analysis'])
        assert.ok(
          names.some(own => own.endsWith(name)),
          `${name} is not among ${names}`,
        );
    },
    async 'goes to a definition in a library'() {
      await line(/new\sFIFO1/)
        .getByText('FIFO1', { exact: true })
        .click();
      await page.keyboard.press('F12');
      await line(/MODULE\sFIFO1\s/).waitFor();
      await tab('main.rsl').click();
    },
    async 'reduces a model from its lens'() {
      await lens('Reduce').click();
      await lens('Check this reduction').click();
      await page.getByText('Equivalent to main in main.rsl? Yes').first().waitFor();
    },
    async 'infers a tree from a table, after a restart of the server'() {
      await editor.command('Symlens: Restart the Language Server');
      await page.locator('.explorer-item', { hasText: 'feedwater.csv' }).click();
      await line('PumpA').waitFor();
      await editor.command('Symlens: Infer a Fault Tree');
      await lens('5 cut sets').waitFor();
    },
    async 'exports its cut sets'() {
      await editor.command('Symlens: Export Cut Sets to CSV');
      await tab('feedwater.cut-sets.csv').waitFor();
    },
    async 'draws a circuit'() {
      await tab('main.rsl').click();
      await editor.showDiagram();
      await panel.locator('#figure svg text', { hasText: 'FIFO1' }).first().waitFor();
    },
  };
  console.log("  In the browser's extension host");
  try {
    for (const [title, step] of Object.entries(steps)) {
      const start = Date.now();
      await step();
      console.log(`    ✔ ${title} (${Date.now() - start}ms)`);
    }
  } finally {
    await editor.browser.close();
  }
}
