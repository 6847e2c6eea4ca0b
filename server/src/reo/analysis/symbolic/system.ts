import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector, widthFor } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import type { Netlist } from '../circuit/netlist.js';
import { productOf, type Factor } from './product.js';
import { addStateVariables, type FlowCode, type Summands, type Unit, type Valuation } from './unit.js';

/** A symbolic constraint automaton: the product of some units, with all but the exported nodes hidden. */
export class SymbolicSystem {
  readonly factors: readonly Factor[];
  readonly now: readonly number[];
  readonly next: readonly number[];
  /** By exported node. `nextLabels` are for whoever needs the flow of two steps at once. */
  readonly labels: readonly FlowCode[];
  readonly nextLabels: readonly FlowCode[];
  readonly initial: Bdd;
  /** Over the state, the labels and the next state. */
  readonly steps: Bdd;
  readonly toNext: Renaming;
  readonly toNow: Renaming;
  private reached?: Bdd;

  constructor(
    readonly manager: Manager,
    readonly netlist: Netlist,
    units: readonly Unit[],
  ) {
    const pairs = netlist.ends.map(() => addStateVariables(manager, widthFor(netlist.dataCount + 1)));
    [this.labels, this.nextLabels] = [pairs.map(({ now }) => now), pairs.map(({ next }) => next)];
    ({ factors: this.factors, steps: this.steps } = productOf(
      manager,
      netlist,
      units,
      new Map(netlist.ends.map(({ node }, end) => [node, this.labels[end]])),
    ));
    this.now = this.factors.flatMap(({ encoding }) => encoding.now);
    this.next = this.factors.flatMap(({ encoding }) => encoding.next);
    this.initial = manager.all(this.factors.map(({ encoding }) => encoding.initial));
    [this.toNext, this.toNow] = [new Renaming(this.now, this.next), new Renaming(this.next, this.now)];
  }

  get reachable(): Bdd {
    const { manager } = this;
    return (this.reached ??= manager
      .scope(() => {
        const [moves, now] = [this.steps.exists(manager.cube(this.labels.flat())), manager.cube(this.now)];
        return manager.fixedPoint(this.initial, reached =>
          reached.or(reached.andExists(moves, now).rename(this.toNow)),
        );
      })
      .keep());
  }

  /** Reachable or not. */
  deadlocks(): Bdd {
    return this.steps.exists(this.manager.cube([...this.labels.flat(), ...this.next])).not();
  }

  total(summands: Summands): BitVector {
    const involved = this.factors.filter(({ unit }) => unit.instances.some(instance => summands.has(instance)));
    return this.manager.scope(() =>
      involved.reduceRight(
        (sum, { encoding }) => encoding.total!(summands).plus(sum),
        BitVector.constant(this.manager, 0),
      ),
    );
  }

  /** Adds the hidden flows with which the step can be made. */
  withHiddenFlows(step: Valuation): Valuation {
    const { manager } = this;
    const labels = this.labels.flat();
    const { whole } = manager.iterate({ count: this.factors.length, whole: manager.true }, ({ count, whole }) => {
      if (count === 0) return undefined;
      const { relation, encoding } = this.factors[count - 1];
      const known = [...labels, ...encoding.now, ...encoding.next];
      return { count: count - 1, whole: whole.and(relation.given(manager.cube(known, known.map(step)))) };
    });
    const truths = whole.solution()!;
    return variable => truths.has(variable) || step(variable);
  }
}
