// One module as a net of its own, whose states are vectors with one value for each part.
import { closureOf, DisjointSets, range } from '../../../core/collections.js';
import type { ColouredGraph } from '../../../groups/graph.js';
import { dependencyOrder } from '../../dependency-order.js';
import { graphOf, vocabularyOf } from '../symmetry/vertices.js';
import { isOrdered, isRestriction, Uses, type Net, type Part } from './net.js';
import { ALWAYS_ACTIVE } from './spare-modules.js';

export const FAILED = 1;
/** It can never fail. */
export const SAFE = 2;
/** A spare gate has claimed it. */
export const TAKEN = 4;
export const ACTIVE = 8;
/** It can no longer matter. */
export const FORGOTTEN = 16;
/** Above the flags is a count: phases passed, spares left, the input in use, or 1 for a priority that was missed. */
export const COUNT_SHIFT = 5;
export const ONE = 1 << COUNT_SHIFT;

export const COMMUTES = -1;

export interface Machine {
  /** Each after its inputs. */
  readonly parts: readonly Part[];
  readonly uses: Uses;
  readonly root: number;
  /** By home, the parts that it activates. */
  readonly wards: readonly (readonly number[])[];
  /** By part. The order of two failures can matter only if they share a number. */
  readonly conflicts: readonly number[];
}

export function machineOf(net: Net, root: number, members: readonly number[]): Machine {
  const local = new Map(members.map((part, at) => [part, at]));
  const order = dependencyOrder(members.length, members.keys(), at =>
    net[members[at]].inputs.map(input => local.get(input)!),
  );
  const places = new Map(order.map((at, place) => [members[at], place]));
  const parts = [...places.keys()].map((part): Part => {
    const { inputs, home } = net[part];
    return { ...net[part], inputs: inputs.map(input => places.get(input)!), home: places.get(home) ?? ALWAYS_ACTIVE };
  });
  const uses = new Uses(parts);
  const wards = parts.map((): number[] => []);
  parts.forEach(({ home }, part) => wards[home]?.push(part));
  return { parts, uses, root: places.get(root)!, wards, conflicts: conflictsOf(parts, uses, wards) };
}

function isCoin({ kind, law, value }: Part): boolean {
  const chance = kind === 'dependency' ? value : law.kind === 'constant' ? law.probability : 0;
  return chance > 0 && chance < 1;
}

function conflictsOf(parts: readonly Part[], uses: Uses, wards: Machine['wards']): number[] {
  const isOwnEvent = (input: number): boolean =>
    parts[input].inputs.length === 0 && uses.parents[input].length === 1 && wards[input].every(ward => ward === input);
  const mindsOrder = (part: number): boolean => {
    const own = parts[part];
    if (own.kind === 'spare') return !own.inputs.every(isOwnEvent) || uses.dependenciesOn[part].length > 0;
    return isOrdered(own) || isRestriction(own);
  };
  const causesOf = (part: number): number[] => [
    ...parts[part].inputs,
    ...uses.dependenciesOn[part].map(own => parts[own].inputs[0]),
  ];
  const sensitive = closureOf(range(parts.length).filter(mindsOrder), causesOf);
  const sets = new DisjointSets(parts.length);
  // What only fails after a delay stands still while dependencies fire, so it ties nothing together. Spares do.
  const victims = parts.flatMap(({ kind, inputs, law }, part) =>
    kind === 'dependency' ? inputs[1] : kind === 'event' && law.kind === 'constant' ? part : [],
  );
  const moving = closureOf(victims, part => uses.effectsOf(part));
  parts.forEach(({ kind, inputs, home }, part) => {
    const causes = sensitive.has(part) ? causesOf(part).filter(cause => moving.has(cause)) : [];
    for (const other of [...causes, ...(kind === 'spare' ? inputs : []), ...(home === ALWAYS_ACTIVE ? [] : [home])])
      sets.union(part, other);
  });
  // A scheduler may want to see a coin that falls elsewhere before it chooses.
  const hasCoins = parts.some((own, part) => isCoin(own) && (own.kind === 'dependency' || sensitive.has(part)));
  return parts.map((_, part) => (sensitive.has(part) ? (hasCoins ? 0 : sets.find(part)) : COMMUTES));
}

/**
 * Its first vertices are the parts. What maps it onto itself maps every step onto a step, and so does what maps it onto
 * another with the same `kinds`.
 */
export function graphOfMachine({ parts, root }: Machine): { graph: ColouredGraph; kinds: string } {
  const HOME_ROLE = -1;
  const vertices = parts.map(({ kind, inputs, value, law, dormancy, home }, part) => {
    const isUnordered = kind === 'vote' || kind === 'mutex';
    const roles = inputs.map((input, at) => [input, isUnordered ? 0 : kind === 'por' ? Math.min(at, 1) : at] as const);
    const hasHome = home !== ALWAYS_ACTIVE && home !== part;
    return {
      kind: JSON.stringify([kind, value, law, dormancy, part === root, home === part]),
      inputs: hasHome ? [...roles, [home, HOME_ROLE] as const] : roles,
    };
  });
  return { graph: graphOf(vertices), kinds: vocabularyOf(vertices) };
}
