import { chmodSync } from 'node:fs';
import { deferredModules } from './deferred-modules.mjs';
import { build, dropBytecode } from './esbuild.mjs';
import { leanLangium } from './lean-langium.mjs';
import { generate, root, run } from './tasks.mjs';
import { wrapOnce } from './wrap-once.mjs';

/** Each run adds the functions that it calls to the bytecode that the command line starts from. */
const WARM_UPS = [
  ['analyze', 'examples/cooling.xml'],
  ['check', 'examples/pumping-station.dft', 'examples/checkouts.rsl'],
  ['verify', 'examples/arbiter.spectra'],
];

/** The server's own thread only reads text. */
const isAnalysis = file => !/language.(open-model|read)/.test(file);

generate();
dropBytecode();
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
    server: 'server/src/lsp/launch.ts',
    worker: 'server/src/node/launch-worker.ts',
    extension: 'client/launch.ts',
  },
});
await build({ ...common, entryPoints: { graphviz: '@viz-js/viz' }, alias: {} });
/** What the launchers start, through server/src/node/bytecode.ts. */
const launched = (entryPoints, isLeftOut) =>
  build({
    ...common,
    entryPoints,
    banner: { js: '(function (require, __dirname, __filename, module) {' },
    footer: { js: '})' },
    plugins: [deferredModules(isLeftOut), leanLangium, wrapOnce],
  });
await launched({ commands: 'server/src/cli/main.ts', jobs: 'server/src/node/worker.ts' });
await launched({ client: 'client/node.ts' });
await launched({ requests: 'server/src/lsp/main.ts' }, isAnalysis);
await launched({ 'open-psa': 'server/src/cli/main.ts' }, file => !/fault-tree.commands.run/.test(file));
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
  entryPoints: { server: 'server/src/lsp/browser-main.ts' },
  plugins: [deferredModules(isAnalysis), leanLangium],
});
await build({
  ...web,
  entryPoints: { worker: 'server/src/browser/worker.ts' },
  plugins: [deferredModules(), leanLangium],
});
chmodSync(`${root}/dist/cli.cjs`, 0o755);
for (const args of WARM_UPS)
  run(process.execPath, ['dist/cli.cjs', ...args], {
    env: { ...process.env, SYMLENS_WRITE_CACHE: '1' },
    stdio: ['ignore', 'ignore', 'inherit'],
  });
