// Which documents can be drawn.
import { Uri, workspace, type TextDocument } from 'vscode';
import manifest from '../../package.json' with { type: 'json' };
import { modelSchemes } from '../schemes.js';

const { languages } = manifest.contributes;
const OPEN_PSA_EXTENSIONS = ['.xml', '.opsa'];

export const MODEL_FILES = `**/*{${[...languages.flatMap(own => own.extensions), ...OPEN_PSA_EXTENSIONS].join()}}`;

/** The language client sends the text of these to the server by itself. */
export const isSynchronised = ({ languageId }: TextDocument): boolean => languages.some(({ id }) => id === languageId);

export const mayBeModel = (document: TextDocument): boolean =>
  modelSchemes().includes(document.uri.scheme) &&
  (isSynchronised(document) || OPEN_PSA_EXTENSIONS.some(own => document.uri.path.toLowerCase().endsWith(own)));

/** Most XML is no fault tree, and must not take the panel away from one. */
export const isModel = (document: TextDocument): boolean =>
  mayBeModel(document) && (isSynchronised(document) || document.getText().includes('<opsa-mef'));

/** Opening an untitled document that was closed would create a new one. */
export async function documentAt(uri: string): Promise<TextDocument | undefined> {
  const open = workspace.textDocuments.find(own => own.uri.toString() === uri);
  if (open || uri.startsWith('untitled:')) return open;
  return workspace.openTextDocument(Uri.parse(uri)).then(undefined, () => undefined);
}
