// Names and source spans of the parts of a circuit.
import { groupBy, unique } from '../../core/collections.js';
import type { Span } from '../../core/text.js';
import { listed, namesInBrief } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { endsOfNode, type Layout } from '../analysis/circuit/layout.js';
import type { NetNode, Placement } from '../analysis/circuit/netlist.js';
import { textOfValue, type Prototype } from '../analysis/values/value.js';
import { pathTo } from './circuit-regions.js';

const INDEX = /(\[-?\d+\])/;

/** `rack[*].slot[2]`: one name for several, with a star for each index in which they differ. */
export function commonName(names: readonly string[]): string {
  const families = groupBy(unique(names), name =>
    name
      .split(INDEX)
      .filter((_, at) => at % 2 === 0)
      .join('[]'),
  );
  const starred = [...families.values()].map(family => {
    const [first, ...others] = family.map(name => name.split(INDEX));
    return first.map((piece, at) => (others.every(other => other[at] === piece) ? piece : '[*]')).join('');
  });
  return listed(starred, 2);
}

/** `Client<*>`: one type for several, with a star for each argument in which they differ. */
export function commonTypes(prototypes: readonly Prototype[]): string[] {
  return [...groupBy(prototypes, ({ declaration }) => declaration).values()].map(([first, ...others]) => {
    const given = first.arguments
      .map(textOfValue)
      .map((text, at) => (others.every(other => textOfValue(other.arguments[at]) === text) ? text : '*'));
    return given.includes('*') ? `${first.declaration.name.text}<${given.join(', ')}>` : textOfValue(first);
  });
}

export function inBrief(names: readonly string[], most: number = 4): string {
  const brief = namesInBrief(names);
  return listed(brief.length > most ? names : brief, most);
}

/** The name of a part, without those of the outermost circuits around it. */
export function nameWithin(placement: Placement | undefined, depth: number): string[] {
  return pathTo(placement)
    .slice(depth)
    .map(({ part }) => part.name);
}

/** Where the user's text makes a part, or the circuit of a library that it is in. */
export function spansOfPart(placement: Placement | undefined, subject: Subject): Span[] {
  const own = pathTo(placement).findLast(({ parent }) => !isInLibrary(parent, subject));
  return [own?.part.statement.span ?? subject.declaration.name.span];
}

export function spansOfNode({ own, home }: NetNode, subject: Subject): Span[] {
  if (!own || isInLibrary(home, subject)) return spansOfPart(home, subject);
  const { parts } = (home?.part.definition ?? subject.definition) as Layout;
  const spans = [...own.origins, ...own.joins].map(({ span }) => span);
  const [end] = endsOfNode(own);
  return spans.length > 0 ? spans : end ? [parts[end.part].statement.span] : spansOfPart(home, subject);
}

function isInLibrary(circuit: Placement | undefined, subject: Subject): boolean {
  const { prototype } = circuit?.part ?? subject.definition;
  return prototype?.declaration.isLibrary ?? false;
}
