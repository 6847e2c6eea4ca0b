import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node';

const CLI = path.join(import.meta.dirname, '..', '..', 'dist', 'cli.cjs');
const LANGUAGES = { '.dft': 'galileo', '.spectra': 'spectra' };

export const CAPABILITIES = {
  workspace: { applyEdit: true },
  textDocument: {
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix', 'refactor'] } } },
    completion: { completionItemKind: { valueSet: [] } },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: { valueSet: [] } },
    hover: { contentFormat: ['markdown'] },
    publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true, versionSupport: true },
    rename: { prepareSupport: true },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  },
};

/**
 * An editor, as far as `symlens lsp --stdio` can tell. Documents are named relative to the folder.
 * `preload` is a script that runs first in each thread of the server.
 */
export async function startEditor(folder, settings = {}, { capabilities = CAPABILITIES, preload } = {}) {
  const server = spawn(process.execPath, [...(preload ? ['--require', preload] : []), CLI, 'lsp', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit', ...(preload ? ['ipc'] : [])],
  });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uriOf = name => pathToFileURL(path.join(folder, name)).href;
  const documents = new Map();
  const published = [];
  const messages = [];
  const waiting = new Set();
  connection.onNotification('textDocument/publishDiagnostics', notice => {
    published.push(notice);
    for (const check of waiting) check();
  });
  connection.onNotification('window/showMessage', ({ message }) => void messages.push(message));
  connection.listen();
  const { capabilities: offered } = await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities,
    initializationOptions: settings,
  });
  await connection.sendNotification('initialized', {});

  const editor = {
    server,
    offered,
    connection,
    published,
    messages,
    uriOf,
    /** Opens the document, or replaces its text. */
    set(name, text) {
      const version = (documents.get(name)?.version ?? 0) + 1;
      documents.set(name, { text, version });
      const textDocument = { uri: uriOf(name), version };
      if (version > 1)
        return connection.sendNotification('textDocument/didChange', { textDocument, contentChanges: [{ text }] });
      return connection.sendNotification('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId: LANGUAGES[path.extname(name)] ?? 'reo', text },
      });
    },
    ask: (method, name, more = {}) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri: uriOf(name) }, ...more }),
    /** Asks with the cursor at the start of the first such text. */
    askAt(method, name, text, more = {}) {
      const lines = documents.get(name).text.split(text)[0].split('\n');
      return editor.ask(method, name, {
        position: { line: lines.length - 1, character: lines.at(-1).length },
        ...more,
      });
    },
    lenses: async name => (await editor.ask('codeLens', name)).map(lens => lens.command.title),
    /** The latest diagnostics of the document's present version, once they pass the check. */
    diagnostics: (name, passes = () => true) =>
      new Promise(resolve => {
        const check = () => {
          const latest = published.findLast(({ uri }) => uri === uriOf(name));
          if (latest?.version !== documents.get(name).version || !passes(latest.diagnostics)) return;
          waiting.delete(check);
          resolve(latest.diagnostics);
        };
        waiting.add(check);
        check();
      }),
    async stop() {
      await connection.sendRequest('shutdown');
      await connection.sendNotification('exit');
      const [code] = await once(server, 'exit');
      connection.dispose();
      return code;
    },
  };
  return editor;
}
