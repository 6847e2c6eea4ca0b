import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector, widthFor } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import type { Netlist } from '../circuit/netlist.js';
import { NOTHING_WATCHED, productOf, type Factor, type Watched } from './product.js';
import { soloSteps } from './solo-steps.js';
import { addStateVariables, type FlowCode, type Summands, type Unit, type Valuation } from './unit.js';

/** A symbolic constraint automaton: the product of some units, with all but the exported and the watched nodes hidden. */
export class SymbolicSystem {
  readonly factors: readonly Factor[];
  readonly now: readonly number[];
  readonly next: readonly number[];
  /** By exported node. `nextLabels` are for whoever needs the flow of two steps at once. */
  readonly labels: readonly FlowCode[];
  readonly nextLabels: readonly FlowCode[];
  /** By node, exported or watched. */
  readonly flows: ReadonlyMap<number, FlowCode>;
  readonly moveBits: ReadonlyMap<number, number>;
  /** Those of `flows` and `moveBits`. */
  readonly stepVariables: readonly number[];
  readonly initial: Bdd;
  /** Over the state, the step variables and the next state. */
  readonly steps: Bdd;
  readonly toNext: Renaming;
  readonly toNow: Renaming;
  private reached?: Bdd;
  private stuck?: Bdd;

  constructor(
    readonly manager: Manager,
    readonly netlist: Netlist,
    units: readonly Unit[],
    watched: Watched = NOTHING_WATCHED,
  ) {
    const pairs = netlist.ends.map(() => addStateVariables(manager, widthFor(netlist.dataCount + 1)));
    [this.labels, this.nextLabels] = [pairs.map(({ now }) => now), pairs.map(({ next }) => next)];
    ({
      factors: this.factors,
      steps: this.steps,
      flows: this.flows,
      moveBits: this.moveBits,
    } = productOf(
      manager,
      netlist,
      units,
      new Map(netlist.ends.map(({ node }, end) => [node, this.labels[end]])),
      watched,
    ));
    this.stepVariables = [...[...this.flows.values()].flat(), ...this.moveBits.values()];
    this.now = this.factors.flatMap(({ encoding }) => encoding.now);
    this.next = this.factors.flatMap(({ encoding }) => encoding.next);
    this.initial = manager.all(this.factors.map(({ encoding }) => encoding.initial));
    [this.toNext, this.toNow] = [new Renaming(this.now, this.next), new Renaming(this.next, this.now)];
  }

  get reachable(): Bdd {
    const { manager } = this;
    return (this.reached ??= manager
      .scope(() => {
        const [moves, now] = [this.steps.exists(manager.cube(this.stepVariables)), manager.cube(this.now)];
        const image = (states: Bdd, relation: Bdd): Bdd => states.andExists(relation, now).rename(this.toNow);
        // Closing each layer under solo steps keeps it from recording who had time for how many of them.
        const solo = soloSteps(manager, this.netlist, this.factors);
        return manager.fixedPoint(this.initial, reached =>
          manager.fixedPoint(reached.or(image(reached, moves)), states => image(states, solo)),
        );
      })
      .keep());
  }

  /** Reachable or not. */
  deadlocks(): Bdd {
    return (this.stuck ??= this.statesWithStep(this.manager.true).not().keep());
  }

  isDeadlock(state: Valuation): boolean {
    const { manager, now } = this;
    return manager.scope(() => this.deadlocks().given(manager.cube(now, now.map(state))).isTrue);
  }

  /** The states, reachable or not, that have a step with this condition on its variables. */
  statesWithStep(condition: Bdd): Bdd {
    return this.steps.andExists(condition, this.manager.cube([...this.stepVariables, ...this.next]));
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
    const { whole } = manager.iterate({ count: this.factors.length, whole: manager.true }, ({ count, whole }) => {
      if (count === 0) return undefined;
      const { relation, encoding } = this.factors[count - 1];
      const known = [...this.stepVariables, ...encoding.now, ...encoding.next];
      return { count: count - 1, whole: whole.and(relation.given(manager.cube(known, known.map(step)))) };
    });
    const truths = whole.solution()!;
    return variable => truths.has(variable) || step(variable);
  }
}
