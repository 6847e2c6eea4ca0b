// Writes the quotient by any group as one module: a variable for the orbit, and a transition for each step.
import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { finished } from '../../../core/race.js';
import { counted, formatCount, listed } from '../../../core/wording.js';
import type { Move } from '../automaton.js';
import { instanceName } from '../circuit/netlist.js';
import { OrbitSpace } from '../explicit/orbit-space.js';
import { Reachability } from '../explicit/reachability.js';
import { visibleMovesIn } from '../explicit/visible-moves.js';
import { LIMITS } from '../limits.js';
import { stateText } from '../module/component.js';
import { stateOfCells, type ActingGroup } from '../rules/rule-circuit.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { CarriedDeclarations } from './carried-declarations.js';
import {
  declarationsOf,
  identifiersFor,
  literalsOf,
  mainCircuit,
  modelText,
  type Reduction,
  type ReductionOptions,
} from './model-text.js';
import { NotPlain } from './plain-module.js';
import { formulaOnOrbits } from './quotient-properties.js';
import { flowGuard, Identifiers, moduleText, portLines, portsNamed, transitionText } from './writing.js';

const MOST_INSTANCES_DESCRIBED = 16;

/** The group must keep the exported flow. It may move the start. */
export function writeQuotient(acting: ActingGroup, options: ReductionOptions, budget: Budget): Reduction {
  const { globals, snapshot, heading, isPlain } = options;
  const { netlist } = acting.circuit;
  const dataType = globals.dataType();
  const builder = new QuotientBuilder(netlist, 'exact', budget);
  const space = new OrbitSpace(acting, instance => builder.automatonOf(instance), budget.withWork(LIMITS.quotientWork));
  const initial = [...space.initialStates().keys()];
  const moves = movesOf(space);
  if (isPlain && initial.length > 1 && initial.length < moves.length)
    throw new NotPlain('The circuit has several initial states, which needs an init: condition.');

  const members = new Identifiers(literalsOf(dataType));
  const state = members.fresh('state');
  const ports = portsNamed(
    netlist.ends.map(({ name }) => members.fresh(name)),
    dataType,
  );
  const variables = [
    `  var: int(0,${moves.length - 1}) ${state}${initial.length === 1 ? ` := ${initial[0]}` : ''};`,
    ...(initial.length > 1 && !isPlain ? [`  init: ${state} < ${initial.length};`] : []),
  ];
  const sections = moves.map((own, from) => [
    `  // ${from}: ${describe(space, from)}`,
    ...own.map(({ flow, next }) =>
      transitionText('', [`${state} == ${from}`], flowGuard(flow, ports), next === from ? [] : [`${state} := ${next}`]),
    ),
  ]);
  const identifiers = identifiersFor(options);
  const prototype = identifiers.fresh('Quotient');
  const module = [
    `// The whole circuit in ${counted(moves.length, 'state')}. Each stands for those that differ only by the symmetry,`,
    '// and a comment shows one of them. The variables and propositions of the original are not kept.',
    moduleText(prototype, [portLines(netlist.ends, ports.names), variables, ...sections]),
  ].join('\n');
  const circuit = mainCircuit([{ label: 'quotient', prototype, ports: netlist.ends }], netlist, identifiers, isPlain);
  const declarations = declarationsOf(new CarriedDeclarations(globals, snapshot), dataType, isPlain);
  return {
    text: modelText([heading, ...declarations, module, circuit.text]),
    notes: [],
    carry: (claim, _, share) => formulaOnOrbits(claim, space, `${circuit.names[0]}.${state}`, dataType, share),
  };
}

/** By orbit, its steps as the exported nodes see them. The initial orbits come first. */
function movesOf(space: OrbitSpace): Move[][] {
  const visibleMovesOf = visibleMovesIn(space);
  const moves: Move[][] = [];
  let count = 0;
  const requireAtMost = (limit: number, size: number, what: string): void => {
    if (size > limit) throw new OutOfBudget(`that would pass the limit of ${formatCount(limit)} ${what}`);
  };
  // Steps taken at once reach no further states, and cost far more to list.
  finished(new Reachability(space).find(() => space.size > LIMITS.quotientStates, false));
  requireAtMost(LIMITS.quotientStates, space.size, 'states');
  while (moves.length < space.size) {
    moves.push(visibleMovesOf(moves.length));
    count += moves.at(-1)!.length;
    requireAtMost(LIMITS.quotientTransitions, count, 'transitions');
  }
  return moves;
}

function describe(space: OrbitSpace, state: number): string {
  const { netlist, modules } = space.circuit;
  const states = stateOfCells(space.circuit, space.read(state), space.automatonOf);
  const stateful = range(modules.length).filter(instance => modules[instance].cells.length > 0);
  const texts = stateful.map((instance, at) => {
    if (at > MOST_INSTANCES_DESCRIBED) return '';
    const values = space.automatonOf(instance).valuesOf(states[instance]);
    return `${instanceName(netlist.instances[instance])} (${stateText(netlist.instances[instance].component, values)})`;
  });
  return listed(texts, MOST_INSTANCES_DESCRIBED);
}
