// From a mark to its source, and from the cursor to its marks.
import { Range, Uri, ViewColumn, window, type TextEditor } from 'vscode';
import type { Place, Sheet } from '../../server/src/core/panel.js';

const rangeOf = ({ range: { start, end } }: Place): Range =>
  new Range(start.line, start.character, end.line, end.character);

/** As the editor spells it. */
export const uriOf = ({ uri }: Place): string => Uri.parse(uri).toString();

/** The marks with the tightest span around the cursor. Copies made by one loop share theirs. */
export function marksAtCursor({ places }: Sheet, { document, selection }: TextEditor): string[] {
  const uri = document.uri.toString();
  const around = Object.entries(places).flatMap(([id, own]) =>
    own
      .filter(place => rangeOf(place).contains(selection.active) && uriOf(place) === uri)
      .map(rangeOf)
      .map(({ start, end }) => ({ id, length: document.offsetAt(end) - document.offsetAt(start) })),
  );
  const tightest = around.reduce((least, { length }) => Math.min(least, length), Infinity);
  return [...new Set(around.filter(({ length }) => length === tightest).map(({ id }) => id))];
}

/** Leaves the keyboard in the panel, and never opens the file on top of the panel. */
export async function reveal(place: Place, modelUri: string, panelColumn: ViewColumn | undefined): Promise<void> {
  const columnOf = (uri: string): ViewColumn | undefined =>
    window.visibleTextEditors.find(({ document }) => document.uri.toString() === uri)?.viewColumn;
  const elsewhere = panelColumn === ViewColumn.One ? ViewColumn.Two : ViewColumn.One;
  await window.showTextDocument(Uri.parse(place.uri), {
    viewColumn: columnOf(uriOf(place)) ?? columnOf(modelUri) ?? elsewhere,
    selection: rangeOf(place),
    preserveFocus: true,
    preview: false,
  });
}
