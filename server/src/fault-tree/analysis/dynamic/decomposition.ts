// Cuts a dynamic tree into independent modules that need a Markov model, and a static remainder above them.
import type { Budget } from '../../../core/budget.js';
import { closureOf, DisjointSets, groupBy, range, unique } from '../../../core/collections.js';
import { dependencyOrder } from '../../dependency-order.js';
import type { FaultTree } from '../../model.js';
import { Dates } from '../modules.js';
import { isNegating, isOrdered, isRestriction, netOf, newPart, Uses, type Net } from './net.js';
import { countEqualSpares, turnDependenciesIntoGates } from './simplification.js';
import { ALWAYS_ACTIVE, spareModulesOf, type SpareFault } from './spare-modules.js';

export interface Decomposition {
  readonly net: Net;
  readonly uses: Uses;
  readonly target: number;
  /** The parts of the remainder, each after its inputs. The roots of the modules are among its leaves. */
  readonly remainder: readonly number[];
  /** By root, its parts. */
  readonly modules: ReadonlyMap<number, readonly number[]>;
  /** The elements that are connected to the target. */
  readonly members: readonly number[];
  readonly faults: readonly SpareFault[];
  /** Gates that can recover, where the first failure has a lasting effect. */
  readonly misplacedNegations: readonly number[];
}

export function decompose(tree: FaultTree, target: number, useSymmetry: boolean, budget: Budget): Decomposition {
  const { homes, faults } = spareModulesOf(tree);
  const net = netOf(tree, homes);
  const triggers = net.flatMap(({ kind, inputs }) => (kind === 'dependency' ? inputs[0] : []));
  const belowTriggers = [...closureOf(triggers, part => net[part].inputs)].filter(part => isNegating(net[part]));
  turnDependenciesIntoGates(net, budget);
  if (useSymmetry && faults.length === 0) countEqualSpares(net, target);
  const roots = markovRoots(net, target, budget);
  const remainder = dependencyOrder(net.length, [target], part => (roots.has(part) ? [] : net[part].inputs));
  const uses = new Uses(net);
  const modules = new Map(remainder.filter(part => roots.has(part)).map(root => [root, [...uses.influencesOn(root)]]));
  const inModules = [...modules.values()].flat().filter(part => isNegating(net[part]));
  const misplacedNegations = unique([...belowTriggers, ...inModules.map(part => net[part].element)]);
  return { net, uses, target, remainder, modules, members: connectedTo(tree, target), faults, misplacedNegations };
}

function connectedTo({ elements }: FaultTree, target: number): number[] {
  const sets = new DisjointSets(elements.length);
  elements.forEach((own, gate) => own.kind === 'gate' && own.inputs.forEach(input => sets.union(gate, input)));
  return range(elements.length).filter(element => sets.find(element) === sets.find(target));
}

/** By part that takes part in something dynamic, a number that it shares with all that are tied to it. */
function knotsOf(net: Net, target: number): Map<number, number> {
  const uses = new Uses(net);
  const tiesOf = (part: number): number[] => {
    const { inputs, home } = net[part];
    return home === ALWAYS_ACTIVE ? [...inputs] : [...inputs, ...uses.spareGatesOf(home)];
  };
  const dynamic = [...uses.influencesOn(target)].filter(part => {
    const own = net[part];
    return isOrdered(own) || isRestriction(own) || own.kind === 'dependency' || own.home !== ALWAYS_ACTIVE;
  });
  const tied = closureOf(dynamic, tiesOf);
  const sets = new DisjointSets(net.length);
  for (const part of tied) for (const other of tiesOf(part)) sets.union(part, other);
  return new Map([...tied].map(part => [part, sets.find(part)]));
}

/** The lowest modules that hold a whole knot. Where that is only some inputs of an AND or an OR, they get a gate of their own. */
function markovRoots(net: Net, target: number, budget: Budget): Set<number> {
  const knots = knotsOf(net, target);
  // A knot counts as one event, numbered after the parts, below each of its parts.
  const firstKnot = net.length;
  const inputs = net.map((own, part) => (knots.has(part) ? [firstKnot + knots.get(part)!] : own.inputs));
  const inputsOf = (node: number): readonly number[] => inputs[node] ?? [];
  const dates = new Dates(2 * firstKnot, target, inputsOf);
  const modules = new Set(dates.order.filter(node => node < firstKnot && dates.isModule(node)));
  const roots = new Set<number>();
  for (const module of modules) {
    const inside = (node: number): readonly number[] => (node !== module && modules.has(node) ? [] : inputsOf(node));
    const region = [...closureOf([module], inside)];
    budget.tick(region.length);
    if (region.every(node => node < firstKnot)) continue;
    const { element, value } = net[module];
    const isLike = (node: number): boolean =>
      !knots.has(node) && net[node].kind === 'vote' && net[node].value === (value === 1 ? 1 : net[node].inputs.length);
    if (!isLike(module)) {
      roots.add(module);
      continue;
    }
    const flat = closureOf([module], node => inside(node).filter(input => isLike(input) && !modules.has(input)));
    const terms = unique([...flat].flatMap(inputsOf)).filter(node => !flat.has(node));
    const places = new Map(region.map((node, at) => [node, at]));
    const sets = new DisjointSets(region.length);
    for (const node of closureOf(terms, inside))
      for (const input of inside(node)) sets.union(places.get(node)!, places.get(input)!);
    const setOf = (node: number): number => sets.find(places.get(node)!);
    const knotted = new Set(region.filter(node => node >= firstKnot).map(setOf));
    const gateOver = (own: number[]): Net[number] =>
      newPart('vote', element, { inputs: own, value: value === 1 ? 1 : own.length });
    const groups = [...groupBy(terms, setOf)];
    if (groups.length === 1) roots.add(module);
    else
      net[module] = gateOver(
        groups.flatMap(([set, own]) => {
          if (!knotted.has(set)) return own;
          roots.add(net.length);
          return net.push(gateOver(own)) - 1;
        }),
      );
  }
  return roots;
}
