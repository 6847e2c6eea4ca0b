import type { Bdd } from '../../../bdd/bdd.js';
import { numberSpelt, spelling, widthFor } from '../../../bdd/integers.js';
import { Manager, Renaming } from '../../../bdd/manager.js';
import type { Budget } from '../../../core/budget.js';
import { DisjointSets, getOrAdd, groupBy, range } from '../../../core/collections.js';
import { instanceName, type Netlist } from '../circuit/netlist.js';
import { portsOf, type Attachment } from '../states/assembly.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { instanceUnit } from '../symbolic/instance-unit.js';
import { productOf } from '../symbolic/product.js';
import { isFlowCode } from '../symbolic/table-encoding.js';
import { areEqual, type FlowCode, type Unit, type Valuation } from '../symbolic/unit.js';

/** Where glue meets the rest: a port of an instance with several states, or the environment at an exported node. */
export interface Terminal extends Attachment {
  /** None for the environment. */
  readonly instance?: number;
  /** Of the instance, or among the exported nodes. */
  readonly port: number;
  readonly cluster: number;
}

/** The datum at each terminal that fires. */
export type Flow = ReadonlyMap<Terminal, number>;

/** One of the flows is the other with the terminals permuted. */
export interface Difference {
  readonly possible: Flow;
  readonly impossible: Flow;
}

/** The nodes and one-state instances of a circuit, in connected clusters. Each is a relation on the flow at its terminals. */
export class Glue {
  readonly terminals: readonly Terminal[];
  readonly terminalsOf: ReadonlyMap<number, Terminal[]>;
  readonly instancesOf: ReadonlyMap<number, number[]>;
  readonly manager: Manager;
  private readonly codes = new Map<Terminal, FlowCode>();
  private readonly relations = new Map<number, Bdd>();
  private readonly builder: QuotientBuilder;

  constructor(
    readonly netlist: Netlist,
    isStateful: (instance: number) => boolean,
    budget: Budget,
  ) {
    const { instances, nodes, ends } = netlist;
    const clusters = new DisjointSets(nodes.length);
    const stateless = range(instances.length).filter(
      instance => !isStateful(instance) && instances[instance].nodes.length > 0,
    );
    for (const instance of stateless)
      for (const node of instances[instance].nodes) clusters.union(instances[instance].nodes[0], node);
    this.terminals = [
      ...ends.map(({ node, direction }, port): Terminal => ({
        node,
        direction: direction === 'source' ? 'sink' : 'source',
        port,
        cluster: clusters.find(node),
      })),
      ...range(instances.length)
        .filter(isStateful)
        .flatMap(instance =>
          portsOf(netlist, instance).map(({ node, direction }, port) => ({
            node,
            direction,
            instance,
            port,
            cluster: clusters.find(node),
          })),
        ),
    ];
    this.terminalsOf = groupBy(this.terminals, ({ cluster }) => cluster);
    this.instancesOf = groupBy(stateless, instance => clusters.find(instances[instance].nodes[0]));
    this.manager = new Manager(budget);
    this.builder = new QuotientBuilder(netlist, 'exact', budget);
  }

  nameOf({ instance, port }: Terminal): string {
    const { instances, ends } = this.netlist;
    return instance === undefined
      ? ends[port].name
      : `${instanceName(instances[instance])}.${instances[instance].component.ends[port].name}`;
  }

  /** The flows of the cluster's steps. Silence is among them only if the glue can move by itself. */
  relationOf(cluster: number): Bdd {
    const { manager } = this;
    return getOrAdd(this.relations, cluster, () =>
      manager
        .scope(() => {
          const units = [
            ...this.terminalsOf.get(cluster)!.map(terminal => this.probe(terminal)),
            ...(this.instancesOf.get(cluster) ?? []).map(instance => instanceUnit(instance, this.builder)),
          ];
          return productOf(manager, this.netlist, units, new Map()).steps;
        })
        .keep(),
    );
  }

  /** Its cluster's relation must have been asked for. */
  codeOf(terminal: Terminal): FlowCode {
    return this.codes.get(terminal)!;
  }

  silenceAt(terminals: readonly Terminal[]): Bdd {
    return spelling(
      this.manager,
      terminals.flatMap(terminal => this.codeOf(terminal)),
      0,
    );
  }

  flowIn(terminals: readonly Terminal[], values: Valuation): Flow {
    return new Map(
      terminals
        .map(terminal => [terminal, numberSpelt(this.codeOf(terminal), values) - 1] as const)
        .filter(([, datum]) => datum >= 0),
    );
  }

  /** None if the glue cannot tell the permuted terminals from the original ones (the thesis's Theorems 7.7 and 7.8). */
  differenceUnder(images: ReadonlyMap<Terminal, Terminal>): Difference | undefined {
    const imageOf = (terminal: Terminal): Terminal => images.get(terminal) ?? terminal;
    for (const [cluster, moved] of groupBy(images.keys(), terminal => terminal.cluster)) {
      const difference = this.manager.scope(() => {
        const target = imageOf(moved[0]).cluster;
        const [own, other] = [cluster, target].map(at =>
          this.relationOf(at).or(this.silenceAt(this.terminalsOf.get(at)!)),
        );
        const renamed = own.rename(
          new Renaming(
            moved.flatMap(terminal => this.codeOf(terminal)),
            moved.flatMap(terminal => this.codeOf(imageOf(terminal))),
          ),
        );
        if (renamed.equals(other)) return undefined;
        const isLost = !renamed.andNot(other).isFalse;
        const truths = (isLost ? renamed.andNot(other) : other.andNot(renamed)).solution()!;
        const after = this.flowIn(this.terminalsOf.get(target)!, variable => truths.has(variable));
        const before = new Map(
          this.terminalsOf
            .get(cluster)!
            .flatMap(terminal => (after.has(imageOf(terminal)) ? [[terminal, after.get(imageOf(terminal))!]] : [])),
        );
        return isLost ? { possible: before, impossible: after } : { possible: after, impossible: before };
      });
      if (difference) return difference;
    }
    return undefined;
  }

  /** A unit that takes any flow, and copies it to variables that stay visible. */
  private probe(terminal: Terminal): Unit {
    const { dataCount } = this.netlist;
    return {
      ports: [terminal],
      instances: [],
      encode: (manager, [flow]) => {
        const code = manager.addVariables(widthFor(dataCount + 1));
        this.codes.set(terminal, code);
        const moves = isFlowCode(manager, flow, dataCount).andNot(spelling(manager, flow, 0));
        return { now: [], next: [], initial: manager.true, moves, always: areEqual(manager, code, flow) };
      },
    };
  }
}
