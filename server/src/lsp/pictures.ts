// Answers the editor's panel. Drawing and layout have a worker of their own, so they delay no hint.
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { CancellationToken } from 'vscode-languageserver';
import { getOrAdd } from '../core/collections.js';
import type { Report } from '../core/formalism.js';
import type { PanelAnswer, PanelRequest, Place } from '../core/panel.js';
import type { Span } from '../core/text.js';
import { marksOf } from '../drawing/marks.js';
import { formalismOfFile } from '../formalisms.js';
import type { Lane } from '../jobs/lane.js';
import type { Subject } from '../jobs/protocol.js';
import type { Client } from './client.js';
import { problemOf, remarksOf } from './runner.js';
import { normalised, type Workspace } from './workspace.js';

/** Beyond the time limit of an analysis, for reading and layout. */
const DRAWING_SECONDS = 20;

export function servePictures(workspace: Workspace, client: Client, lane: Lane): void {
  client.connection.onRequest(
    'symlens/picture',
    async ({ uri, text, subject: main, ...picture }: PanelRequest, token: CancellationToken): Promise<PanelAnswer> => {
      const subject = await workspace.settled(() => subjectOf(workspace, normalised(uri), text));
      if (!subject || token.isCancellationRequested) return null;
      const { settings } = client;
      const task = {
        kind: 'command',
        command: 'render',
        main,
        picture,
        useSymmetry: settings['symlens.symmetry.enabled'],
        // Open-PSA has a mission time of its own.
        missionTime: subject.mayReadDisk ? undefined : settings['symlens.faultTrees.missionTime'],
      } as const;
      let report: Report | undefined;
      const seconds = DRAWING_SECONDS + settings['symlens.states.timeLimit'];
      const ticket = lane.submit({ subject, task, seconds }, part => part.kind === 'report' && (report = part.report));
      token.onCancellationRequested(() => ticket.cancel());
      const ending = await ticket.ended;
      if (report) return answerOf(report);
      return 'reason' in ending ? { problem: `Nothing was drawn: ${ending.reason.split('\n')[0]}` } : null;
    },
  );
}

function subjectOf(workspace: Workspace, uri: string, text: string | undefined): Subject | undefined {
  const formalism = formalismOfFile(uri, 'jointExtensions');
  if (!formalism || text === undefined) return workspace.view(uri)?.subject;
  const { libraryFolder } = workspace.files;
  return { formalism: formalism.id, uri, snapshot: new Map([[uri, text]]), libraryFolder, mayReadDisk: true };
}

function answerOf(report: Report): PanelAnswer {
  if (!report.picture) return { problem: remarksOf(report)[0] ?? problemOf(report) ?? 'There is nothing to draw.' };
  const { figure, ...rest } = report.picture;
  const documents = new Map<string, TextDocument>();
  const placeOf = ({ uri, start, end }: Span): Place => {
    const document = getOrAdd(documents, uri, () => TextDocument.create(uri, '', 0, report.snapshot.get(uri) ?? ''));
    return { uri, range: { start: document.positionAt(start), end: document.positionAt(end) } };
  };
  const places = Object.fromEntries(marksOf(figure).map(({ id, spans }) => [id, spans.map(placeOf)]));
  return { sheet: { ...rest, svg: report.output, places } };
}
