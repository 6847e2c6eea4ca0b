// Asks the user what the server's commands on failure data need to know.
import { commands, Uri, window, workspace } from 'vscode';
import type { ExecuteCommandSignature } from 'vscode-languageclient';
import { modelSchemes } from './schemes.js';

interface Choices {
  readonly dataUri?: string;
  readonly canAsk?: boolean;
}

interface Question {
  readonly asks: 'dataUri' | keyof typeof TITLES | 'resolvesByWeight';
  readonly problem: string;
}

const INFER = 'symlens.infer';
const CHECK = 'symlens.checkData';
const TITLES = {
  systemColumn: 'Which column says whether the system failed?',
  countColumn: 'Which column counts the rows?',
  sheet: 'Which sheet holds the data?',
};
const EXTENSIONS = ['csv', 'tsv', 'txt', 'gz', 'xlsx'];

/** The Explorer passes the file that was clicked. The palette passes nothing, which means the open table. */
export async function inferTree(clicked?: Uri): Promise<unknown> {
  const table = clicked ?? activeTable() ?? (await chooseTable('Infer a Fault Tree'));
  return table && commands.executeCommand(INFER, table.toString());
}

/** Runs a command again with each answer, until it has no question left or the user gives up. */
export async function executeWithQuestions(
  command: string,
  args: unknown[],
  next: ExecuteCommandSignature,
): Promise<unknown> {
  if (command !== INFER && command !== CHECK) return next(command, args);
  const [uri, given] = args as [string, Choices?];
  let choices: Choices = { ...given, canAsk: true };
  while (await isSaved(command === INFER ? uri : choices.dataUri)) {
    const result = (await next(command, [uri, choices])) as Question | object | null;
    if (!result || !('asks' in result)) return result;
    const answer = await answerTo(result);
    if (!answer) break;
    choices = { ...choices, [result.asks]: answer };
  }
  return null;
}

async function answerTo({ asks, problem }: Question): Promise<string | boolean | undefined> {
  if (asks === 'dataUri') return (await chooseTable(problem))?.toString();
  if (asks === 'resolvesByWeight') return (await window.showErrorMessage(problem, 'Resolve by weight')) !== undefined;
  return window.showInputBox({ title: TITLES[asks], prompt: problem, ignoreFocusOut: true });
}

/** The server reads a table from the disk, and would not see what has only been typed. */
async function isSaved(uri: string | undefined): Promise<boolean> {
  const document = workspace.textDocuments.find(own => own.isDirty && own.uri.toString() === uri);
  if (!document) return true;
  const message = `${workspace.asRelativePath(document.uri)} has changes that are not saved.`;
  return (await window.showWarningMessage(message, 'Save and continue')) !== undefined && document.save();
}

/** A workbook or a large table has a tab, but no text editor. */
function activeTable(): Uri | undefined {
  const { uri } = (window.tabGroups.activeTabGroup.activeTab?.input ?? {}) as { uri?: unknown };
  const isTable = uri instanceof Uri && EXTENSIONS.some(own => uri.path.toLowerCase().endsWith(`.${own}`));
  return isTable && uri.scheme !== 'untitled' && modelSchemes().includes(uri.scheme) ? uri : undefined;
}

async function chooseTable(title: string): Promise<Uri | undefined> {
  return (await window.showOpenDialog({ title, filters: { 'Failure data': EXTENSIONS } }))?.[0];
}
