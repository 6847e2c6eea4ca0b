// The checks that need no evaluation, and so cover circuits and modules that nothing instantiates.
import { getOrAdd } from '../../core/collections.js';
import { diagnostic, type Diagnostic, type Fix } from '../../core/diagnostic.js';
import type { Files, Unreadable } from '../../core/files.js';
import { closestName, didYouMean } from '../../core/wording.js';
import { spanOf, textOf } from '../../syntax/trees.js';
import { argumentCountProblem, portCountProblem } from '../port-lists.js';
import * as ast from './generated/ast.js';
import { includableNames, includedUri, includeEdit, type Sources } from './includes.js';
import type { Names } from './names.js';
import { fileOf, parseFile } from './parse.js';
import { namedDeclarations, portNames, portsOf } from './symbols.js';

const MAX_NAMES_WITH_FIXES = 100;
const MAX_FILES_SEARCHED = 200;

export function validate(sources: Sources, names: Names, system: Files): Diagnostic[] {
  return [
    ...names.scopes.duplicates,
    ...unknownNames(sources, names, system),
    ...names.nodes.filter(ast.isPrototype).flatMap(prototype => checkArguments(prototype, names)),
    ...names.nodes.filter(ast.isCreation).flatMap(creation => checkPortCount(creation, names)),
  ];
}

function unknownNames(sources: Sources, names: Names, system: Files): Diagnostic[] {
  const providers = new Map<string, string[]>();
  const texts = new Map<string, string | Unreadable>();
  const readOnce: Files = { ...system, read: uri => getOrAdd(texts, uri, () => system.read(uri)) };
  return names.unknown.map((name, index) => {
    const span = spanOf(name);
    const isMember = ast.isSelector(name.$container);
    const problem = isMember
      ? `'${textOf(name.$container.$container).split(`.${name.text}`)[0]}' has no member '${name.text}'.`
      : `Unknown name '${name.text}'.`;
    if (index >= MAX_NAMES_WITH_FIXES) return diagnostic('name/unknown', span, problem);
    const suggestion = closestName(
      name.text,
      names.alternativesTo(name).map(symbol => symbol.name),
    );
    const includes = isMember ? [] : getOrAdd(providers, name.text, () => filesDeclaring(name.text, sources, readOnce));
    const fixes: Fix[] = includes.map(file => ({
      title: `Add #include "${file}"`,
      edits: [includeEdit(fileOf(name), file)],
    }));
    if (suggestion !== undefined)
      fixes.push({ title: `Change to '${suggestion}'`, edits: [{ span, text: suggestion }] });
    const advice =
      includes.length > 0 ? ` It is declared in "${includes[0]}", which is not included.` : didYouMean(suggestion);
    return diagnostic('name/unknown', span, problem + advice, { fixes });
  });
}

function filesDeclaring(name: string, sources: Sources, system: Files): string[] {
  const included = new Set(sources.files.map(file => file.uri));
  return includableNames(sources.main.uri, system)
    .slice(0, MAX_FILES_SEARCHED)
    .filter(candidate => {
      const uri = includedUri(candidate, sources.main.uri, system);
      const text = included.has(uri) ? undefined : system.read(uri);
      if (typeof text !== 'string' || !text.includes(name)) return false;
      const { root } = parseFile(uri, text);
      const declared = namedDeclarations(root).map(declaration => declaration.name.text);
      // Another whole model beside this one would bring a second main, or a cycle.
      const includesThis = root.declarations.some(
        other => ast.isInclude(other) && includedUri(other.path ?? '', uri, system) === sources.main.uri,
      );
      return declared.includes(name) && !declared.includes('main') && !includesThis;
    });
}

function checkArguments(prototype: ast.Prototype, names: Names): Diagnostic[] {
  const symbol = names.symbolOf(prototype.name);
  if (symbol && !['prototype', 'parameter', 'variable', 'constant'].includes(symbol.kind)) {
    return [diagnostic('type/mismatch', spanOf(prototype), `'${symbol.name}' is not a module or a circuit.`)];
  }
  const declaration = symbol?.node;
  // An alias may stand for a prototype that is given its arguments later.
  if (
    !(ast.isModule(declaration) || ast.isCircuit(declaration)) ||
    (ast.isAlias(prototype.$container) && prototype.arguments.length === 0)
  )
    return [];
  const problem = argumentCountProblem(
    declaration.name.text,
    declaration.parameters.map(({ name }) => name.text),
    prototype.arguments.length,
  );
  return problem ? [diagnostic('circuit/arguments', spanOf(prototype), problem)] : [];
}

function checkPortCount({ prototype, connections }: ast.Creation, names: Names): Diagnostic[] {
  const module = names.members.prototypeOf(names.symbolOf(prototype.name));
  if (!connections || !ast.isModule(module) || portsOf(module).some(port => port.length)) return [];
  const given = { source: connections.sources, sink: connections.sinks };
  const problem = portCountProblem(textOf(prototype), portNames(module), given, connections.divided);
  return problem ? [diagnostic('circuit/port-count', spanOf(connections), problem)] : [];
}
