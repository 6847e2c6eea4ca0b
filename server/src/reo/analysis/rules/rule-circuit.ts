import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import type { CellLayout } from '../../../groups/cell-layout.js';
import type { Group } from '../../../groups/group.js';
import type { Netlist } from '../circuit/netlist.js';
import type { ModuleAutomaton } from '../module/module-automaton.js';
import type { Symmetry } from '../symmetry/detect.js';
import type { Bounds } from '../values/types.js';
import { anonymousModules, type RuleModule } from './rule-module.js';

export type AutomatonOf = (instance: number) => ModuleAutomaton;

/** A circuit whose state is one vector of cells, and how a permutation of its points acts on that vector. */
export interface RuleCircuit {
  readonly netlist: Netlist;
  /** By instance. */
  readonly modules: readonly RuleModule[];
  readonly firstCells: readonly number[];
  readonly cells: readonly Bounds[];
  /** Its points are the instances, then the nodes, then any ids. */
  readonly layout: CellLayout;
  /** What the number of a datum at this node becomes when the points are moved. */
  renamedDatum(node: number, datum: number, images: Int32Array): number;
}

/** A group that has been proved to map the circuit's steps to steps. */
export interface ActingGroup {
  readonly circuit: RuleCircuit;
  readonly group: Group;
  /** As it acts on the instances with several states. */
  readonly order: bigint;
  /** Whether it maps the initial states to initial states. */
  readonly keepsStart: boolean;
  /** If not, it says nothing of hidden nodes and of instances with one state. */
  readonly mapsWiring: boolean;
}

export function firstCellsOf(modules: readonly RuleModule[]): number[] {
  let next = 0;
  return modules.map(({ cells }) => (next += cells.length) - cells.length);
}

/** A symmetry moves the state of an instance as it is. */
export function anonymousCircuit(netlist: Netlist, budget: Budget): RuleCircuit {
  const { instances, nodes } = netlist;
  const modules = anonymousModules(
    instances.map(({ component }) => component),
    budget,
  );
  const firstCells = firstCellsOf(modules);
  const addresses = modules.flatMap(({ cells }, instance) =>
    range(cells.length).map(base => ({ base, points: [instance], strides: [1] })),
  );
  return {
    netlist,
    modules,
    firstCells,
    cells: modules.flatMap(({ cells }) => cells),
    layout: { ranks: Int32Array.from([...firstCells, ...nodes.map(() => 0)]), addresses, values: [] },
    renamedDatum: (_, datum) => datum,
  };
}

/** A symmetry that was found in the wiring or in the glue. */
export function actingAnonymously({ netlist, group, order, behavioural }: Symmetry, budget: Budget): ActingGroup {
  return {
    circuit: anonymousCircuit(netlist, budget),
    group,
    order,
    keepsStart: true,
    mapsWiring: behavioural.size === 0,
  };
}

/** `state` has, for each instance, the number that its automaton gives its state. */
export function cellsOfState({ modules }: RuleCircuit, state: readonly number[], automatonOf: AutomatonOf): Int32Array {
  return Int32Array.from(modules.flatMap((module, instance) => module.cellsOf(automatonOf(instance), state[instance])));
}

export function stateOfCells(
  { modules, firstCells }: RuleCircuit,
  cells: Int32Array,
  automatonOf: AutomatonOf,
): number[] {
  return modules.map((module, instance) => {
    const first = firstCells[instance];
    return module.stateOf(automatonOf(instance), cells.subarray(first, first + module.cells.length));
  });
}
