// One BDD for a whole gate, and better orders for its events.
import type { Bdd } from '../../bdd/bdd.js';
import { bestOrder, type Ordering } from '../../bdd/best-order.js';
import { Manager } from '../../bdd/manager.js';
import type { Budget } from '../../core/budget.js';
import { canonicaliserOf } from '../../groups/canonical.js';
import type { Group } from '../../groups/group.js';
import type { Literal, Logic } from './circuit.js';
import { gateDiagram } from './gate-diagrams.js';

/** The group must keep the function. */
export interface EventGroup {
  readonly group: Group;
  readonly eventAt: (point: number) => number | undefined;
}

export class GateOrder {
  /** By variable. */
  readonly events: readonly number[];
  /** In the order in which a walk down from the gate meets the events. */
  readonly asWritten: Ordering;
  private readonly bdd: Bdd;

  constructor(
    { circuit, root }: Logic,
    private readonly budget: Budget,
  ) {
    const manager = new Manager(budget, { isDeep: true });
    const uses = circuit.usesBelow([root]);
    const events: number[] = [];
    circuit.nodes.forEach(({ kind }, node) => kind === 'event' && uses[node] > 0 && manager.addVariables(1));
    this.bdd = manager.scope(() => {
      const diagrams = [manager.false];
      const diagramOf = (literal: Literal): Bdd =>
        literal & 1 ? diagrams[literal >> 1].not() : diagrams[literal >> 1];
      circuit.nodes.forEach((own, node) => {
        if (node === 0 || uses[node] === 0) return;
        diagrams[node] =
          own.kind === 'event'
            ? manager.variable(events.push(own.value) - 1)
            : gateDiagram(manager, own, own.inputs.map(diagramOf));
      });
      return diagramOf(root);
    });
    this.events = events;
    this.asWritten = this.present();
  }

  /** Quick, and with no guarantee. */
  sifted(): Ordering {
    this.bdd.manager.sift();
    const found = this.present();
    return found.size < this.asWritten.size ? found : this.asWritten;
  }

  best(epsilon: number, known: Ordering, { group, eventAt }: EventGroup): ReturnType<typeof bestOrder> {
    const variableOf = new Map(this.events.map((event, variable) => [event, variable]));
    const canonicaliser = canonicaliserOf(group, point => variableOf.get(eventAt(point) ?? -1), this.budget);
    const keyOf = (variables: readonly number[]): string => {
      const vector = new Int32Array(this.events.length);
      for (const variable of variables) vector[variable] = 1;
      canonicaliser.canonicalise(vector);
      return vector.join('');
    };
    return bestOrder(this.bdd, { epsilon, known, keyOf });
  }

  private present(): Ordering {
    const { manager, nodeCount } = this.bdd;
    return { variables: this.bdd.support().sort((a, b) => manager.levelOf(a) - manager.levelOf(b)), size: nodeCount };
  }
}
