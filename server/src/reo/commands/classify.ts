import { diagnostic } from '../../core/diagnostic.js';
import { UsageError } from '../../core/formalism.js';
import { closestName, didYouMean, listed } from '../../core/wording.js';
import { classifyFunction } from '../../functions/classification.js';
import { describeClassification } from '../../functions/report.js';
import { ModelError } from '../analysis/model-error.js';
import type { BuiltModel } from '../analysis/built-model.js';
import { encodeFunction } from '../analysis/symbolic/function-encoding.js';
import type { FunctionDefinition, Program } from '../model.js';
import type { CommandRun } from './command-run.js';

export function classify(run: CommandRun): void {
  run.sections.set('function', { fields: { function: null }, summary: [] });
  const { model } = run.open();
  if (!model || run.hasErrors) return;
  const declaration = functionNamed(model.program, run.options.main);
  const main = declaration.name.text;
  run.sections.set('function', { fields: { main, function: null }, summary: [['function', main]] });
  try {
    classifyDeclaration(run, model, declaration);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    run.add(model.errorDiagnostics(error));
    run.status = 'unanswered';
  }
}

function classifyDeclaration(run: CommandRun, model: BuiltModel, declaration: FunctionDefinition): void {
  const { text, span } = declaration.name;
  const subject = encodeFunction(model.globals, declaration);
  if (typeof subject === 'string') {
    run.add([diagnostic('reduce/note', span, `'${text}' cannot be classified, because ${subject}.`)]);
    run.status = 'unanswered';
    return;
  }
  const found = classifyFunction(subject);
  const { fields, summary, details } = describeClassification(
    found,
    'input',
    (result, counts) => `${result} when ${counts} are ${subject.inputText(1)}`,
  );
  run.sections.set('function', { fields: { main: text, function: fields }, summary: [['function', text], ...summary] });
  run.result.details = details;
  if (found.kind === 'neither') run.status = 'faulty';
}

/** With no name, the model's only function. */
function functionNamed({ declarations }: Program, name: string | undefined): FunctionDefinition {
  const all = [...declarations.values()].filter(own => own.kind === 'function');
  const own = all.filter(({ isLibrary }) => !isLibrary);
  const found =
    name === undefined ? own.length === 1 && own[0] : [...own, ...all].find(each => each.name.text === name);
  if (found) return found;
  const names = own.map(each => each.name.text);
  const known = names.length > 0 ? `The model has ${listed(names, 10)}.` : 'The model has none.';
  throw new UsageError(
    name === undefined
      ? `classify needs a FUNCTION, named with --main. ${known}`
      : `--main ${name}: that is no FUNCTION. ${known}${didYouMean(closestName(name, names))}`,
  );
}
