// esbuild's `build`, with what all bundles share: a record of their inputs, source maps and watching.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import { recordOf, root } from './tasks.mjs';

/** The notices are made from these records. */
const recordInputs = {
  name: 'record-inputs',
  setup({ onEnd }) {
    onEnd(({ metafile }) => {
      for (const [bundle, { inputs }] of Object.entries(metafile?.outputs ?? {})) {
        if (bundle.endsWith('.map')) continue;
        const used = Object.keys(inputs).filter(input => inputs[input].bytesInOutput > 0);
        mkdirSync(path.dirname(recordOf(bundle)), { recursive: true });
        writeFileSync(recordOf(bundle), JSON.stringify(used));
      }
    });
  },
};

/** V8 would take stale bytecode for any source of the same length. */
export function dropBytecode() {
  const dist = path.join(root, 'dist');
  mkdirSync(dist, { recursive: true });
  for (const name of readdirSync(dist)) if (name.endsWith('.cache')) rmSync(path.join(dist, name), { force: true });
}

export async function build(own) {
  const { SYMLENS_WATCH, SYMLENS_SOURCE_MAPS } = process.env;
  const options = {
    sourcemap: Boolean(SYMLENS_WATCH || SYMLENS_SOURCE_MAPS),
    ...own,
    metafile: true,
    plugins: [...(own.plugins ?? []), recordInputs],
  };
  if (!SYMLENS_WATCH) return esbuild.build(options);
  options.plugins.push({ name: 'drop-bytecode', setup: ({ onEnd }) => onEnd(dropBytecode) });
  const context = await esbuild.context({ ...options, logLevel: 'info' });
  const result = await context.rebuild();
  await context.watch();
  return result;
}
