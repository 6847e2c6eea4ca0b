// What every form of reduced model has: its declarations and its main circuit.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Snapshot } from '../../../core/text.js';
import { DIRECTIONS } from '../../model.js';
import { portList } from '../../port-lists.js';
import type { Netlist } from '../circuit/netlist.js';
import type { Attachment } from '../states/assembly.js';
import type { Globals } from '../values/globals.js';
import { BOOL, typeText, type Type } from '../values/types.js';
import type { Claim } from '../verification/formula.js';
import type { CarriedDeclarations } from './carried-declarations.js';
import type { Carried } from './carried-properties.js';
import { exportedName, Identifiers } from './writing.js';

export interface Reduction {
  readonly text: string;
  readonly notes: readonly string[];
  /** The claim is about `original`. */
  readonly carry: (claim: Claim, original: Netlist, budget: Budget) => Carried;
}

export interface ReductionOptions {
  readonly globals: Globals;
  readonly snapshot: Snapshot;
  /** The first line, which says where the model came from. */
  readonly heading: string;
  /** Whether to keep to the dialect of the thesis. */
  readonly isPlain: boolean;
  readonly usesSymmetry: boolean;
}

/** An instance of the main circuit. */
export interface Creation {
  /** The name that it gets, unless that is taken. */
  readonly label: string;
  readonly prototype: string;
  readonly ports: readonly Attachment[];
}

export function declarationsOf(carried: CarriedDeclarations, dataType: Type, isPlain: boolean): string[] {
  if (isPlain) return typeText(dataType) === typeText(BOOL) ? [] : [`TYPE Data = ${typeText(dataType)};`];
  return [[...carried.libraries].map(library => `#include "${library}"`).join('\n'), ...carried.texts()];
}

export function modelText(sections: readonly string[]): string {
  return `${sections.filter(section => section !== '').join('\n\n')}\n`;
}

/** For the modules and the main circuit of a reduced model. */
export function identifiersFor({ globals, isPlain }: ReductionOptions): Identifiers {
  const declared = isPlain ? [] : [...globals.program.declarations.values()].map(({ name }) => name.text);
  return new Identifiers([...declared, ...literalsOf(globals.dataType())]);
}

export function mainCircuit(
  members: readonly Creation[],
  netlist: Netlist,
  identifiers: Identifiers,
  isPlain: boolean,
): { text: string; names: string[] } {
  const names = new Map(netlist.ends.map(({ node }, end) => [node, exportedName(netlist, end)]));
  const endCounts = new Map<number, number>();
  for (const { node } of members.flatMap(member => member.ports)) endCounts.set(node, (endCounts.get(node) ?? 0) + 1);
  const nameOf = (node: number): string =>
    !names.has(node) && endCounts.get(node) === 1
      ? 'NULL'
      : getOrAdd(names, node, () => identifiers.fresh(netlist.nodes[node].name()));
  const memberNames: string[] = [];
  const creations = members.flatMap(member => {
    const [source, sink] = DIRECTIONS.map(side =>
      member.ports.filter(port => port.direction === side).map(port => nameOf(port.node)),
    );
    const name = identifiers.fresh(member.label);
    memberNames.push(name);
    if (!isPlain)
      return [`  ${name} = new ${member.prototype}${member.ports.length > 0 ? portList({ source, sink }) : ''};`];
    const joins = DIRECTIONS.flatMap(side =>
      ({ source, sink })[side].flatMap((node, end) =>
        node === 'NULL' ? [] : [`  join(${node}, ${name}.${side}[${end}]);`],
      ),
    );
    return [`  ${name} = new ${member.prototype};`, ...joins];
  });
  const declarations = [...names].flatMap(([node, name]) =>
    netlist.nodes[node].kind === 'route'
      ? [`  ${name} = ROUTE_NODE;`]
      : endCounts.has(node) && !isPlain
        ? []
        : [`  ${name} = NODE;`],
  );
  return { text: ['CIRCUIT main {', ...declarations, ...creations, '}'].join('\n'), names: memberNames };
}

export function literalsOf(type: Type): string[] {
  if (type.kind === 'int') return [];
  if (type.kind === 'enum') return [...type.literals];
  return type.kind === 'array' ? literalsOf(type.element) : type.fields.flatMap(field => literalsOf(field.type));
}
