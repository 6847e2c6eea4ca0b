// The files that a command line names, as the models that a command runs on.
import type { Files } from '../core/files.js';
import { UsageError, type Command, type Formalism, type Source } from '../core/formalism.js';
import { listed } from '../core/wording.js';
import { formalismOfFile, FORMALISMS, notATable } from '../formalisms.js';
import { uriOfPath } from '../node/disk.js';
import { foreignFlag, type OwnOptions } from './options.js';

interface Model {
  readonly formalism: Formalism;
  readonly source: Source;
  readonly companions: Source[];
}

/** Each file is a model, except that files with a joint extension make one together, unless they are to be compared. */
export function openAll(paths: readonly string[], command: Command, options: OwnOptions, files: Files): Model[] {
  const models: Model[] = [];
  const joint = new Map<Formalism, Model>();
  for (const path of paths) {
    const model = command === 'infer' ? openTable(path, files) : open(path, command, files);
    const { formalism } = model;
    const foreign = formalism.commands.includes(command) ? foreignFlag(options, formalism) : command;
    if (foreign) throw new UsageError(`'${foreign}' does not apply to ${path}.`);
    const isJoint = command !== 'equiv' && formalismOfFile(path, 'jointExtensions') !== undefined;
    if (isJoint && joint.has(formalism)) joint.get(formalism)!.companions.push(model.source);
    else models.push(model);
    if (isJoint && !joint.has(formalism)) joint.set(formalism, model);
  }
  if (command !== 'check' && models.length !== (command === 'equiv' ? 2 : 1))
    throw new UsageError(`'${command}' takes one model, and only Open-PSA files make one together.`);
  if (command === 'equiv' && models[0].formalism !== models[1].formalism)
    throw new UsageError(
      `${listed(paths)} are different kinds of model. 'equiv' takes two circuits or two fault trees.`,
    );
  if (options.data !== undefined) openTable(options.data, files);
  return models;
}

function open(path: string, command: Command, files: Files): Model {
  if (formalismOfFile(path, 'dataExtensions'))
    throw new UsageError(
      `${path} is read as a table, not a model. Give it to 'symlens infer', or to 'symlens verify TREE --data'.`,
    );
  const uri = uriOfPath(path);
  const text = files.read(uri);
  if (typeof text !== 'string') throw new UsageError(`${path} ${text.reason}.`);
  const importer = formalismOfFile(path, 'importedExtensions');
  if (importer && command !== 'convert')
    throw new UsageError(`${path} must be imported first, with 'symlens convert'.`);
  const formalism = importer ?? formalismOfFile(path) ?? formalismOfFile(path, 'jointExtensions');
  const known = FORMALISMS.flatMap(({ extensions, jointExtensions }) => [...extensions, ...jointExtensions]);
  if (!formalism) throw new UsageError(`${path} is of no kind that Symlens reads: ${listed(known)}.`);
  return { formalism, source: { uri, text, files }, companions: [] };
}

/** A table has no text: the command streams it. */
function openTable(path: string, files: Files): Model {
  const uri = uriOfPath(path);
  const formalism = formalismOfFile(path, 'dataExtensions');
  const hint = formalismOfFile(path) ? " For a model, try 'symlens analyze'." : '';
  if (!formalism) throw new UsageError(notATable(path) + hint);
  const bytes = files.stream!(uri);
  if ('reason' in bytes) throw new UsageError(`${path} ${bytes.reason}.`);
  return { formalism, source: { uri, text: '', files }, companions: [] };
}
