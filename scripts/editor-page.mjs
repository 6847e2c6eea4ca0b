// Uses real VS Code with keys and mouse, for screenshots and for the test of the browser's extension host.
import path from 'node:path';
import { openBrowser } from './browser.mjs';
import { startCodeServer } from './code-server.mjs';

const PATIENCE_MS = 90_000;
const SETTINGS = {
  'editor.minimap.enabled': false,
  'testing.automaticallyOpenPeekView': 'never',
  'testing.automaticallyOpenTestResults': 'neverOpen',
  'editor.hover.above': false,
  'editor.stickyScroll.enabled': false,
};

export async function openEditor(theme, viewport, settings = {}) {
  const server = await startCodeServer({ settings: { ...SETTINGS, ...settings, 'workbench.colorTheme': theme } });
  const { browser, page } = await openBrowser(viewport);
  page.setDefaultTimeout(PATIENCE_MS);
  const panel = page.frameLocator('iframe.webview').frameLocator('#active-frame');

  async function command(title) {
    await page.keyboard.press('F1');
    await page.keyboard.type(title);
    await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: title }).waitFor();
    await page.keyboard.press('Enter');
  }

  async function drawn() {
    await page.waitForTimeout(500);
    await panel.locator('main[aria-busy="false"]').waitFor();
  }

  return {
    browser,
    page,
    panel,
    command,
    drawn,
    async load(folder, name) {
      await page.goto(server.urlOf(folder, { openFile: path.join(folder, name) }));
      await page.locator('.view-line').first().waitFor();
    },
    async showDiagram({ view, walk } = {}) {
      await page.locator('.editor-actions [aria-label^="Show the Diagram"]').first().click();
      await drawn();
      if (view) await panel.locator(`[role="tab"][data-id="${view}"]`).click().then(drawn);
      if (walk) await panel.locator('#walks').selectOption(walk).then(drawn);
    },
  };
}
