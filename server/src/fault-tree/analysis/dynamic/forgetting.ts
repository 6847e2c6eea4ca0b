// Clears from a state all that can no longer change when the root fails, so that more states are equal.
import { closureOf, range } from '../../../core/collections.js';
import { ACTIVE, COUNT_SHIFT, FAILED, FORGOTTEN, SAFE, TAKEN, type Machine } from './machine.js';
import type { Part } from './net.js';
import { ALWAYS_ACTIVE } from './spare-modules.js';

export const isClaimable = (kind: string, value: number): boolean =>
  (value & (FAILED | TAKEN | FORGOTTEN)) === 0 && (kind !== 'stock' || value >> COUNT_SHIFT > 0);

export class Forgetter {
  private readonly isKept: Uint8Array;
  private readonly pending: number[] = [];
  private readonly mayBeSafe: readonly number[];
  private readonly spareGates: readonly (readonly number[])[];

  constructor(private readonly machine: Machine) {
    this.isKept = new Uint8Array(machine.parts.length);
    const endsSafely = ({ kind, law, value }: Part): boolean =>
      kind === 'event'
        ? law.kind !== 'erlang' || law.share < 1
        : kind === 'pand' || kind === 'por' || (kind === 'dependency' && value < 1);
    const { parts, uses } = machine;
    const above = closureOf(
      range(parts.length).filter(part => endsSafely(parts[part])),
      part => [...uses.effectsOf(part), ...uses.dependenciesFrom[part]],
    );
    this.mayBeSafe = [...above].sort((a, b) => a - b);
    this.spareGates = machine.parts.map((_, part) => machine.uses.spareGatesOf(part));
  }

  forget(state: Int32Array): void {
    const { isKept, pending } = this;
    for (const part of this.mayBeSafe)
      if ((state[part] & (FAILED | SAFE | FORGOTTEN)) === 0 && this.isSafe(state, part)) state[part] |= SAFE;
    isKept.fill(0);
    this.keep(this.machine.root);
    while (pending.length > 0) this.keepInfluences(state, pending.pop()!);
    for (let part = 0; part < state.length; part++) {
      if (isKept[part] === 0) state[part] = FORGOTTEN;
      else if (state[part] & FAILED) state[part] = FAILED;
    }
  }

  private isSafe(state: Int32Array, part: number): boolean {
    const { parts, uses } = this.machine;
    for (const dependency of uses.dependenciesOn[part])
      if ((state[dependency] & (SAFE | FORGOTTEN)) === 0) return false;
    const { kind, inputs, value, law } = parts[part];
    const count = state[part] >> COUNT_SHIFT;
    switch (kind) {
      case 'event':
        return law.kind === 'erlang'
          ? count === law.phases
          : count === 1 || (law.kind === 'constant' && law.probability === 0);
      case 'spare':
        return (state[inputs[count]] & SAFE) !== 0;
      case 'dependency':
      case 'por':
        return count === 1 || (state[inputs[0]] & SAFE) !== 0;
      case 'pand':
      case 'vote': {
        let mayFail = inputs.length;
        for (const input of inputs) if (state[input] & SAFE) mayFail--;
        return count === 1 || mayFail < (kind === 'vote' ? value : inputs.length);
      }
      default:
        return false;
    }
  }

  private keep(part: number): void {
    if (this.isKept[part] === 1) return;
    this.isKept[part] = 1;
    this.pending.push(part);
  }

  private keepWorking(state: Int32Array, candidates: readonly number[], isOver: number): void {
    for (let at = 0; at < candidates.length; at++)
      if ((state[candidates[at]] & (isOver | FORGOTTEN)) === 0) this.keep(candidates[at]);
  }

  private keepInfluences(state: Int32Array, part: number): void {
    const { parts, uses } = this.machine;
    const { kind, inputs, home } = parts[part];
    const value = state[part];
    if (value & FAILED) return;
    // A spare gate that is safe may yet pass activation on.
    if (home !== ALWAYS_ACTIVE && (value & ACTIVE) === 0 && (kind === 'spare' || (value & SAFE) === 0))
      this.keepWorking(state, this.spareGates[home], FAILED);
    if (value & SAFE) return;
    if (kind === 'dependency') return this.keep(inputs[0]);
    this.keepWorking(state, uses.dependenciesOn[part], SAFE);
    for (const restriction of uses.restrictions[part]) {
      const own = parts[restriction];
      const isOver = own.kind === 'seq' && (own.inputs.length < 2 || state[own.inputs[own.inputs.length - 2]] & FAILED);
      if (!isOver && state[restriction] !== FORGOTTEN) this.keep(restriction);
    }
    const count = value >> COUNT_SHIFT;
    if (kind !== 'spare') {
      if (count === 0) for (const input of inputs) this.keep(input);
      return;
    }
    for (let at = count; at < inputs.length; at++) {
      const input = inputs[at];
      const isFree = isClaimable(parts[input].kind, state[input]);
      if (isFree) this.keepWorking(state, this.spareGates[input], FAILED | SAFE);
      if (isFree || (at === count && parts[input].kind !== 'stock')) this.keep(input);
    }
  }
}
