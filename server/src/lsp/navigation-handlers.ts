import { LSPErrorCodes, ResponseError, type Connection, type TextEdit } from 'vscode-languageserver';
import { touches } from '../core/text.js';
import type { Client } from './client.js';
import { versioned } from './edits.js';
import { findUsages, renameProblem } from './usages.js';
import type { Workspace } from './workspace.js';

export function serveNavigation(connection: Connection, workspace: Workspace, client: Client): void {
  connection.onDefinition(request =>
    workspace.with(request, view => {
      const link = view.model.links.find(({ span }) => touches(span, view.uri, view.offsetAt(request.position)));
      if (link) return [view.location({ uri: link.target, start: 0, end: 0 })];
      return view
        .occurrenceAt(request.position)
        ?.things.flatMap(({ declaration }) => (declaration ? [view.location(declaration)] : []));
    }),
  );

  connection.onReferences(request =>
    workspace.with(request, view => {
      const occurrence = view.occurrenceAt(request.position);
      const usages = occurrence && findUsages(occurrence, view, workspace, client.folders);
      return usages
        ?.filter(({ isDeclaration }) => request.context.includeDeclaration || !isDeclaration)
        .map(usage => usage.view.location(usage.span));
    }),
  );

  connection.onPrepareRename(request =>
    workspace.with(request, view => {
      const occurrence = view.occurrenceAt(request.position);
      if (occurrence?.things.some(thing => thing.isBuiltIn))
        throw refusal(`'${occurrence.things[0].name}' belongs to the language or its libraries.`);
      return occurrence && view.range(occurrence.span);
    }),
  );

  connection.onRenameRequest(request =>
    workspace.with(request, view => {
      const occurrence = view.occurrenceAt(request.position);
      if (!occurrence) return null;
      const usages = findUsages(occurrence, view, workspace, client.folders);
      const problem = renameProblem(usages, request.newName, workspace.files);
      if (problem) throw refusal(problem);
      const changes: Record<string, TextEdit[]> = {};
      for (const { view: own, span } of usages)
        (changes[own.spell(span.uri)] ??= []).push(own.textEdit({ span, text: request.newName }));
      return versioned({ changes }, workspace, client);
    }),
  );
}

function refusal(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}
