// A module of the folded circuit before its ports and nodes have numbers.
import { ANY_DATUM, SILENT } from '../automaton.js';
import type { Direction } from '../../model.js';
import type { NodeKind } from '../circuit/layout.js';
import { dynamicsKey, flowCondition, type Component, type Dynamics } from '../module/component.js';
import type { Rule } from '../rules/rule.js';
import { and, constant, equal, or, variable, within, type Term } from '../values/terms.js';
import { partsOf, scalarsOf, type Bounds, type Type } from '../values/types.js';

export interface DraftNode {
  readonly kind: NodeKind;
  readonly name: string;
  /** Set if each copy of this pool has such a node of its own. */
  readonly pool?: number;
}

export interface Port {
  readonly name: string;
  readonly direction: Direction;
  readonly node: DraftNode;
}

export interface Firing {
  readonly port: Port;
  readonly datum: number;
}

export interface DraftRule extends Omit<Rule, 'flow'> {
  readonly flow: readonly Firing[];
}

/** One scalar. Its type is an integer range or an enumeration. */
export interface Cell {
  readonly name: string;
  readonly type: Type;
  /** For the reader of a reduced model. */
  readonly remark?: string;
}

export interface Draft {
  readonly ports: readonly Port[];
  readonly cells: readonly Cell[];
  readonly initial: readonly (readonly number[])[];
  readonly rules: readonly DraftRule[];
  readonly propositions?: Component['propositions'];
}

/** A component, and the node at each of its ports. */
export interface Piece {
  readonly component: Component;
  readonly nodes: readonly DraftNode[];
}

export const fired = (port: Port): Firing => ({ port, datum: ANY_DATUM });

export const boundsOf = ({ type }: Cell): Bounds => scalarsOf(type)[0];

export function cellTerm(cell: number, { low, high }: Bounds): Term {
  return variable(cell, Math.max(-low, high));
}

/** The scalars of a component, with the ranges that they have as cells. A union, or a literal with a blank, is a number. */
export function cellsOf({ variables }: Component, ranges: readonly Bounds[]): Cell[] {
  const leaves = (name: string, type: Type): Cell[] =>
    type.kind === 'array' || type.kind === 'struct'
      ? partsOf(type).flatMap(part => leaves(name + part.selector, part.type))
      : [{ name, type }];
  return variables
    .flatMap(({ name, type }) => leaves(name, type))
    .map(({ name, type }, cell) => {
      const { low, high } = ranges[cell];
      return {
        name,
        type: type.kind !== 'union' && low === scalarsOf(type)[0].low ? type : { kind: 'int', low, high },
      };
    });
}

export function isAmong(term: Term, values: readonly number[]): Term {
  const runs: number[][] = [];
  for (const value of values.toSorted((a, b) => a - b)) {
    if (runs.at(-1)?.[1] === value - 1) runs.at(-1)![1] = value;
    else runs.push([value, value]);
  }
  return or(runs.map(([low, high]) => (low === high ? equal(term, constant(low)) : within(term, low, high))));
}

export function guardOf({ tests, conditions }: Omit<Rule, 'flow'>, scalars: readonly Bounds[]): Term {
  return and([...tests.map(({ cell, values }) => isAmong(cellTerm(cell, scalars[cell]), values)), ...conditions]);
}

export function sourcesFirst(ports: readonly Port[]): Port[] {
  return ports.toSorted((a, b) => Number(a.direction === 'sink') - Number(b.direction === 'sink'));
}

export function flowOf({ flow }: DraftRule, ports: readonly Port[]): number[] {
  return ports.map(own => flow.find(({ port }) => port === own)?.datum ?? SILENT);
}

/** Its transitions are the draft's rules, in their order. */
export function pieceOf(draft: Draft, dataCount: number): Piece {
  const ports = sourcesFirst(draft.ports);
  const scalars = draft.cells.map(boundsOf);
  const isIn = (state: readonly number[]): Term =>
    and(state.map((value, cell) => equal(cellTerm(cell, scalars[cell]), constant(value))));
  const dynamics: Dynamics = {
    ends: ports.map(({ name, direction }) => ({ name, direction })),
    scalars,
    dataCount,
    initial: or(draft.initial.map(isIn)),
    transitions: draft.rules.map(rule => ({
      choices: [],
      guard: and([guardOf(rule, scalars), flowCondition(flowOf(rule, ports), scalars.length, dataCount)]),
      next: rule.updates.map(({ cell, value }) => ({ scalar: cell, value })),
      ranges: [],
      readsParameter: false,
    })),
  };
  const { propositions = [] } = draft;
  const variables = draft.cells.map((cell, offset) => ({ ...cell, offset }));
  return {
    component: { ...dynamics, kind: 'component', variables, propositions, key: dynamicsKey(dynamics) },
    nodes: ports.map(({ node }) => node),
  };
}
