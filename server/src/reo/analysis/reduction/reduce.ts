import type { Budget } from '../../../core/budget.js';
import { getOrAdd, unique } from '../../../core/collections.js';
import { instanceName } from '../circuit/netlist.js';
import type { Fold } from '../folding/fold.js';
import type { Member, PoolMember } from '../states/assembly.js';
import type { Symmetry } from '../symmetry/detect.js';
import type { Component } from '../module/component.js';
import { textOfValue } from '../values/value.js';
import { plainModule } from './plain-module.js';
import { CarriedDeclarations } from './carried-declarations.js';
import { planReduction, type ReductionPlan } from './counter-form.js';
import { CounterModule } from './counter-module.js';
import { carriedFormula } from './carried-properties.js';
import { coreModule } from './core-module.js';
import { keptPart, type ReducedPart } from './parts.js';
import { straightened } from './straighten.js';
import {
  declarationsOf,
  identifiersFor,
  literalsOf,
  mainCircuit,
  modelText,
  type Reduction,
  type ReductionOptions,
} from './model-text.js';

/** The plan, and the symmetry that it is made for, whose glue may differ from that of `found`. */
export function planFor(found: Symmetry, budget: Budget): { plan: ReductionPlan; symmetry: Symmetry } {
  const symmetry = (found.behavioural.size > 0 && straightened(found, budget)) || found;
  return { plan: planReduction(symmetry), symmetry };
}

/**
 * A self-contained model whose `main` is the circuit with a counter module in the place of each pool.
 * With a `fold`, the symmetry is that of its netlist.
 */
export function writeReduction(
  plan: ReductionPlan,
  symmetry: Symmetry,
  options: ReductionOptions,
  budget: Budget,
  fold?: Fold,
): Reduction {
  const { netlist } = symmetry;
  const { globals, snapshot, heading, isPlain } = options;
  const dataType = globals.dataType();
  const globalNames = literalsOf(dataType);
  const identifiers = identifiersFor(options);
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
    const hub = fold?.hubs.get(member.instance);
    const { prototype } = hub ? fold!.copies.circuit.netlist.instances[member.instance].component : component;
    return getOrAdd(writtenOut, component, () => {
      const name = identifiers.fresh(`${prototype ? textOfValue(prototype) : 'Glue'}${hub ? '_core' : ''}`);
      modules.push(
        hub && !isPlain
          ? coreModule(name, hub, dataType, globalNames)
          : plainModule(name, component, dataType, globalNames, budget),
      );
      return name;
    });
  };
  const creations = plan.members.map(member => ({
    label: member.kind === 'pool' ? poolLabel(member, symmetry) : instanceName(netlist.instances[member.instance]),
    prototype: prototypeOf(member),
    ports: member.ports,
  }));
  const circuit = mainCircuit(creations, netlist, identifiers, isPlain);
  const parts = plan.members.map((member, at): ReducedPart =>
    member.kind === 'pool'
      ? counterModules.get(member)!.part(circuit.names[at])
      : keptPart(circuit.names[at], member.instance, netlist),
  );
  return {
    text: modelText([heading, ...declarationsOf(carried, dataType, isPlain), ...modules, circuit.text]),
    notes: unique(notes),
    carry: (claim, original, share) => carriedFormula(claim, original, { netlist, dataType, parts }, share),
  };
}

/** The variable that holds the outermost part with states that lies wholly in one copy. */
function poolLabel({ copies }: PoolMember, { netlist, isStateful }: Symmetry): string {
  const [first] = copies;
  let { placement } = netlist.instances[first.find(isStateful) ?? first[0]];
  while (placement?.parent && placement.parent.instanceCount <= first.length && copies.length > 1)
    placement = placement.parent;
  return placement?.part.variable ?? placement?.part.prototype.declaration.name.text ?? 'link';
}
