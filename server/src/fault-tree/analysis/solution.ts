import { flatten, type FlatDiagram } from '../../bdd/flat.js';
import type { Zdd } from '../../bdd/zdd.js';
import type { Budget } from '../../core/budget.js';
import type { Logic } from './circuit.js';
import { moduleDiagrams, type ModuleDiagram, type Unit } from './module-diagrams.js';
import { simplify } from './simplify.js';

/** A function, or a family of sets, of some parts. */
export interface Layer {
  readonly unit: Unit;
  /** By variable. The diagram need not read them all. */
  readonly parts: readonly Unit[];
  readonly diagram: FlatDiagram;
}

/** Layers over disjoint events, each after those that it reads. The last is the top, and reads all the others. */
export interface Layers<L extends Layer = Layer> {
  /** Units below this are events. */
  readonly firstModule: Unit;
  readonly layers: readonly L[];
}

/** The function of the top event, as BDDs. */
export type Solution = Layers<Layer & ModuleDiagram>;

/** The minimal cut sets, as ZDDs. */
export type CutSets = Layers<Layer & { readonly family: Zdd }>;

/** `elementCount` lies above every event of the logic. */
export function solve(logic: Logic, elementCount: number, budget: Budget): Solution {
  const modules = moduleDiagrams(simplify(logic, budget), elementCount, budget);
  return keepRead(elementCount, modules, module => ({ ...module, diagram: flatten([module.bdd]) }));
}

export function cutSetsOf({ firstModule, layers }: Solution, budget: Budget): CutSets {
  return layers[0].bdd.manager.within(budget, () =>
    keepRead(firstModule, layers, ({ unit, parts, bdd, isMonotone }) => {
      const family = bdd.minimalSolutions(isMonotone).keep();
      return { unit, parts, family, diagram: flatten([family]) };
    }),
  );
}

function keepRead<M extends { unit: Unit }, L extends Layer>(
  firstModule: Unit,
  modules: readonly M[],
  layerOf: (module: M) => L,
): Layers<L> {
  const isRead = new Set([modules.at(-1)!.unit]);
  const layers: L[] = [];
  for (const module of modules.toReversed()) {
    if (!isRead.has(module.unit)) continue;
    layers.push(layerOf(module));
    for (const part of partsRead(layers.at(-1)!)) isRead.add(part);
  }
  return { firstModule, layers: layers.reverse() };
}

export function variablesRead({ variables }: FlatDiagram): number[] {
  const read = new Set<number>();
  for (let node = 1; node < variables.length; node++) read.add(variables[node]);
  return [...read].sort((a, b) => a - b);
}

function partsRead({ parts, diagram }: Layer): Unit[] {
  return variablesRead(diagram).map(variable => parts[variable]);
}

/** The events that the function depends on, or that are in some cut set. */
export function eventsOf({ firstModule, layers }: Layers): number[] {
  return layers
    .flatMap(partsRead)
    .filter(part => part < firstModule)
    .sort((a, b) => a - b);
}

export function unitCountOf({ layers }: Layers): number {
  return layers.at(-1)!.unit + 1;
}

/** Proved on BDDs. Both literals belong to the circuit, to which a gate is added. */
export function areEquivalent({ circuit, root }: Logic, other: number, elementCount: number, budget: Budget): boolean {
  return solve({ circuit, root: circuit.xor([root, other]) }, elementCount, budget).layers.at(-1)!.bdd.isFalse;
}

export function isMonotoneFunction({ layers }: Solution, budget: Budget): boolean {
  return layers[0].bdd.manager.within(budget, () =>
    layers.every(({ bdd, isMonotone }) => isMonotone || bdd.minimalSolutions().upwardClosure().equals(bdd)),
  );
}
