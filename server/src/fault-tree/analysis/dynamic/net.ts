// A dynamic tree in few kinds of parts. The first parts are the tree's elements, in their order.
import { closureOf, range } from '../../../core/collections.js';
import type { Element, FaultTree, Law } from '../../model.js';
import { ALWAYS_ACTIVE } from './spare-modules.js';

export interface Part {
  /** A stock is a run of equal spares. A dependency has a trigger and one dependent. `none` does nothing. */
  readonly kind:
    'event' | 'stock' | 'vote' | 'not' | 'xor' | 'pand' | 'por' | 'spare' | 'dependency' | 'seq' | 'mutex' | 'none';
  readonly inputs: readonly number[];
  /** The threshold of a vote, the size of a stock, or the probability of a dependency. */
  readonly value: number;
  readonly law: Law;
  readonly dormancy: number;
  /** The part whose use by a spare gate activates this one. */
  readonly home: number;
  /** The one that it was made from. */
  readonly element: number;
}

export type Net = Part[];

export const constantLaw = (probability: number): Law => ({ kind: 'constant', probability });

export function newPart(kind: Part['kind'], element: number, more: Partial<Part> = {}): Part {
  return { kind, element, inputs: [], value: 0, law: constantLaw(0), dormancy: 1, home: ALWAYS_ACTIVE, ...more };
}

export const isRestriction = ({ kind }: Part): boolean => kind === 'seq' || kind === 'mutex';
export const isOrdered = ({ kind }: Part): boolean => kind === 'pand' || kind === 'por' || kind === 'spare';
export const isNegating = ({ kind }: Part): boolean => kind === 'not' || kind === 'xor';

export const isMarkovian = ({ kind }: Law): boolean => kind === 'constant' || kind === 'erlang';

export function netOf({ elements }: FaultTree, homes: readonly number[]): Net {
  const net = elements.map((own, at) => partOf(own, at, homes[at]));
  elements.forEach((own, at) => {
    if (own.kind !== 'gate' || own.type.operator !== 'dependency') return;
    const [trigger, ...dependents] = own.inputs;
    const depend = (from: number, to: number, value: number): number =>
      net.push(newPart('dependency', at, { inputs: [from, to], value }));
    const { probability = NaN } = own.type;
    if (probability === 0) return;
    if (probability === 1 || dependents.length === 1)
      return dependents.forEach(dependent => depend(trigger, dependent, probability));
    // One coin decides for all the dependents.
    const coin = net.push(newPart('event', at)) - 1;
    depend(trigger, coin, probability);
    for (const dependent of dependents) depend(coin, dependent, 1);
  });
  return net;
}

function partOf(own: Element, at: number, home: number): Part {
  if (own.kind === 'house') return newPart('event', at, { law: constantLaw(Number(own.isTrue)) });
  if (own.kind === 'event') {
    const { law, dormancy = 1 } = own;
    if (law.kind === 'erlang' && law.rate === 0) return newPart('event', at);
    const waits = home !== ALWAYS_ACTIVE && dormancy !== 1 && law.kind !== 'constant';
    return newPart('event', at, waits ? { law, dormancy, home } : { law });
  }
  const { type, inputs } = own;
  switch (type.operator) {
    case 'and':
    case 'or':
      return newPart('vote', at, { inputs, value: type.operator === 'or' ? 1 : inputs.length });
    case 'vote':
      return newPart('vote', at, { inputs, value: type.least });
    case 'spare':
      return newPart('spare', at, { inputs, home });
    case 'dependency':
    case 'other':
      return newPart('none', at);
    default:
      return newPart(type.operator, at, { inputs });
  }
}

/** The edges of a net, against their direction. */
export class Uses {
  /** Gates and restrictions. */
  readonly parents: readonly number[][];
  /** By dependent, and by trigger. */
  readonly dependenciesOn: readonly number[][];
  readonly dependenciesFrom: readonly number[][];
  /** All that lie above the part, at any height. */
  readonly restrictions: readonly number[][];

  constructor(private readonly net: readonly Part[]) {
    const lists = (): number[][] => net.map(() => []);
    [this.parents, this.dependenciesOn, this.dependenciesFrom, this.restrictions] = range(4).map(lists);
    net.forEach((part, at) => {
      if (part.kind !== 'dependency') for (const input of part.inputs) this.parents[input].push(at);
      else [this.dependenciesFrom, this.dependenciesOn].forEach((own, side) => own[part.inputs[side]].push(at));
      if (isRestriction(part))
        for (const below of closureOf(part.inputs, own => net[own].inputs)) this.restrictions[below].push(at);
    });
  }

  spareGatesOf(part: number): number[] {
    return this.parents[part].filter(parent => this.net[parent].kind === 'spare');
  }

  /** What the part's failure can change directly. */
  effectsOf(part: number): number[] {
    return [...this.parents[part], ...this.dependenciesFrom[part].map(own => this.net[own].inputs[1])];
  }

  /** The part, and all that can change when it fails. */
  influencesOn(root: number): Set<number> {
    const { net } = this;
    return closureOf([root], part => {
      const { inputs, home, kind } = net[part];
      const claimed = [...(kind === 'spare' ? inputs : []), ...(home === ALWAYS_ACTIVE ? [] : [home])];
      return [
        ...inputs,
        ...this.dependenciesOn[part],
        ...this.restrictions[part],
        ...claimed.flatMap(own => this.spareGatesOf(own)),
      ];
    });
  }
}
