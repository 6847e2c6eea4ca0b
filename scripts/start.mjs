import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { node, packageExtension, root, vsix } from './tasks.mjs';

const EXAMPLE = 'examples/near-miss.rsl';

packageExtension();
for (const command of ['check', 'analyze']) {
  console.log(`\n$ symlens ${command} ${EXAMPLE}`);
  node('dist/cli.cjs', command, EXAMPLE);
}

// On Windows `code` is a batch file, which needs a shell, which needs quotes.
const shell = process.platform === 'win32';
const code = (...args) =>
  spawnSync('code', shell ? args.map(arg => `"${arg}"`) : args, { shell, stdio: 'ignore' }).status === 0;
const isOpen =
  code('--version') &&
  code('--new-window', `--extensionDevelopmentPath=${root}`, path.join(root, 'examples'), path.join(root, EXAMPLE));
console.log(
  isOpen
    ? '\nVS Code is opening the example, with the extension loaded.'
    : "\nVS Code could not be started with 'code'. To see the examples in a browser: npm run workbench",
);
console.log(`To install the extension: code --install-extension ${path.relative('', vsix)}`);
