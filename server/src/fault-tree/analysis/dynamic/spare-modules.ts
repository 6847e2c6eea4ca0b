// Which elements wait together as one spare, and what is wrong with that.
import { DisjointSets, getOrAdd, groupBy, range, unique } from '../../../core/collections.js';
import { hasOutput, type Element, type FaultTree, type Gate } from '../../model.js';

export const ALWAYS_ACTIVE = -1;

export type SpareFault =
  | { readonly kind: 'overlap'; readonly inputs: readonly number[] }
  | { readonly kind: 'shared-primary'; readonly primary: number; readonly gates: readonly number[] }
  | { readonly kind: 'failed-primary'; readonly primary: number; readonly event: number };

export interface SpareModules {
  /** By element, the input of a spare gate whose use activates it. */
  readonly homes: readonly number[];
  readonly faults: readonly SpareFault[];
  /** Spares that would wait, were they not connected to the top. */
  readonly activeSpares: readonly number[];
}

const isSpare = (element: Element): boolean => element.kind === 'gate' && element.type.operator === 'spare';

export function spareModulesOf({ elements, tops: [top] }: FaultTree): SpareModules {
  const all = range(elements.length);
  const connected = new DisjointSets(elements.length);
  /** A spare gate belongs to the modules of the gates above it, and does not join them. */
  const gatesAbove = new Map<number, number[]>();
  elements.forEach((own, gate) => {
    if (own.kind !== 'gate' || isSpare(own) || !hasOutput(own)) return;
    for (const input of own.inputs) {
      if (isSpare(elements[input])) getOrAdd(gatesAbove, input, () => []).push(gate);
      else connected.union(gate, input);
    }
  });
  const gates = all.filter(element => isSpare(elements[element]));
  const inputsOf = (gate: number): readonly number[] => (elements[gate] as Gate).inputs;
  const inputsByModule = groupBy(unique(gates.flatMap(inputsOf)), input => connected.find(input));
  const modulesOf = (element: number): number[] =>
    unique([element, ...(gatesAbove.get(element) ?? [])].map(own => connected.find(own)));
  const isWithTop = (element: number): boolean => modulesOf(element).includes(connected.find(top));
  const owners = all.map(element =>
    isWithTop(element) ? [] : modulesOf(element).flatMap(own => inputsByModule.get(own) ?? []),
  );
  const overlaps = new Map(owners.filter(({ length }) => length > 1).map(inputs => [inputs.toSorted().join(), inputs]));
  const primaries = groupBy(gates, gate => inputsOf(gate)[0]);
  const homes = owners.map(([home = ALWAYS_ACTIVE]) => home);
  const hasFailed = (own: Element): boolean =>
    own.kind === 'event' && own.law.kind === 'constant' && own.law.probability === 1;
  const mayWaitSlowly = (own: Element): boolean => own.kind !== 'event' || (own.dormancy ?? 1) !== 1;
  return {
    homes,
    faults: [
      ...[...overlaps.values()].map((inputs): SpareFault => ({ kind: 'overlap', inputs })),
      ...[...primaries].flatMap(([primary, own]): SpareFault[] =>
        own.length > 1 ? [{ kind: 'shared-primary', primary, gates: own }] : [],
      ),
      ...all
        .filter(event => hasFailed(elements[event]) && primaries.has(homes[event]))
        .map((event): SpareFault => ({ kind: 'failed-primary', primary: homes[event], event })),
    ],
    activeSpares: unique(gates.flatMap(gate => inputsOf(gate).slice(1))).filter(
      spare => isWithTop(spare) && mayWaitSlowly(elements[spare]),
    ),
  };
}
