import type { Budget } from '../../../core/budget.js';
import { getOrAdd, unique } from '../../../core/collections.js';
import type { Snapshot } from '../../../core/text.js';
import { DIRECTIONS } from '../../model.js';
import { portList } from '../../port-lists.js';
import { instanceName } from '../circuit/netlist.js';
import type { Member, PoolMember } from '../states/assembly.js';
import type { Symmetry } from '../symmetry/detect.js';
import type { Globals } from '../values/globals.js';
import type { Component } from '../module/component.js';
import { BOOL, typeText, type Type } from '../values/types.js';
import { textOfValue } from '../values/value.js';
import { plainModule } from './plain-module.js';
import { CarriedDeclarations } from './carried-declarations.js';
import { planReduction, type ReductionPlan } from './counter-form.js';
import { CounterModule } from './counter-module.js';
import type { ReducedReading } from './carried-properties.js';
import { keptPart, type ReducedPart } from './parts.js';
import { straightened } from './straighten.js';
import { exportedName, Identifiers } from './writing.js';

export interface Reduction {
  readonly text: string;
  readonly notes: readonly string[];
  readonly reading: ReducedReading;
}

export interface ReductionOptions {
  /** The first line, which says where the model came from. */
  readonly heading: string;
  /** Whether to keep to the dialect of the thesis. */
  readonly isPlain: boolean;
}

/** The plan, and the symmetry that it is made for, whose glue may differ from that of `found`. */
export function planFor(found: Symmetry, budget: Budget): { plan: ReductionPlan; symmetry: Symmetry } {
  const symmetry = (found.behavioural.size > 0 && straightened(found, budget)) || found;
  return { plan: planReduction(symmetry), symmetry };
}

/** A self-contained model whose `main` is the circuit with a counter module in the place of each pool. */
export function writeReduction(
  plan: ReductionPlan,
  symmetry: Symmetry,
  globals: Globals,
  snapshot: Snapshot,
  { heading, isPlain }: ReductionOptions,
  budget: Budget,
): Reduction {
  const { netlist } = symmetry;
  const dataType = globals.dataType();
  const declaredNames = isPlain
    ? []
    : [...globals.program.declarations.values()].map(declaration => declaration.name.text);
  const globalNames = literalsOf(dataType);
  const identifiers = new Identifiers([...declaredNames, ...globalNames]);
  const carried = new CarriedDeclarations(globals, snapshot);
  const modules: string[] = [];
  const notes: string[] = [];
  const counterModules = new Map<Member, CounterModule>();
  const writtenOut = new Map<Component, string>();

  const prototypeOf = (member: Member): string => {
    if (member.kind === 'pool') {
      const module = new CounterModule(member, { symmetry, dataType, globalNames, isPlain, budget });
      const { text, prototype } = module.write(identifiers.fresh(`${poolLabel(member, symmetry)}_counters`));
      modules.push(text);
      counterModules.set(member, module);
      notes.push(...module.notes);
      return prototype;
    }
    const { component } = netlist.instances[member.instance];
    if (component.prototype && !isPlain) return carried.use(component.prototype);
    return getOrAdd(writtenOut, component, () => {
      const name = identifiers.fresh(component.prototype ? textOfValue(component.prototype) : 'Glue');
      modules.push(plainModule(name, component, dataType, globalNames, budget));
      return name;
    });
  };
  const circuit = mainCircuit(plan.members, plan.members.map(prototypeOf), symmetry, identifiers, isPlain);
  const parts = plan.members.map((member, at): ReducedPart =>
    member.kind === 'pool'
      ? counterModules.get(member)!.part(circuit.names[at])
      : keptPart(circuit.names[at], member.instance, netlist),
  );
  const plainTypes = typeText(dataType) === typeText(BOOL) ? [] : [`TYPE Data = ${typeText(dataType)};`];
  const declarations = isPlain
    ? plainTypes
    : [[...carried.libraries].map(library => `#include "${library}"`).join('\n'), ...carried.texts()];
  return {
    text: `${[heading, ...declarations, ...modules, circuit.text].filter(section => section !== '').join('\n\n')}\n`,
    notes: unique(notes),
    reading: { netlist, dataType, parts },
  };
}

function mainCircuit(
  members: readonly Member[],
  prototypes: readonly string[],
  symmetry: Symmetry,
  identifiers: Identifiers,
  isPlain: boolean,
): { text: string; names: string[] } {
  const { netlist } = symmetry;
  const names = new Map(netlist.ends.map(({ node }, end) => [node, exportedName(netlist, end)]));
  const endCounts = new Map<number, number>();
  for (const { node } of members.flatMap(member => member.ports)) endCounts.set(node, (endCounts.get(node) ?? 0) + 1);
  const nameOf = (node: number): string =>
    !names.has(node) && endCounts.get(node) === 1
      ? 'NULL'
      : getOrAdd(names, node, () => identifiers.fresh(netlist.nodes[node].name()));
  const memberNames: string[] = [];
  const creations = members.flatMap((member, at) => {
    const [source, sink] = DIRECTIONS.map(side =>
      member.ports.filter(port => port.direction === side).map(port => nameOf(port.node)),
    );
    const name = identifiers.fresh(
      member.kind === 'pool' ? poolLabel(member, symmetry) : instanceName(netlist.instances[member.instance]),
    );
    memberNames.push(name);
    if (!isPlain)
      return [`  ${name} = new ${prototypes[at]}${member.ports.length > 0 ? portList({ source, sink }) : ''};`];
    const joins = DIRECTIONS.flatMap(side =>
      ({ source, sink })[side].flatMap((node, end) =>
        node === 'NULL' ? [] : [`  join(${node}, ${name}.${side}[${end}]);`],
      ),
    );
    return [`  ${name} = new ${prototypes[at]};`, ...joins];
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

/** The variable that holds the outermost part with states that lies wholly in one copy. */
function poolLabel({ copies }: PoolMember, { netlist, isStateful }: Symmetry): string {
  const [first] = copies;
  let { placement } = netlist.instances[first.find(isStateful) ?? first[0]];
  while (placement?.parent && placement.parent.instanceCount <= first.length && copies.length > 1)
    placement = placement.parent;
  return placement?.part.variable ?? placement?.part.prototype.declaration.name.text ?? 'link';
}

function literalsOf(type: Type): string[] {
  if (type.kind === 'int') return [];
  if (type.kind === 'enum') return [...type.literals];
  return type.kind === 'array' ? literalsOf(type.element) : type.fields.flatMap(field => literalsOf(field.type));
}
