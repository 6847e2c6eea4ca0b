import { chmodSync } from 'node:fs';
import { build } from 'esbuild';
import { generate, root } from './tasks.mjs';

generate();
await build({
  absWorkingDir: root,
  entryPoints: {
    cli: 'server/src/cli/main.ts',
    //ENTRIES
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
