// What can happen next in a state of a module. docs/dynamic-trees.md gives the rules in words.
import { Forgetter, isClaimable } from './forgetting.js';
import { ACTIVE, COMMUTES, COUNT_SHIFT, FAILED, FORGOTTEN, ONE, SAFE, TAKEN, type Machine } from './machine.js';
import { isRestriction, type Part } from './net.js';
import { ALWAYS_ACTIVE } from './spare-modules.js';

/** A state, with a rate or a probability. */
export type Branch = readonly [state: Int32Array, weight: number];

const IS_OVER = FAILED | SAFE | FORGOTTEN;
const CHUNK_LENGTH = 16_384;

export class Steps {
  private readonly forgetter: Forgetter;
  private readonly gates: readonly number[];
  private readonly spareGates: readonly number[];
  private readonly restrictions: readonly number[];
  /** Dependencies, and events that fail at the start or never. */
  private readonly sudden: readonly number[];
  private chunk = new Int32Array();
  private used = 0;
  /** Only a claim can activate anything. */
  private hasClaimed = false;

  constructor(private readonly machine: Machine) {
    const where = (test: (part: Part) => boolean): number[] =>
      [...machine.parts.keys()].filter(at => test(machine.parts[at]));
    this.forgetter = new Forgetter(machine);
    this.gates = where(({ kind }) => ['vote', 'pand', 'por', 'spare'].includes(kind));
    this.spareGates = where(({ kind }) => kind === 'spare').reverse();
    this.restrictions = where(isRestriction);
    this.sudden = where(({ kind, law }) => kind === 'dependency' || (law.kind === 'constant' && law.probability > 0));
  }

  initial(): Int32Array {
    const { parts } = this.machine;
    const state = Int32Array.from(parts, ({ kind, value }) => (kind === 'stock' ? value * ONE : 0));
    for (const gate of this.spareGates) state[parts[gate].inputs[0]] |= TAKEN;
    this.hasClaimed = true;
    return this.finished(state);
  }

  /** What may happen before time passes. Each option is a toss, whose first branch is the failure. */
  options(state: Int32Array): Branch[][] {
    const { parts, conflicts } = this.machine;
    const pending = this.sudden.filter(part => {
      const { kind, inputs } = parts[part];
      if (state[part] & IS_OVER) return false;
      return kind === 'dependency' ? state[inputs[0]] === FAILED : state[part] < ONE;
    });
    const victimOf = (part: number): number => parts[part].inputs[1] ?? part;
    const harmless = pending.find(part => conflicts[victimOf(part)] === COMMUTES);
    const options: Branch[][] = [];
    let conflict: number | undefined;
    for (const part of harmless === undefined ? pending : [harmless]) {
      if (conflict !== undefined && conflicts[victimOf(part)] !== conflict) continue;
      const failed = this.afterFailure(state, victimOf(part));
      if (!failed) continue;
      conflict = conflicts[victimOf(part)];
      const { law, kind, value } = parts[part];
      const chance = kind === 'event' && law.kind === 'constant' ? law.probability : value;
      options.push(
        chance === 1
          ? [[failed, 1]]
          : [
              [failed, chance],
              [this.afterCount(state, part, 1), 1 - chance],
            ],
      );
    }
    return options;
  }

  /** For a state without options. */
  delays(state: Int32Array): Branch[] {
    const { parts } = this.machine;
    const branches: Branch[] = [];
    const add = (rate: number, next: () => Int32Array | undefined): void => {
      const target = rate > 0 ? next() : undefined;
      if (target) branches.push([target, rate]);
    };
    for (let part = 0; part < state.length; part++) {
      if (state[part] & IS_OVER) continue;
      const { kind, inputs } = parts[part];
      const count = state[part] >> COUNT_SHIFT;
      // A gate that has taken a spare from a stock carries that spare's rate.
      const unit = kind === 'spare' ? parts[inputs[count]] : parts[part];
      if (unit.law.kind !== 'erlang' || (kind === 'spare' && unit.kind !== 'stock')) continue;
      const { phases, share } = unit.law;
      const rate = unit.law.rate * (kind !== 'stock' && this.isActive(state, part) ? 1 : unit.dormancy);
      if (kind === 'stock') add(rate * count, () => this.afterCount(state, part, -1));
      else if (kind === 'spare') add(rate, () => this.afterLossOfSpare(state, part));
      else if (count < phases) {
        const fatal = count === phases - 1 ? share : 0;
        const known = branches.length;
        add(rate * fatal, () => this.afterFailure(state, part));
        // While a restriction blocks the failure, its coin is not tossed: waiting must not make the event safer.
        if (fatal === 0 || branches.length > known) add(rate * (1 - fatal), () => this.afterCount(state, part, 1));
      }
    }
    return branches;
  }

  /** A typed array with a buffer of its own costs more to make than the rest of a step. */
  private copyOf(state: Int32Array): Int32Array {
    if (this.used + state.length > this.chunk.length)
      [this.chunk, this.used] = [new Int32Array(CHUNK_LENGTH + state.length), 0];
    this.chunk.set(state, this.used);
    return this.chunk.subarray(this.used, (this.used += state.length));
  }

  private isActive(state: Int32Array, part: number): boolean {
    return this.machine.parts[part].home === ALWAYS_ACTIVE || (state[part] & ACTIVE) !== 0;
  }

  private afterCount(state: Int32Array, part: number, change: number): Int32Array {
    const next = this.copyOf(state);
    next[part] += change * ONE;
    return this.finished(next);
  }

  /** None if a restriction forbids it. */
  private afterFailure(state: Int32Array, part: number): Int32Array | undefined {
    const { parts, uses } = this.machine;
    for (const restriction of uses.restrictions[part]) {
      const { kind, inputs } = parts[restriction];
      const place = kind === 'seq' && state[restriction] !== FORGOTTEN ? inputs.indexOf(part) : 0;
      if (place > 0 && state[inputs[place - 1]] !== FAILED) return undefined;
    }
    const next = this.copyOf(state);
    next[part] |= FAILED;
    return this.propagated(next, part);
  }

  private afterLossOfSpare(state: Int32Array, gate: number): Int32Array | undefined {
    const next = this.copyOf(state);
    this.claim(next, gate);
    return this.propagated(next, gate);
  }

  private propagated(state: Int32Array, changed: number): Int32Array | undefined {
    for (const gate of this.gates) if (gate > changed && (state[gate] & IS_OVER) === 0) this.react(state, gate);
    const { parts } = this.machine;
    for (const restriction of this.restrictions) {
      if (state[restriction] === FORGOTTEN) continue;
      const { kind, inputs } = parts[restriction];
      if (failedAmong(state, inputs) > (kind === 'seq' ? failedInOrder(state, inputs) : 1)) return undefined;
    }
    return this.finished(state);
  }

  private react(state: Int32Array, gate: number): void {
    const { kind, inputs, value } = this.machine.parts[gate];
    const count = state[gate] >> COUNT_SHIFT;
    if (kind === 'spare') {
      if (state[inputs[count]] & FAILED) this.claim(state, gate);
      return;
    }
    if (count > 0) return;
    const failed = failedAmong(state, inputs);
    if (kind === 'vote') state[gate] |= failed >= value ? FAILED : 0;
    else if (kind === 'por') state[gate] |= state[inputs[0]] & FAILED ? FAILED : failed > 0 ? ONE : 0;
    else state[gate] |= failed === inputs.length ? FAILED : failed > failedInOrder(state, inputs) ? ONE : 0;
  }

  private claim(state: Int32Array, gate: number): void {
    const { parts } = this.machine;
    const { inputs } = parts[gate];
    let at = state[gate] >> COUNT_SHIFT;
    while (at < inputs.length && !isClaimable(parts[inputs[at]].kind, state[inputs[at]])) at++;
    if (at === inputs.length) return void (state[gate] |= FAILED);
    this.hasClaimed = true;
    state[gate] = (state[gate] & (ONE - 1)) + at * ONE;
    state[inputs[at]] += parts[inputs[at]].kind === 'stock' ? -ONE : TAKEN;
  }

  private finished(state: Int32Array): Int32Array {
    const { parts, wards } = this.machine;
    for (let isSettled = !this.hasClaimed; !isSettled;) {
      isSettled = true;
      for (const gate of this.spareGates) {
        if (state[gate] & (FAILED | FORGOTTEN) || !this.isActive(state, gate)) continue;
        for (const ward of wards[parts[gate].inputs[state[gate] >> COUNT_SHIFT]]) {
          if (state[ward] & (ACTIVE | FAILED | FORGOTTEN)) continue;
          state[ward] |= ACTIVE;
          if (parts[ward].kind === 'spare') isSettled = false;
        }
      }
    }
    this.hasClaimed = false;
    this.forgetter.forget(state);
    return state;
  }
}

function failedAmong(state: Int32Array, inputs: readonly number[]): number {
  let failed = 0;
  for (const input of inputs) failed += state[input] & FAILED;
  return failed;
}

/** How many have failed before the first that has not. */
function failedInOrder(state: Int32Array, inputs: readonly number[]): number {
  let failed = 0;
  while (failed < inputs.length && state[inputs[failed]] & FAILED) failed++;
  return failed;
}
