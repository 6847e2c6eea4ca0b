/** An esbuild plugin. Langium imports the LSP library for services that we never set up, so it need not be bundled. */
export const leanLangium = {
  name: 'lean-langium',
  setup(build) {
    build.onResolve({ filter: /^vscode-languageserver-/ }, async ({ path, importer, resolveDir, kind }) =>
      /node_modules.langium.lib/.test(importer)
        ? { ...(await build.resolve(path, { resolveDir, kind })), sideEffects: false }
        : undefined,
    );
  },
};
