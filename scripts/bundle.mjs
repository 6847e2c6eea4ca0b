import { chmodSync, rmSync } from 'node:fs';
import { deferredModules } from './deferred-modules.mjs';
import { build } from './esbuild.mjs';
import { generate, root, run } from './tasks.mjs';

/** Each run adds the functions that it calls to the bytecode that the command line starts from. */
const WARM_UPS = [
  ['analyze', 'examples/cooling.xml'],
  ['check', 'examples/pumping-station.dft', 'examples/checkouts.rsl'],
  ['verify', 'examples/arbiter.spectra'],
];

generate();
for (const name of ['commands', 'open-psa']) rmSync(`${root}/dist/${name}.cache`, { force: true });
const common = {
  absWorkingDir: root,
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Graphviz is a file of its own, read only by what draws. Cached bytecode cannot use `import()`.
  external: ['vscode', './graphviz.cjs'],
  alias: { '@viz-js/viz': './graphviz.cjs' },
  supported: { 'dynamic-import': false },
  inject: ['scripts/polyfill.mjs'],
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: 'warning',
};
await build({
  ...common,
  entryPoints: {
    cli: 'server/src/cli/launch.ts',
    commands: 'server/src/cli/main.ts',
    server: 'server/src/lsp/main.ts',
    worker: 'server/src/node/worker.ts',
    extension: 'client/node.ts',
  },
  plugins: [deferredModules()],
});
await build({ ...common, entryPoints: { graphviz: '@viz-js/viz' }, alias: {} });
await build({
  ...common,
  entryPoints: { 'open-psa': 'server/src/cli/main.ts' },
  plugins: [deferredModules(file => !/fault-tree.commands.run/.test(file))],
});
await build({
  absWorkingDir: root,
  entryPoints: { webview: 'webview/main.ts' },
  outdir: 'dist',
  bundle: true,
  target: 'chrome122',
  minify: true,
  logLevel: 'warning',
});
const web = {
  absWorkingDir: root,
  outdir: 'dist/web',
  bundle: true,
  platform: 'browser',
  target: 'es2022',
  alias: { 'csv-stringify/sync': 'csv-stringify/browser/esm/sync' },
  inject: ['scripts/polyfill.mjs'],
  minify: true,
  logLevel: 'warning',
};
// In a package of type module, VS Code takes any name but `.cjs` for ESM, which it cannot load in a browser.
// Older versions add `.js` to that name.
for (const ending of ['.cjs', '.cjs.js'])
  await build({
    ...web,
    entryPoints: { extension: 'client/browser.ts' },
    outExtension: { '.js': ending },
    format: 'cjs',
    external: ['vscode'],
  });
await build({
  ...web,
  entryPoints: { server: 'server/src/lsp/browser-main.ts', worker: 'server/src/browser/worker.ts' },
  plugins: [deferredModules()],
});
chmodSync(`${root}/dist/cli.cjs`, 0o755);
for (const args of WARM_UPS)
  run(process.execPath, ['dist/cli.cjs', ...args], {
    env: { ...process.env, SYMLENS_WRITE_CACHE: '1' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
