import { chmodSync } from 'node:fs';
import { build } from 'esbuild';
import { generate, root } from './tasks.mjs';

generate();
await build({
  absWorkingDir: root,
  entryPoints: {
    cli: 'server/src/cli/main.ts',
    server: 'server/src/lsp/main.ts',
    worker: 'server/src/jobs/worker.ts',
    extension: 'client/extension.ts',
  },
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  inject: ['scripts/polyfill.mjs'],
  minifyWhitespace: true,
  minifySyntax: true,
  logLevel: 'warning',
});
chmodSync(`${root}/dist/cli.cjs`, 0o755);
