// Runs a file of tests in the extension host of code-server, with the packaged extension.
import { setTimeout as delay } from 'node:timers/promises';
import { openBrowser } from './browser.mjs';

const WORKBENCH_CHATTER = /^(Ignoring fetching|Creating a socket|Resolv\w+ connection|Updating additional|\[)/;
const SUITE_TIMEOUT_MS = 600_000;

/** Runs in the page. Without this driver a suite silently never starts, and not every code-server has a flag for it. */
function enableSmokeTestDriver() {
  const { document, MutationObserver } = globalThis;
  new MutationObserver((_, observer) => {
    const data = document.getElementById('vscode-workbench-web-configuration')?.dataset;
    if (!data) return;
    observer.disconnect();
    const settings = JSON.parse(data.settings);
    settings.developmentOptions.enableSmokeTestDriver = true;
    data.settings = JSON.stringify(settings);
  }).observe(document, { childList: true, subtree: true });
}

/** Gives the suite's exit code. */
export async function runInWindow(server, workspace, suite, log = console.log) {
  const { browser, page } = await openBrowser();
  const exit = {};
  const exited = new Promise(resolve => (exit.resolve = resolve));
  await page.exposeFunction('codeAutomationLog', (_, args) => WORKBENCH_CHATTER.test(args[0]) || log(...args));
  await page.exposeFunction('codeAutomationExit', exit.resolve);
  await page.addInitScript(enableSmokeTestDriver);
  await page.goto(
    server.urlOf(workspace, { extensionDevelopmentPath: server.extensionFolder, extensionTestsPath: suite }),
  );
  const code = await Promise.race([exited, delay(SUITE_TIMEOUT_MS, 'timeout', { ref: false })]);
  await browser.close();
  if (code === 'timeout') throw new Error('The editor suite did not finish.');
  return code;
}
