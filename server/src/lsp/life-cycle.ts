// What the protocol asks of a server before `initialize` and after `shutdown`. Its library leaves both to the server.
import {
  ErrorCodes,
  ResponseError,
  type Connection,
  type InitializeParams,
  type InitializeResult,
} from 'vscode-languageserver';

export interface Service {
  readonly result: InitializeResult;
  readonly stop: () => void;
}

const ON_DOCUMENTS = [
  ...['codeAction', 'codeLens', 'completion', 'definition', 'documentHighlight', 'documentLink', 'documentSymbol'],
  ...['foldingRange', 'formatting', 'hover', 'inlayHint', 'prepareRename', 'rangeFormatting', 'references', 'rename'],
  ...['semanticTokens/full', 'signatureHelp'],
];
const OTHERS = ['shutdown', 'workspace/executeCommand', 'symlens/picture', 'symlens/properties', 'symlens/verify'];

const refusal = (code: number, message: string) => (): ResponseError<void> => new ResponseError(code, message);
const TOO_EARLY = refusal(ErrorCodes.ServerNotInitialized, 'The server has not been initialized.');
const TWICE = refusal(ErrorCodes.InvalidRequest, 'The server has been initialized already.');
const TOO_LATE = refusal(ErrorCodes.InvalidRequest, 'The server has been shut down.');

/** `start` sets every handler, so a notification that comes before `initialize` finds none and is dropped. */
export function listenInOrder(connection: Connection, start: (parameters: InitializeParams) => Service): void {
  const early = connection.onRequest(TOO_EARLY);
  connection.onShutdown(TOO_EARLY);
  connection.onInitialize(parameters => {
    const { result, stop } = start(parameters);
    early.dispose();
    connection.onRequest('initialize', TWICE);
    connection.onShutdown(() => {
      // The handler for any method gets only those that have none of their own.
      connection.onRequest(TOO_LATE);
      for (const method of [...ON_DOCUMENTS.map(name => `textDocument/${name}`), ...OTHERS])
        connection.onRequest(method, TOO_LATE);
      stop();
    });
    return result;
  });
  connection.listen();
}
