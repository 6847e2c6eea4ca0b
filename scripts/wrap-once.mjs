/** An esbuild plugin. esbuild copies a CommonJS library's exports for each file that imports it, and LSP's are hundreds. */
export const wrapOnce = {
  name: 'wrap-once',
  setup(build) {
    build.onResolve({ filter: /^vscode-languageserver$/ }, ({ path, kind, namespace }) =>
      kind === 'import-statement' && namespace === 'file' ? { path, namespace: 'wrapped' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'wrapped' }, ({ path }) => ({
      contents: `export * from '${path}';`,
      resolveDir: build.initialOptions.absWorkingDir,
    }));
  },
};
