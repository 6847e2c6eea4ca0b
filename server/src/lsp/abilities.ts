// The protocol lets a server send these only to an editor that declares them. The others get the older form.
import {
  CompletionItemKind,
  MarkupKind,
  SymbolKind,
  type ClientCapabilities,
  type DocumentSymbol,
  type MarkupContent,
  type ServerCapabilities,
  type SymbolInformation,
} from 'vscode-languageserver';

export function offeredTo({ textDocument }: ClientCapabilities, all: ServerCapabilities): ServerCapabilities {
  return {
    ...all,
    ...(textDocument?.codeAction?.codeActionLiteralSupport ? {} : { codeActionProvider: true }),
    ...(textDocument?.rename?.prepareSupport ? {} : { renameProvider: true }),
  };
}

export function hoverContent({ textDocument }: ClientCapabilities, markdown: string): MarkupContent {
  // The formats come in order of preference.
  return textDocument?.hover?.contentFormat?.find(MarkupKind.is) === MarkupKind.Markdown
    ? { kind: MarkupKind.Markdown, value: markdown }
    : { kind: MarkupKind.PlainText, value: plainText(markdown) };
}

/** A block, a code span, an escape or bold: the markup that hovers use. */
const MARKUP = /^(`{3,})\w*\n([^]*?)\n\1$|(`+)(.+?)\3(?!`)|\\([!-/:-@[-`{-~])|\*\*/gm;

function plainText(markdown: string): string {
  return markdown.replace(MARKUP, '$2$4$5');
}

export function completionKind({ textDocument }: ClientCapabilities, kind: CompletionItemKind): CompletionItemKind {
  const isKnown = textDocument?.completion?.completionItemKind?.valueSet || kind <= CompletionItemKind.Reference;
  return isKnown ? kind : CompletionItemKind.Value;
}

export function symbolKind({ textDocument }: ClientCapabilities, kind: SymbolKind): SymbolKind {
  return textDocument?.documentSymbol?.symbolKind?.valueSet || kind <= SymbolKind.Array ? kind : SymbolKind.Variable;
}

export function outlineFor(
  { textDocument }: ClientCapabilities,
  uri: string,
  symbols: DocumentSymbol[],
): DocumentSymbol[] | SymbolInformation[] {
  const flat = (level: readonly DocumentSymbol[], containerName?: string): SymbolInformation[] =>
    level.flatMap(({ name, kind, range, children = [] }) => [
      { name, kind, location: { uri, range }, containerName },
      ...flat(children, name),
    ]);
  return textDocument?.documentSymbol?.hierarchicalDocumentSymbolSupport ? symbols : flat(symbols);
}

export function parameterLabel(
  { textDocument }: ClientCapabilities,
  signature: string,
  offsets: [number, number],
): string | [number, number] {
  const { parameterInformation } = textDocument?.signatureHelp?.signatureInformation ?? {};
  return parameterInformation?.labelOffsetSupport ? offsets : signature.slice(...offsets);
}
