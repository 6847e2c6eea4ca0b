// Takes the pictures in docs/images from real VS Code. Names as arguments retake only those.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { openEditor } from './editor-page.mjs';
import { SCENES } from './scenes.mjs';
import { packageExtension, root } from './tasks.mjs';

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES);
const unknown = names.find(name => !Object.hasOwn(SCENES, name));
if (unknown) {
  console.error(`There is no picture '${unknown}'. There are: ${Object.keys(SCENES).join(', ')}.`);
  process.exit(2);
}

packageExtension();
const scratch = mkdtempSync(path.join(tmpdir(), 'symlens-pictures-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
const editor = await openEditor('Default Light Modern', { width: 1180, height: 800 });
for (const name of names) {
  // A folder of its own gives each picture a fresh window.
  const examples = path.join(scratch, name, 'examples');
  cpSync(path.join(root, 'examples'), examples, { recursive: true });
  await SCENES[name]({ ...editor, load: file => editor.load(examples, file) });
  await editor.page.screenshot({ path: path.join(root, 'docs', 'images', `${name}.png`) });
}
await editor.browser.close();
process.exit(0);
