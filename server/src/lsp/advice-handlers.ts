import {
  CodeActionKind,
  CodeActionTriggerKind,
  LSPErrorCodes,
  ResponseError,
  type CodeAction,
  type Command,
  type Connection,
  type Range,
  type TextDocumentIdentifier,
} from 'vscode-languageserver';
import { NO_ADVICE, type Advice } from '../core/advice.js';
import type { Fix } from '../core/diagnostic.js';
import { spanKey, touches, type Span } from '../core/text.js';
import { markdownBlock, markdownText } from '../core/wording.js';
import { hoverContent } from './abilities.js';
import type { Client } from './client.js';
import { COMMANDS } from './commands.js';
import { toLspDiagnostic } from './diagnostics.js';
import { versioned } from './edits.js';
import type { LiveAnalysis, Run } from './live-analysis.js';
import { lensesOf } from './lenses.js';
import type { View } from './view.js';
import { normalised, type Workspace } from './workspace.js';

/** What follows the pointer or the cursor answers with what is known, rather than wait. */
const HOVER_PATIENCE_MS = 25;
const ACTION_PATIENCE_MS = 2000;

const delay = (ms: number): Promise<void> => new Promise(resolve => setTimeout(resolve, ms));

/** The requests whose answers come from analysis. */
export function serveAdvice(
  connection: Connection,
  workspace: Workspace,
  client: Client,
  analysis: LiveAnalysis,
): void {
  async function answer<T>(
    request: { textDocument: TextDocumentIdentifier },
    wait: (run: Run) => Promise<unknown>,
    reply: (view: View, advice: Advice) => T,
  ): Promise<T | null> {
    const uri = normalised(request.textDocument.uri);
    const version = workspace.versionOf(uri);
    let run = analysis.runOf(uri);
    for (let awaited; run && run !== awaited; run = analysis.runOf(uri)) {
      await wait((awaited = run));
      if (workspace.versionOf(uri) !== version)
        throw new ResponseError(LSPErrorCodes.ContentModified, 'The document has changed.');
    }
    return workspace.with(request, view => reply(view, run?.advice ?? NO_ADVICE));
  }
  const hints = (run: Run): Promise<void> => run.hinted.promise;
  const briefly = (run: Run): Promise<void> => Promise.race([run.hinted.promise, delay(HOVER_PATIENCE_MS)]);

  connection.onCodeLens(request =>
    answer(request, hints, (view, advice) => (client.settings['symlens.hints.lens'] ? lensesOf(view, advice) : [])),
  );

  connection.languages.inlayHint.on(request =>
    answer(request, hints, (view, { inlays }) =>
      (client.settings['symlens.hints.orbitSizes'] ? inlays : [])
        .filter(({ span }) => view.touches(span, request.range))
        .map(({ span, label }) => ({ position: view.range(span).end, label, paddingLeft: true })),
    ),
  );

  connection.onHover(request =>
    answer(request, briefly, (view, { hovers, checks }) => {
      const occurrence = view.occurrenceAt(request.position);
      if (!occurrence) {
        // A constraint without a label has only its keyword.
        const offset = view.offsetAt(request.position);
        const own = hovers.find(
          ({ spans, followsNames }) => followsNames && spans.some(span => touches(span, view.uri, offset)),
        );
        return own ? { contents: hoverContent(client.capabilities, own.markdown) } : null;
      }
      const [{ signature, documentation, declaration }] = occurrence.things;
      const declared = [
        markdownBlock(signature, view.formalism.id),
        ...(documentation ? [markdownText(documentation)] : []),
      ].join('\n\n');
      const found = hovers
        .filter(({ spans, followsNames }) => isAmong((followsNames && declaration) || occurrence.span, spans))
        .map(({ markdown }) => markdown);
      for (const { span, summary, details } of checks) {
        if (isAmong(occurrence.span, [span]))
          found.push([markdownText(summary), ...(details ? [markdownBlock(details, 'text')] : [])].join('\n\n'));
      }
      return {
        contents: hoverContent(client.capabilities, [declared, ...found].join('\n\n---\n\n')),
        range: view.range(occurrence.span),
      };
    }),
  );

  connection.onDocumentHighlight(request =>
    answer(request, briefly, (view, { highlights }) => {
      const occurrence = view.occurrenceAt(request.position);
      if (!occurrence) return null;
      const isInstance = occurrence.things[0].kind !== 'prototype' && client.settings['symlens.hints.orbitMates'];
      const mates = isInstance
        ? highlights.filter(({ spans }) => isAmong(occurrence.span, spans)).flatMap(({ mates }) => mates)
        : [];
      const namesakes = view.model.occurrences.filter(
        ({ span, things }) => span.uri === view.uri && things.some(thing => occurrence.things.includes(thing)),
      );
      const spans = mates.length > 0 ? mates : namesakes.map(({ span }) => span);
      return [...new Map(spans.map(span => [spanKey(span), span])).values()].map(span => ({ range: view.range(span) }));
    }),
  );

  connection.onCodeAction(request =>
    answer(
      request,
      run => Promise.race([run.finishedQuick.promise, delay(ACTION_PATIENCE_MS)]),
      (view, { refactorings }) => {
        // A fix is offered anywhere on its line, since the marked word may be a small part of it.
        const lines: Range = {
          start: { line: request.range.start.line, character: 0 },
          end: { line: request.range.end.line, character: 2 ** 31 - 1 },
        };
        const takesLiterals = client.capabilities.textDocument?.codeAction?.codeActionLiteralSupport;
        const action = ({ title, edits }: Fix, kind: CodeActionKind): CodeAction => {
          if (takesLiterals) return { title, kind, edit: versioned(view.workspaceEdit(edits), workspace, client) };
          const detail = { title, edits, viewNumber: view.number };
          return {
            title,
            kind,
            command: { title, command: COMMANDS.applyFix, arguments: [view.spell(view.uri), detail] },
          };
        };
        const fixes = analysis
          .diagnosticsOf(view)
          .filter(({ span }) => view.touches(span, lines))
          .flatMap(item =>
            (item.fixes ?? []).map((fix, at) => ({
              ...action(fix, CodeActionKind.QuickFix),
              diagnostics: [toLspDiagnostic(item, view, client)],
              isPreferred: at === 0,
            })),
          );
        const rewrites = refactorings
          .filter(({ span }) => view.touches(span, lines))
          .map(rewrite => action(rewrite, CodeActionKind.RefactorRewrite));
        const { only, triggerKind } = request.context;
        // These light no bulb: they are there only when the user asks. Before 3.17, no editor says who asks.
        const offers =
          triggerKind !== CodeActionTriggerKind.Automatic
            ? view.model.offersAt(view.offsetAt(request.range.start))
            : [];
        const requests = offers.map((offer): CodeAction => ({
          title: offer.title,
          kind: CodeActionKind.Refactor,
          command: { title: offer.title, command: COMMANDS.perform, arguments: [view.spell(view.uri), offer] },
        }));
        return [...fixes, ...rewrites, ...requests]
          .filter(({ kind }) => !only || only.some(wanted => wanted === '' || `${kind}.`.startsWith(`${wanted}.`)))
          .map((own: CodeAction): CodeAction | Command => (takesLiterals ? own : own.command!));
      },
    ),
  );
}

function isAmong({ uri, start, end }: Span, spans: readonly Span[]): boolean {
  return spans.some(span => touches(span, uri, start) && span.end === end);
}
