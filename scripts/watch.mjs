import { spawnSync } from 'node:child_process';
import { watch } from 'node:fs';
import path from 'node:path';
import { install, root } from './tasks.mjs';

const SETTLE_MS = 200;

install();
process.env.SYMLENS_WATCH = '1';
await import('./bundle.mjs');
const { dropBytecode } = await import('./esbuild.mjs');
dropBytecode();

// In a process of its own, which an error in a grammar may end. esbuild then sees the new parsers.
const generate = () =>
  spawnSync(process.execPath, ['--input-type=module', '--eval', "(await import('./scripts/tasks.mjs')).generate()"], {
    cwd: root,
    stdio: 'inherit',
  });
let timer;
watch(path.join(root, 'grammars'), () => {
  clearTimeout(timer);
  timer = setTimeout(generate, SETTLE_MS);
});
console.log('Watching the source and the grammars. Stop with Ctrl+C.');
