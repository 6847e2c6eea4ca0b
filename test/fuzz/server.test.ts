import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { CodeActionTriggerKind, LSPErrorCodes } from 'vscode-languageserver';
import { editorIn } from '../lsp/support.js';
import { randomSource, times } from '../support/random.js';
import { mutated, partsOf, samples, seeds } from './mutants.js';

const ON_THE_WHOLE = ['codeLens', 'documentSymbol', 'foldingRange', 'documentLink', 'formatting'];
const ON_A_PLACE = [
  ...['completion', 'signatureHelp', 'hover', 'definition', 'references', 'documentHighlight', 'prepareRename'],
  ...['rename', 'codeAction', 'inlayHint', 'rangeFormatting'],
];
const options = { tabSize: 2, insertSpaces: true };
const context = { includeDeclaration: true, diagnostics: [], triggerKind: CodeActionTriggerKind.Invoked };

const linesOf = text => text.split(/\r\n|\r|\n/);
const compare = (a, b) => a.line - b.line || a.character - b.character;

function placeIn(lines, random) {
  const line = random.int(0, lines.length + 1);
  return { line, character: random.chance(0.1) ? 2 ** 31 - 1 : random.int(0, (lines[line]?.length ?? 0) + 1) };
}

/** What breaks the protocol in an answer about the document at `uri`. */
function flawsOf(answer, uri, linesAt) {
  return [...partsOf(answer)].filter(part => {
    const { range, selectionRange, position, endLine, name, code } = part;
    const lines = linesAt(part.uri ?? uri);
    const isInside = ({ line, character }) => character >= 0 && character <= lines[line]?.length;
    const isAscending = (...places) =>
      places.every((place, at) => isInside(place) && (at === 0 || compare(places[at - 1], place) <= 0));
    if (selectionRange)
      return name.trim() === '' || !isAscending(range.start, selectionRange.start, selectionRange.end, range.end);
    if (Array.isArray(part) && part[0]?.newText !== undefined) {
      const ranges = part.map(edit => edit.range).sort((a, b) => compare(a.start, b.start) || compare(a.end, b.end));
      return !isAscending(...ranges.flatMap(({ start, end }) => [start, end]));
    }
    if (code === 'internal' || endLine >= lines.length) return true;
    return range ? !isAscending(range.start, range.end) : position && !isInside(position);
  });
}

/** An editor need not take tokens that overlap or that span lines. */
function strayTokens({ data }, lines) {
  let [line, start, end] = [0, 0, 0];
  return times(data.length / 5, at => data.slice(5 * at, 5 * at + 3)).filter(([down, right, length]) => {
    const free = down > 0 ? 0 : end;
    [line, start] = [line + down, down > 0 ? right : start + right];
    end = start + length;
    return !(start >= free && end <= lines[line]?.length);
  });
}

test('every feature answers at any place of a damaged model, with ranges inside their documents', async () => {
  const editor = await editorIn({}, { states: { timeLimit: 0.05 } });
  const faults = [];
  const answered = new Set();
  for (const seed of seeds(24)) {
    const random = randomSource(seed);
    const { name, text: whole } = random.pick(samples([/\.rsl$/, /\.dft$/, /\.spectra$/][seed % 3]));
    const [uri, text] = [editor.uriOf(name), mutated(whole, random)];
    const lines = linesOf(text);
    const isOwn = other => decodeURIComponent(other) === decodeURIComponent(uri);
    const linesAt = other => (isOwn(other) ? lines : linesOf(readFileSync(fileURLToPath(other), 'utf8')));
    const judge = async (method, request, flawsIn = answer => flawsOf(answer, uri, linesAt)) => {
      try {
        const answer = await request;
        if (answer && answer.length !== 0) answered.add(method);
        expect(flawsIn(answer)).toEqual([]);
      } catch (error) {
        const isRefusedName = /rename/i.test(method) && error.code === LSPErrorCodes.RequestFailed;
        if (!isRefusedName) faults.push(`seed ${seed}, ${method}: ${error.message} ${JSON.stringify(error.actual)}`);
      }
    };
    await editor.set(name, text);
    for (const method of ON_THE_WHOLE) await judge(method, editor.ask(method, name, { options }));
    await judge('tokens', editor.ask('semanticTokens/full', name), tokens => strayTokens(tokens, lines));
    await judge('diagnostics', editor.diagnostics(name));
    const requests = times(10).flatMap(() => {
      const [position, other] = times(2, () => placeIn(lines, random));
      const [start, end] = [position, other].sort(compare);
      const more = { position, range: { start, end }, options, context, newName: random.pick(['fresh', '', 'a b']) };
      return ON_A_PLACE.map(method => judge(method, editor.ask(method, name, more)));
    });
    await Promise.all(requests);
    await judge('picture', editor.connection.sendRequest('symlens/picture', { uri }), answer =>
      /^Nothing was drawn: (?!the (time )?limit)/.test(answer.problem) ? [answer] : flawsOf(answer, uri, linesAt),
    );
  }
  expect(faults.join('\n')).toBe('');
  expect([...answered]).toEqual(expect.arrayContaining([...ON_THE_WHOLE, ...ON_A_PLACE, 'diagnostics', 'picture']));
});
