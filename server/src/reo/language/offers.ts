// What the user can ask for on a declaration.
import type { Offer } from '../../core/editing.js';
import { touches } from '../../core/text.js';
import { spanOf } from '../../syntax/trees.js';
import * as ast from './generated/ast.js';
import type { Reading } from './read.js';
import { isCheckedProperty, namedDeclarations } from './symbols.js';

const MOST_CONSTANTS = 4;

export function offersAt({ sources, names }: Reading, offset: number): Offer[] {
  const declarations = namedDeclarations(sources.main.root);
  const declaration = declarations.find(own => touches(spanOf(own), sources.main.uri, offset));
  if (!declaration) return [];
  const kindOf = ({ name }: (typeof declarations)[number]): string | undefined => names.scopes.declared.get(name)?.kind;
  const name = declaration.name.text;
  const constants = declarations
    .filter(own => kindOf(own) === 'constant')
    .map(own => own.name.text)
    .slice(0, MOST_CONSTANTS);
  if (kindOf(declaration) === 'function')
    return [{ title: 'Classify as a symmetric function', task: { command: 'classify', main: name } }];
  if (isCheckedProperty(declaration))
    return constants.map(forEvery => ({
      title: `Check for every ${forEvery}`,
      task: { command: 'verify', property: name, forEvery },
    }));
  if (ast.isModule(declaration))
    return [{ title: 'Find modules that are equal but for their names', task: { command: 'match', main: name } }];
  if (!ast.isCircuit(names.members.prototypeOf(names.symbolOf(declaration.name)))) return [];
  return constants.map(forEvery => ({
    title: `Find invariants for every ${forEvery}`,
    task: { command: 'invariants', main: name, forEvery },
  }));
}
