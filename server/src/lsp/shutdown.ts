import { ErrorCodes, ResponseError, type Connection } from 'vscode-languageserver';

const ON_DOCUMENTS = [
  ...['codeAction', 'codeLens', 'completion', 'definition', 'documentHighlight', 'documentLink', 'documentSymbol'],
  ...['foldingRange', 'formatting', 'hover', 'inlayHint', 'prepareRename', 'rangeFormatting', 'references', 'rename'],
  ...['semanticTokens/full', 'signatureHelp'],
];
const OTHERS = ['workspace/executeCommand', 'symlens/picture', 'symlens/properties', 'symlens/verify'];

/** The protocol asks for this after `shutdown`, and its library leaves it to the server. */
export function refuseRequests(connection: Connection): void {
  for (const method of [...ON_DOCUMENTS.map(name => `textDocument/${name}`), ...OTHERS])
    connection.onRequest(method, () => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.'));
}
