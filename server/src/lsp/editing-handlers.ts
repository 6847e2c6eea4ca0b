import {
  CompletionItemKind,
  FoldingRangeKind,
  SemanticTokensBuilder,
  SymbolKind as LspSymbolKind,
  type Connection,
  type DocumentSymbol,
  type FormattingOptions,
  type Range,
  type TextEdit,
} from 'vscode-languageserver';
import { unique } from '../core/collections.js';
import type { OutlineItem, SymbolKind } from '../core/editing.js';
import { completionKind, outlineFor, parameterLabel, symbolKind } from './abilities.js';
import type { Client } from './client.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

const KINDS: Readonly<Record<SymbolKind, { token: string; symbol: LspSymbolKind; completion: CompletionItemKind }>> = {
  prototype: { token: 'class', symbol: LspSymbolKind.Class, completion: CompletionItemKind.Class },
  type: { token: 'type', symbol: LspSymbolKind.Struct, completion: CompletionItemKind.Struct },
  constant: { token: 'variable', symbol: LspSymbolKind.Constant, completion: CompletionItemKind.Constant },
  function: { token: 'function', symbol: LspSymbolKind.Function, completion: CompletionItemKind.Function },
  parameter: { token: 'parameter', symbol: LspSymbolKind.TypeParameter, completion: CompletionItemKind.TypeParameter },
  variable: { token: 'variable', symbol: LspSymbolKind.Variable, completion: CompletionItemKind.Variable },
  instance: { token: 'variable', symbol: LspSymbolKind.Object, completion: CompletionItemKind.Variable },
  port: { token: 'property', symbol: LspSymbolKind.Interface, completion: CompletionItemKind.Interface },
  field: { token: 'property', symbol: LspSymbolKind.Field, completion: CompletionItemKind.Field },
  literal: { token: 'enumMember', symbol: LspSymbolKind.EnumMember, completion: CompletionItemKind.EnumMember },
  proposition: { token: 'function', symbol: LspSymbolKind.Boolean, completion: CompletionItemKind.Value },
  gate: { token: 'class', symbol: LspSymbolKind.Operator, completion: CompletionItemKind.Operator },
  event: { token: 'variable', symbol: LspSymbolKind.Event, completion: CompletionItemKind.Event },
  module: { token: 'namespace', symbol: LspSymbolKind.Module, completion: CompletionItemKind.Module },
};

export const TOKEN_LEGEND = {
  tokenTypes: unique(Object.values(KINDS).map(({ token }) => token)),
  tokenModifiers: ['declaration', 'readonly', 'defaultLibrary'],
};

/** The requests that the text alone answers. */
export function serveEditing(connection: Connection, workspace: Workspace, client: Client): void {
  connection.onCompletion(request =>
    workspace.with(request, view =>
      view.model
        .completions(view.offsetAt(request.position))
        .map(({ label, kind, detail, documentation, alsoEdit }, rank) => ({
          label,
          kind:
            kind === 'keyword'
              ? CompletionItemKind.Keyword
              : kind === 'file'
                ? CompletionItemKind.File
                : completionKind(client.capabilities, KINDS[kind].completion),
          detail,
          documentation,
          sortText: `${rank}`.padStart(6, '0'),
          additionalTextEdits: alsoEdit && [view.textEdit(alsoEdit)],
        })),
    ),
  );

  connection.onSignatureHelp(request =>
    workspace.with(request, view => {
      const found = view.model.signatureAt(view.offsetAt(request.position));
      if (!found) return null;
      const { label, documentation, active } = found;
      // The protocol takes an index past the last parameter for the first, which would mark the wrong one.
      const parameters = active < found.parameters.length ? found.parameters : [];
      return {
        signatures: [
          {
            label,
            documentation,
            parameters: parameters.map(offsets => ({ label: parameterLabel(client.capabilities, label, offsets) })),
          },
        ],
        activeSignature: 0,
        activeParameter: active,
      };
    }),
  );

  connection.onDocumentSymbol(request =>
    workspace.with(request, view => {
      const convert = ({ name, detail, kind, span, nameSpan, children }: OutlineItem): DocumentSymbol => ({
        // The protocol forbids a blank name, which quotes allow.
        name: name.trim() === '' ? `"${name}"` : name,
        detail,
        kind: symbolKind(client.capabilities, KINDS[kind].symbol),
        range: view.range(span),
        selectionRange: view.range(nameSpan),
        children: children.map(convert),
      });
      return outlineFor(client.capabilities, request.textDocument.uri, view.model.outline().map(convert));
    }),
  );

  connection.onFoldingRanges(request =>
    workspace.with(request, view =>
      view.model
        .folds()
        .map(({ span, isComment }) => ({
          startLine: view.range(span).start.line,
          endLine: view.range(span).end.line,
          kind: isComment ? FoldingRangeKind.Comment : undefined,
        }))
        .filter(({ startLine, endLine }) => startLine < endLine),
    ),
  );

  connection.onDocumentLinks(request =>
    workspace.with(request, view =>
      view.model.links
        .filter(({ span }) => span.uri === view.uri)
        .map(({ span, target }) => ({ range: view.range(span), target })),
    ),
  );

  connection.onDocumentFormatting(request => workspace.with(request, view => formatting(view, request.options)));
  connection.onDocumentRangeFormatting(request =>
    workspace.with(request, view => formatting(view, request.options, request.range)),
  );
  connection.languages.semanticTokens.on(
    async request => (await workspace.with(request, semanticTokens)) ?? { data: [] },
  );
}

function formatting(view: View, { insertSpaces, tabSize }: FormattingOptions, range?: Range): TextEdit[] {
  const edits = view.model.format(insertSpaces ? ' '.repeat(tabSize) : '\t');
  return edits.filter(({ span }) => !range || view.touches(span, range)).map(edit => view.textEdit(edit));
}

function semanticTokens(view: View): { data: number[] } {
  const builder = new SemanticTokensBuilder();
  const own = view.model.occurrences
    .filter(({ span }) => span.uri === view.uri)
    .sort((a, b) => a.span.start - b.span.start);
  for (const {
    span,
    things: [{ kind, declaration, isBuiltIn }],
  } of own) {
    const { line, character } = view.range(span).start;
    const modifiers = [
      declaration?.uri === span.uri && declaration.start === span.start,
      kind === 'constant',
      isBuiltIn,
    ];
    builder.push(
      line,
      character,
      span.end - span.start,
      TOKEN_LEGEND.tokenTypes.indexOf(KINDS[kind].token),
      modifiers.reduce((bits, isSet, bit) => bits | (Number(isSet) << bit), 0),
    );
  }
  return builder.build();
}
