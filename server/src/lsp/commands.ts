// Hands each command of the editor to the code that does it.
import { ErrorCodes, MessageType, ResponseError, type CancellationToken } from 'vscode-languageserver';
import type { Origin } from '../core/advice.js';
import type { Offer } from '../core/editing.js';
import type { Command } from '../core/formalism.js';
import type { Lane } from '../jobs/lane.js';
import type { Client } from './client.js';
import { DataCommands } from './data-commands.js';
import { choicesFrom } from './data-questions.js';
import type { LiveAnalysis } from './live-analysis.js';
import { OfferCommands, type OfferedFix } from './offer-commands.js';
import { OutputCommands } from './output-commands.js';
import { nameOf, Outputs } from './outputs.js';
import { Runner } from './runner.js';
import { VerdictCommands } from './verdict-commands.js';
import type { View } from './view.js';
import { normalised, type Workspace } from './workspace.js';

export const COMMANDS = {
  reduce: 'symlens.reduce',
  verify: 'symlens.verify',
  checkReduction: 'symlens.checkReduction',
  analyze: 'symlens.analyze',
  export: 'symlens.export',
  import: 'symlens.import',
  synthesize: 'symlens.synthesize',
  infer: 'symlens.infer',
  checkData: 'symlens.checkData',
  perform: 'symlens.perform',
  applyFix: 'symlens.applyFix',
} as const;

/** What a language must be able to do for each. */
const NEEDS: Readonly<Record<string, Command>> = {
  [COMMANDS.reduce]: 'reduce',
  [COMMANDS.verify]: 'verify',
  [COMMANDS.checkReduction]: 'equiv',
  [COMMANDS.analyze]: 'analyze',
  [COMMANDS.export]: 'export',
  [COMMANDS.synthesize]: 'synthesize',
  [COMMANDS.checkData]: 'infer',
};

/** These come from a lens or a code action, whose second argument has this field. */
const FIELD_OF_DETAIL: Readonly<Record<string, string | undefined>> = {
  [COMMANDS.checkReduction]: 'uri',
  [COMMANDS.perform]: 'task',
  [COMMANDS.applyFix]: 'edits',
};

export function serveCommands(workspace: Workspace, client: Client, analysis: LiveAnalysis, lane: Lane): void {
  const { connection } = client;
  const outputs = new Outputs(client, workspace);
  const runner = new Runner(client, outputs, lane);
  const making = new OutputCommands(workspace, client, runner, outputs);
  const verdicts = new VerdictCommands(workspace, analysis, runner, outputs);
  const data = new DataCommands(workspace, runner, outputs);
  const offers = new OfferCommands(workspace, client, runner, outputs);
  const viewOf = async (uri: unknown): Promise<View | undefined> =>
    typeof uri === 'string' ? workspace.settled(() => workspace.view(normalised(uri))) : undefined;
  connection.onExecuteCommand(async ({ command, arguments: given }, token) => {
    const [uri, detail] = (given ?? []) as unknown[];
    checkParameters(command, detail);
    const uris = [uri].flat().flatMap(own => (typeof own === 'string' ? normalised(own) : []));
    if (command === COMMANDS.import && uris.length > 0) return making.import(uris, token);
    if (command === COMMANDS.infer) return data.infer(uris[0], choicesFrom(detail), token);
    const view = await viewOf(uri);
    if (!view) return outputs.say(MessageType.Warning, 'Open a model first.');
    if (command === COMMANDS.applyFix) return offers.applyOffered(view, detail as OfferedFix);
    const name = typeof detail === 'string' ? detail : undefined;
    const offer = command === COMMANDS.perform ? (detail as Offer | undefined) : undefined;
    if (offer?.task ? !view.formalism.commands.includes(offer.task.command) : !applies(command, view))
      return outputs.say(MessageType.Warning, `This command does not apply to ${nameOf(view.uri)}.`);
    if (offer) return offers.perform(view, offer, token);
    if (command === COMMANDS.analyze) return making.analyze(view, name, token);
    if (command === COMMANDS.export) return making.export(view, name === 'importance' ? name : 'cut-sets', token);
    if (command === COMMANDS.synthesize) return making.synthesize(view, token);
    if (command === COMMANDS.checkData) return data.check(view, choicesFrom(detail), token);
    if (command === COMMANDS.checkReduction) return verdicts.checkReduction(view, detail as Origin, token);
    return command === COMMANDS.verify
      ? verdicts.showCheck(view, String(detail), token)
      : making.reduce(view, name, token);
  });
  connection.onRequest('symlens/properties', async ({ uri }: { uri: string }) => {
    const view = await viewOf(uri);
    return view?.model.properties().map(({ name, span }) => ({ name, range: view.range(span) })) ?? [];
  });
  connection.onRequest(
    'symlens/verify',
    async ({ uri, name }: { uri: string; name: string }, token: CancellationToken) => {
      const view = await viewOf(uri);
      return view ? verdicts.verify(view, name, token) : null;
    },
  );
}

function checkParameters(command: string, detail: unknown): void {
  if (!Object.values<string>(COMMANDS).includes(command))
    throw new ResponseError(ErrorCodes.InvalidParams, `There is no command '${command}'.`);
  const field = FIELD_OF_DETAIL[command];
  if (field && !(detail as Record<string, unknown> | null | undefined)?.[field])
    throw new ResponseError(ErrorCodes.InvalidParams, `'${command}' takes the arguments of a lens or a code action.`);
}

/** A language that learns from tables verifies against them, and has no properties. */
function applies(command: string, { formalism: { commands } }: View): boolean {
  return commands.includes(NEEDS[command]) && !(command === COMMANDS.verify && commands.includes('infer'));
}
