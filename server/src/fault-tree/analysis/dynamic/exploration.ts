// The Markov model of a module, built breadth first and as far as it is asked for.
import { Budget } from '../../../core/budget.js';
import { findAutomorphisms } from '../../../groups/automorphisms.js';
import { canonicaliserOf, type Canonicaliser } from '../../../groups/canonical.js';
import { binomial, product, type Group } from '../../../groups/group.js';
import { HAS_FAILED, NEVER_FAILS, type Chain } from './chain.js';
import { COUNT_SHIFT, FAILED, FORGOTTEN, graphOfMachine, SAFE, type Machine } from './machine.js';
import { Steps, type Branch } from './steps.js';

/** Past this many values copied for each state, a subgroup does better. */
const MOST_CANONICAL_COST = 100_000;
const SHARE_FOR_THE_GROUP = 0.1;
const LONGEST_CALL = 8192;

export class Exploration implements Chain {
  readonly starts = [0, 0, 0];
  readonly isSudden = [false, false];
  readonly targets: number[] = [];
  readonly weights: number[] = [];
  readonly initial: number;
  hasChoice = false;
  timedStates = 0;
  statesStoodFor = 0n;
  private readonly keys = ['', ''];
  private readonly numbers = new Map<string, number>();
  private readonly steps: Steps;
  private readonly canonicaliser: Canonicaliser;
  private readonly hasLargeCounts: boolean;

  constructor(
    private readonly machine: Machine,
    useSymmetry: boolean,
    budget: Budget,
  ) {
    const { parts } = machine;
    const search = budget.withShareOfTheTime(SHARE_FOR_THE_GROUP);
    this.canonicaliser = affordable(
      useSymmetry ? findAutomorphisms(graphOfMachine(machine).graph, search).group : [],
      parts.length,
    );
    this.hasLargeCounts = parts.some(
      ({ inputs, value, law }) =>
        Math.max(inputs.length, value, law.kind === 'erlang' ? law.phases : 0) >= 2 ** (16 - COUNT_SHIFT),
    );
    this.steps = new Steps(machine);
    this.initial = this.numberOf(this.steps.initial(), budget);
  }

  get size(): number {
    return this.keys.length;
  }

  get isWhole(): boolean {
    return this.isSudden.length === this.size;
  }

  /** What it has added when the budget ends is sound. */
  extendTo(size: number, budget: Budget): void {
    while (!this.isWhole && this.size < size) {
      const state = this.stateOf(this.keys[this.isSudden.length]);
      const options = this.steps.options(state);
      const numbered = ([next, weight]: Branch): [number, number] => [this.numberOf(next, budget), weight];
      const branches =
        options.length > 0
          ? distinctPairs(options.map(own => own.map(numbered)))
          : merged(this.steps.delays(state).map(numbered));
      if (options.length === 0) this.count(state);
      else this.hasChoice ||= branches.length > 2;
      for (const [target, weight] of branches) {
        this.targets.push(target);
        this.weights.push(weight);
      }
      this.isSudden.push(options.length > 0);
      this.starts.push(this.targets.length);
    }
  }

  private count(state: Int32Array): void {
    const { parts, uses } = this.machine;
    // Of warm spares, any of those that no gate can have taken may be the ones that are left.
    const subsets = parts.flatMap(({ kind, value, dormancy }, part) => {
      if (kind !== 'stock' || dormancy === 0 || state[part] === FORGOTTEN) return [];
      const left = state[part] >> COUNT_SHIFT;
      return binomial(Math.max(left, value - uses.parents[part].length), left);
    });
    this.timedStates++;
    this.statesStoodFor += product(subsets) * this.canonicaliser.orbitSize(state);
  }

  private numberOf(first: Int32Array, budget: Budget): number {
    const { root } = this.machine;
    let state = first;
    // A state that is left at once, in only one way, need not be kept.
    for (;;) {
      budget.tick(state.length);
      if (state[root] & (FAILED | SAFE)) return state[root] & FAILED ? HAS_FAILED : NEVER_FAILS;
      const options = this.steps.options(state);
      if (options.length !== 1 || options[0].length !== 1) break;
      state = options[0][0][0];
    }
    budget.tick(this.canonicaliser.cost >> 2);
    this.canonicaliser.canonicalise(state);
    const key = this.keyOf(state);
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.keys.push(key) - 1));
    return number;
  }

  private unitsOf(state: Int32Array): Int32Array | Uint16Array {
    return this.hasLargeCounts ? new Uint16Array(state.buffer, state.byteOffset, 2 * state.length) : state;
  }

  private keyOf(state: Int32Array): string {
    const units = this.unitsOf(state);
    let key = '';
    for (let at = 0; at < units.length; at += LONGEST_CALL)
      key += String.fromCharCode.apply(null, units.subarray(at, at + LONGEST_CALL) as unknown as number[]);
    return key;
  }

  private stateOf(key: string): Int32Array {
    const state = new Int32Array(this.machine.parts.length);
    const units = this.unitsOf(state);
    for (let at = 0; at < key.length; at++) units[at] = key.charCodeAt(at);
    return state;
  }
}

function affordable(group: Group, size: number): Canonicaliser {
  const smaller = (own: Group): Group =>
    own.flatMap(factor => (factor.kind === 'cosets' ? factor.stabiliser : { ...factor, inner: smaller(factor.inner) }));
  const hasCosets = (own: Group): boolean => own.some(factor => factor.kind === 'cosets' || hasCosets(factor.inner));
  // It outlives any one budget, so its caller counts the work.
  const canonicaliser = canonicaliserOf(group, point => (point < size ? point : undefined), new Budget());
  return canonicaliser.cost > MOST_CANONICAL_COST && hasCosets(group)
    ? affordable(smaller(group), size)
    : canonicaliser;
}

function merged(branches: readonly (readonly [number, number])[]): [number, number][] {
  const rates = new Map<number, number>();
  for (const [target, rate] of branches) rates.set(target, (rates.get(target) ?? 0) + rate);
  return [...rates];
}

/** Two branches for each option that differs from the others. */
function distinctPairs(options: readonly [number, number][][]): [number, number][] {
  const pairs = options.map(([first, second = [first[0], 0]]) => [first, second] as [number, number][]);
  return [...new Map(pairs.map(pair => [pair.join(), pair])).values()].flat();
}
