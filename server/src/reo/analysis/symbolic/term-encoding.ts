import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector, numberSpelt, widthFor } from '../../../bdd/integers.js';
import type { Manager } from '../../../bdd/manager.js';
import { range } from '../../../core/collections.js';
import type { CompiledTransition, Dynamics } from '../module/component.js';
import { boxFor } from '../module/module-automaton.js';
import type { Term } from '../values/terms.js';
import type { Bounds } from '../values/types.js';
import { optionCounts } from './indices.js';
import { isFlowCode } from './table-encoding.js';
import { vectorOfTerm } from './term-vector.js';
import type { FlowCode, Valuation } from './unit.js';

/** An integer held as its distance from its lower bound. */
interface Register extends Bounds {
  readonly now: number[];
  readonly next: number[];
}

/** Integers up to this many bits each stay in one piece. Wider ones are interleaved, which keeps sums of them small. */
const NARROW_WIDTH = 2;
/** An integer with many more values than it has options to pick from does better among those that it is added to. */
const VALUES_PER_OPTION = 2;

const widthOf = ({ low, high }: Bounds): number => widthFor(high - low + 1);

/** A module's guards and assignments as bit-vector arithmetic. */
export class TermEncoding {
  readonly now: number[];
  readonly next: number[];
  readonly initial: Bdd;
  readonly moves: Bdd;
  private readonly scalars: Register[];
  private readonly choices: Register[];
  /** With their choices still free. */
  private readonly transitions: Bdd[];

  constructor(
    private readonly manager: Manager,
    private readonly dynamics: Dynamics,
    private readonly flows: readonly FlowCode[],
  ) {
    const register = ({ low, high }: Bounds): Register => ({ low, high, now: [], next: [] });
    this.scalars = dynamics.scalars.map(register);
    this.choices = choiceBounds(dynamics).map(register);
    this.inTiers().forEach(tier => this.addVariables(tier));
    this.now = this.scalars.flatMap(({ now }) => now);
    this.next = this.scalars.flatMap(({ next }) => next);
    const isInRange = ({ low, high, now }: Register): Bdd =>
      BitVector.unsigned(manager, now).atMost(BitVector.constant(manager, high - low));
    this.initial = manager.scope(() =>
      manager.all([...this.scalars.map(isInRange), this.vectorOf(dynamics.initial).isNonZero()]),
    );
    this.transitions = dynamics.transitions.map(transition => manager.scope(() => this.relationOf(transition)));
    this.moves = manager.scope(() => {
      const cube = manager.cube(this.choices.flatMap(({ now }) => now));
      return manager
        .any(this.transitions.map(relation => relation.exists(cube)))
        .and(manager.all(flows.map(code => isFlowCode(manager, code, dynamics.dataCount))));
    });
  }

  scalarsIn(values: Valuation, when: 'now' | 'next'): number[] {
    return this.scalars.map(register => register.low + numberSpelt(register[when], values));
  }

  /** A transition that makes the step, and its choices. None if there is none, as when the unit stays idle. */
  explain(values: Valuation): { transition: number; choices: number[] } | undefined {
    const variables = [...this.now, ...this.next, ...new Set(this.flows.flat())];
    return this.manager.scope(() => {
      const step = this.manager.cube(variables, variables.map(values));
      const transition = this.transitions.findIndex(relation => !relation.given(step).isFalse);
      if (transition < 0) return undefined;
      const truths = this.transitions[transition].given(step).solution()!;
      return {
        transition,
        choices: this.choices.map(({ low, now }) => low + numberSpelt(now, variable => truths.has(variable))),
      };
    });
  }

  vectorOf(term: Term): BitVector {
    const { manager, scalars, flows, choices } = this;
    return vectorOfTerm(manager, term, variable => {
      const port = variable - scalars.length;
      if (port < 0 || port >= 2 * flows.length)
        return this.read(scalars[variable] ?? choices[port - 2 * flows.length], 'now');
      const code = BitVector.unsigned(manager, flows[port % flows.length]);
      const fires = BitVector.ofBits(manager, [code.isNonZero()]);
      return port < flows.length ? fires : code.minus(fires);
    });
  }

  private read(register: Register, when: 'now' | 'next'): BitVector {
    return BitVector.unsigned(this.manager, register[when]).plus(BitVector.constant(this.manager, register.low));
  }

  private relationOf({ guard, ranges, next }: CompiledTransition): Bdd {
    const assigned = new Map(next.map(({ scalar, value }) => [scalar, value]));
    const conditions = [guard, ...ranges.map(({ holds }) => holds)].map(term => this.vectorOf(term).isNonZero());
    const updates = this.scalars.map((register, scalar) =>
      this.read(register, 'next').equals(
        assigned.has(scalar) ? this.vectorOf(assigned.get(scalar)!) : this.read(register, 'now'),
      ),
    );
    return this.manager.all([...conditions, ...updates]);
  }

  /** A wide index comes first. Below its array, it would need a node for every value of the whole array. */
  private inTiers(): Register[][] {
    const { scalars, choices, flows } = this;
    const counts = optionCounts(this.dynamics);
    const all = [
      ...choices.map((register, at) => ({ register, variable: scalars.length + 2 * flows.length + at })),
      ...scalars.map((register, variable) => ({ register, variable })),
    ];
    const isIndex = ({ register, variable }: (typeof all)[number]): boolean =>
      widthOf(register) > NARROW_WIDTH &&
      register.high - register.low < VALUES_PER_OPTION * (counts.get(variable) ?? 0);
    return [true, false].map(wanted => all.filter(own => isIndex(own) === wanted).map(({ register }) => register));
  }

  /** Least significant bits on top, so that carries run down the diagram. */
  private addVariables(all: readonly Register[]): void {
    const addBit = (register: Register): void => {
      const [now, next] = this.manager.addVariables(this.scalars.includes(register) ? 2 : 1);
      register.now.push(now);
      if (next !== undefined) register.next.push(next);
    };
    for (const register of all.filter(own => widthOf(own) <= NARROW_WIDTH))
      range(widthOf(register)).forEach(() => addBit(register));
    const wide = all.filter(own => widthOf(own) > NARROW_WIDTH);
    for (let bit = 0; wide.some(own => widthOf(own) > bit); bit++)
      wide.filter(own => widthOf(own) > bit).forEach(addBit);
  }
}

/** For each place in a list of choices, bounds that serve every transition. */
function choiceBounds(dynamics: Dynamics): Bounds[] {
  const box = boxFor(dynamics);
  const bounds: Bounds[] = [];
  dynamics.scalars.forEach(({ low, high }, scalar) => box.set(scalar, low, high));
  for (const { choices } of dynamics.transitions) {
    choices.forEach((choice, at) => {
      const low = box.valueOf(choice.low);
      box.evaluate(choice.high);
      const high = Math.max(low, box.high);
      box.set(dynamics.scalars.length + 2 * dynamics.ends.length + at, low, high);
      bounds[at] = { low: Math.min(low, bounds[at]?.low ?? low), high: Math.max(high, bounds[at]?.high ?? high) };
    });
  }
  return bounds;
}
