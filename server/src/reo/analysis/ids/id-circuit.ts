// Joins the slots of all instances at their nodes into kinds of id, and numbers the points that a symmetry may move.
import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { DisjointSets, getOrAdd, groupBy, range } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { numberUnder, type CellLayout, type Digits, type ValueLayout } from '../../../groups/cell-layout.js';
import type { Netlist } from '../circuit/netlist.js';
import { LIMITS } from '../limits.js';
import type { Component } from '../module/component.js';
import { MOST_LISTED_VALUES, valueCountOf, valuesIn } from '../rules/rule.js';
import { firstCellsOf, type RuleCircuit } from '../rules/rule-circuit.js';
import type { RuleModule } from '../rules/rule-module.js';
import type { Globals } from '../values/globals.js';
import { typeText, type Bounds, type Type } from '../values/types.js';
import {
  cellCodingsOf,
  codingOf,
  valuePointsOf,
  type CellCoding,
  type Coding,
  type IdRange,
  type Kind,
  type KindOf,
} from './coding.js';
import { idleTagsOf } from './idle-fields.js';
import { isPrivate, moduleTreeOf, withoutRigidKinds, type ModuleKinds, type ModuleTree } from './module-tree.js';
import { slotsOf } from './slot-inference.js';
import { slotsIn, type ModuleSlots } from './slots.js';

export interface CircuitKind extends Kind {
  /** It is no datum and no index, but only the value of some variables of one instance. */
  readonly isPrivate: boolean;
}

export interface IdInstance {
  readonly slots: ModuleSlots;
  readonly tree: ModuleTree;
  /** For each kind of the tree, the circuit's. */
  readonly kinds: ReadonlyMap<Kind, CircuitKind>;
}

/** The slots of every instance, and the values that each might hold as an id. */
export class SlotKinds {
  readonly slots: readonly ModuleSlots[];
  readonly dataType: Type;
  private readonly firstSlots: number[] = [];
  private readonly joined = new DisjointSets();
  private readonly ranges = new Map<number, IdRange>();

  constructor(
    readonly netlist: Netlist,
    globals: Globals,
    budget: Budget,
  ) {
    const { joined } = this;
    const inferred = new Map<Component, ModuleSlots>();
    const byOutline = new Map<string, ModuleSlots>();
    this.dataType = globals.dataType();
    this.slots = netlist.instances.map(({ component }) =>
      getOrAdd(inferred, component, () =>
        getOrAdd(byOutline, outlineOf(component), () =>
          slotsOf(component, this.dataType, globals.program.declarations),
        ),
      ),
    );
    const atNodes = new Map<number, number[]>();
    this.slots.forEach(({ leaders, data }, instance) => {
      const first = (this.firstSlots[instance] = joined.size);
      budget.tick(leaders.length);
      for (const leader of leaders) joined.union(joined.add(), first + leader);
      netlist.instances[instance].nodes.forEach((node, port) => {
        const own = slotsIn(data[port]).map(slot => first + slot);
        getOrAdd(atNodes, node, () => own).forEach((slot, at) => joined.union(slot, own[at]));
      });
    });
    this.findRanges();
    for (const [kind, idleTags] of idleTagsOf(this, budget))
      if (idleTags.length > 0 && this.ranges.has(kind)) this.ranges.set(kind, { ...this.ranges.get(kind)!, idleTags });
  }

  get hasCandidates(): boolean {
    return this.ranges.size > 0;
  }

  kindOf(instance: number, slot: number): number {
    return this.joined.find(this.firstSlots[instance] + slot);
  }

  rangesOf(instance: number): Map<number, IdRange> {
    const ranges = new Map<number, IdRange>();
    for (const leader of this.slots[instance].leaders) {
      const bounds = this.ranges.get(this.kindOf(instance, leader));
      if (bounds) ranges.set(leader, bounds);
    }
    return ranges;
  }

  /** An id fits every slot of its kind. So `-1` for nobody, which no index has, is no id. */
  private findRanges(): void {
    const { ranges } = this;
    const used = new Set<number>();
    this.slots.forEach(({ slots, readData }, instance) =>
      slots.forEach(({ bounds, role }, slot) => {
        if (!bounds) return;
        const kind = this.kindOf(instance, slot);
        const { low, high } = ranges.get(kind) ?? bounds;
        ranges.set(kind, { low: Math.max(low, bounds.low), high: Math.min(high, bounds.high) });
        if (role === 'datum' ? readData.has(slot) : role !== 'truth') used.add(kind);
      }),
    );
    for (const [kind, bounds] of ranges)
      if (!used.has(kind) || valueCountOf(bounds) < 2 || valueCountOf(bounds) > MOST_LISTED_VALUES) ranges.delete(kind);
  }
}

/** All that the slots depend on. The copies of a module differ in their ids, but seldom in this. */
function outlineOf({ prototype, variables, ends }: Component): string {
  const members = [variables.map(({ name, type }) => `${name} ${typeText(type)}`), ends.map(({ name }) => name)];
  return JSON.stringify([prototype?.declaration.id, members]);
}

/** Its points are the instances, then the nodes, then each kind followed by its values. */
export class IdCircuit implements RuleCircuit {
  readonly netlist: Netlist;
  readonly instances: readonly IdInstance[];
  readonly kinds: readonly CircuitKind[];
  readonly pointCount: number;
  readonly modules: readonly RuleModule[];
  readonly firstCells: readonly number[];
  private readonly dataType: Type;
  private readonly portsAtNodes: ReadonlyMap<number, readonly { instance: number; port: number }[]>;
  private built?: { codings: CellCoding[]; cells: Bounds[]; layout: CellLayout };

  constructor(slotKinds: SlotKinds, budget: Budget) {
    const { netlist, dataType } = slotKinds;
    [this.netlist, this.dataType] = [netlist, dataType];
    const kinds = new Map<number, CircuitKind>();
    const trees = new Map<Component, Map<string, ModuleTree>>();
    const kept = new Map<ModuleSlots, Map<string, ModuleKinds>>();
    let point = netlist.instances.length + netlist.nodes.length;
    this.instances = netlist.instances.map(({ component }, instance) => {
      const [slots, ranges] = [slotKinds.slots[instance], slotKinds.rangesOf(instance)];
      const known = getOrAdd(trees, component, () => new Map<string, ModuleTree>());
      const key = JSON.stringify([...ranges]);
      const tree = getOrAdd(known, key, () => {
        // The first copy of a module decides for all, since only trees with the same kinds can map onto each other.
        const ofModule = getOrAdd(kept, slots, () => new Map<string, ModuleKinds>());
        const given = getOrAdd(ofModule, key, () => withoutRigidKinds(component, { slots, ranges, dataType }, budget));
        return moduleTreeOf(component, given, budget);
      });
      const own = [...tree.kinds].map(([leader, kind]): [Kind, CircuitKind] => [
        kind,
        getOrAdd(kinds, slotKinds.kindOf(instance, leader), () => {
          const fresh = { ...kind, point, isPrivate: isPrivate(slots, leader) };
          point += 1 + valueCountOf(kind);
          return fresh;
        }),
      ]);
      return { slots, tree, kinds: new Map(own) };
    });
    if (point > LIMITS.points)
      throw new OutOfBudget(`the circuit has more than the limit of ${formatCount(LIMITS.points)} parts and ids`);
    [this.kinds, this.pointCount] = [[...kinds.values()], point];
    this.modules = this.instances.map(({ tree }) => tree.module);
    this.firstCells = firstCellsOf(this.modules);
    const ports = netlist.instances.flatMap(({ nodes }, instance) =>
      nodes.map((node, port) => ({ node, instance, port })),
    );
    this.portsAtNodes = groupBy(ports, ({ node }) => node);
  }

  get cells(): readonly Bounds[] {
    return this.build().cells;
  }

  get layout(): CellLayout {
    return this.build().layout;
  }

  /** By cell of the circuit. The first point of an address is the instance. */
  get codings(): readonly CellCoding[] {
    return this.build().codings;
  }

  kindsOf(instance: number): KindOf {
    const { slots, tree, kinds } = this.instances[instance];
    return slot => kinds.get(tree.kinds.get(slots.leaders[slot!])!);
  }

  /** Of the numbers of the data at a node, counted from `first`. */
  codingAt(node: number, first: number = 0): Coding | undefined {
    const [end] = this.portsAtNodes.get(node) ?? [];
    return (
      end &&
      codingOf(this.dataType, this.instances[end.instance].slots.data[end.port], this.kindsOf(end.instance), first)
    );
  }

  renamedDatum(node: number, datum: number, images: Int32Array): number {
    const digits = this.codingAt(node)?.digitsOf(datum);
    return digits ? numberUnder(digits, this.layout.ranks, images) : datum;
  }

  /** The point of the circuit for a point of an instance's tree. */
  pointOf(instance: number, local: number): number {
    const { instances } = this.netlist;
    if (local < instances[instance].nodes.length) return instances.length + instances[instance].nodes[local];
    for (const [own, kind] of this.instances[instance].kinds)
      if (local <= own.point + valueCountOf(own)) return kind.point + local - own.point;
    throw new Error('A tree has a point that is neither a port nor an id.');
  }

  private build(): NonNullable<IdCircuit['built']> {
    if (this.built) return this.built;
    const inInstance = ({ base, points, strides }: Digits, instance: number): Digits => ({
      base,
      points: [instance, ...points],
      strides: [1, ...strides],
    });
    const codings = range(this.instances.length).flatMap(instance =>
      cellCodingsOf(
        this.netlist.instances[instance].component,
        this.instances[instance].slots.variables,
        this.kindsOf(instance),
      ).map(({ address, coding }) => ({ address: inInstance(address, instance), coding })),
    );
    const ranks = new Int32Array(this.pointCount);
    ranks.set(this.firstCells);
    for (const kind of this.kinds) ranks.set(valuesIn(kind), kind.point + 1);
    const shared = new Map<string, ValueLayout>();
    const layoutOf = (coding: Coding): ValueLayout =>
      getOrAdd(shared, coding.key, () => ({
        points: coding.kinds.flatMap(valuePointsOf),
        digitsOf: value => coding.digitsOf(value),
      }));
    const values = codings.map(({ coding }) => coding && layoutOf(coding));
    const layout = { ranks, addresses: codings.map(({ address }) => address), values };
    return (this.built = { codings, cells: this.modules.flatMap(({ cells }) => cells), layout });
  }
}
