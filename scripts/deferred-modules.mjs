// Setting up Langium and the languages takes longer than analysing a small Open-PSA file, which needs none of them.
import { readFileSync } from 'node:fs';
import path from 'node:path';

const DEFERRED =
  /(commands\/run|\.\/(infer|verify|render|dynamic|equiv|audit|expand|classify|order)|live-advice|language\/(open-model|read))\.js$/;
const IMPORTERS = /(index|command-run|fault-tree.commands.(run|analyze|symmetry))\.ts$/;

/** An esbuild plugin. Where a language's facade imports one of these modules, it is first evaluated when it is called.
 * One that is left out of the bundle throws instead. */
export const deferredModules = (isLeftOut = () => false) => ({
  name: 'deferred-modules',
  setup(build) {
    const root = build.initialOptions.absWorkingDir;
    build.onResolve({ filter: DEFERRED }, ({ path: target, importer, resolveDir }) =>
      IMPORTERS.test(importer)
        ? { path: path.relative(root, path.resolve(resolveDir, target.replace(/js$/, 'ts'))), namespace: 'deferred' }
        : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'deferred' }, ({ path: relative }) => {
      const file = path.join(root, relative);
      const names = [...readFileSync(file, 'utf8').matchAll(/^export function\*? (\w+)/gm)].map(([, name]) => name);
      const body = name =>
        isLeftOut(relative)
          ? `{ throw new Error('${name} is not in this bundle.'); }`
          : `require(${JSON.stringify(file)}).${name}(...args)`;
      const stub = name => `export const ${name} = (...args) => ${body(name)};`;
      return { contents: names.map(stub).join('\n'), resolveDir: path.dirname(file) };
    });
  },
});
