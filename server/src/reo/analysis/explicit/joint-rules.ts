// Joins the rules of instances at their nodes. The joining does not depend on the state, so it is done once, as a tree
// that grows where guards hold. Finding a state's steps is then only a matter of trying guards.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy } from '../../../core/collections.js';
import { ANY_DATUM } from '../automaton.js';
import type { RuleCircuit } from '../rules/rule-circuit.js';
import { GuardedRule, keyCellOf } from './guarded-rule.js';
import { Step } from './step.js';

interface End {
  readonly instance: number;
  readonly port: number;
}

/** A rule, on top of those chosen before it. */
interface Branch {
  readonly rule: GuardedRule;
  readonly parent?: Branch;
  /** Set when its guard first holds: the step if no node lacks a partner, and else the rules that could be that partner. */
  step?: Step;
  choices?: readonly Choices[];
}

/** Past this many branches the tree is dropped, and grown anew. */
const MOST_BRANCHES = 2_000_000;

/** Branches of one instance, sorted out by the value of one cell. */
class Choices {
  private readonly key?: number;
  private readonly keyCell: number;
  private readonly low: number;
  private byValue: (readonly Branch[] | undefined)[] = [];

  constructor(
    private branches: readonly Branch[],
    circuit: RuleCircuit,
  ) {
    const { instance } = branches[0].rule;
    this.key = keyCellOf(
      branches.map(({ rule }) => rule),
      circuit,
    );
    this.keyCell = this.key === undefined ? -1 : circuit.firstCells[instance] + this.key;
    this.low = circuit.cells[this.keyCell]?.low ?? 0;
  }

  candidatesIn(cells: Int32Array): readonly Branch[] {
    if (this.keyCell < 0) return this.branches;
    const value = cells[this.keyCell];
    return (this.byValue[value - this.low] ??= this.branches.filter(({ rule }) =>
      rule.rule.tests.every(({ cell, values }) => cell !== this.key || values.includes(value)),
    ));
  }

  drop(branch: Branch): void {
    this.branches = this.branches.filter(other => other !== branch);
    this.byValue = this.byValue.map(own => own?.filter(other => other !== branch));
  }
}

/**
 * Lists connected steps: those that cannot be cut into two steps with no firing node in common. Every step of the
 * circuit is a set of connected steps that share no instance and no node.
 */
export class JointRules {
  private readonly rules: readonly (readonly GuardedRule[])[];
  private readonly writers: readonly End[][];
  private readonly readers: readonly End[][];
  /** A step is found from the first of its instances in this order. Those with many ports decide the most, and lead. */
  private readonly ranks: Int32Array;
  private readonly byPort = new Map<number, Map<number, Map<number, GuardedRule[]>>>();
  private roots?: readonly Choices[];
  private branchCount = 0;

  constructor(
    private readonly circuit: RuleCircuit,
    public budget: Budget,
  ) {
    const { instances, nodes } = circuit.netlist;
    this.rules = circuit.modules.map(({ rules }, instance) => {
      budget.tick(rules.length);
      return rules.map(rule => new GuardedRule(instance, rule, circuit));
    });
    [this.writers, this.readers] = [0, 1].map(() => nodes.map((): End[] => []));
    instances.forEach(({ component, nodes: own }, instance) =>
      component.ends.forEach(({ direction }, port) =>
        (direction === 'sink' ? this.writers : this.readers)[own[port]].push({ instance, port }),
      ),
    );
    this.ranks = new Int32Array(instances.length);
    [...instances.keys()]
      .sort((a, b) => instances[b].nodes.length - instances[a].nodes.length)
      .forEach((instance, rank) => (this.ranks[instance] = rank));
  }

  /** Replaces the contents of `steps`. */
  list(cells: Int32Array, steps: Step[]): void {
    if (!this.roots || this.branchCount > MOST_BRANCHES) {
      this.branchCount = 0;
      this.roots = this.choicesOf(this.rules.flat(), undefined);
    }
    steps.length = 0;
    this.budget.tick(1 + (this.roots.length >> 3));
    this.walk(this.roots, cells, steps);
  }

  private walk(all: readonly Choices[], cells: Int32Array, steps: Step[]): void {
    for (let group = 0; group < all.length; group++) {
      const branches = all[group].candidatesIn(cells);
      for (let at = 0; at < branches.length; at++) {
        const branch = branches[at];
        if (!branch.rule.holds(cells)) continue;
        if (!branch.step && !branch.choices) this.grow(branch);
        if (branch.step) steps.push(branch.step);
        else if (branch.choices!.length > 0) this.walk(branch.choices!, cells, steps);
        else all[group].drop(branch);
      }
    }
  }

  private grow(branch: Branch): void {
    const chosen: GuardedRule[] = [];
    for (let own: Branch | undefined = branch; own; own = own.parent) chosen.push(own.rule);
    chosen.reverse();
    this.budget.tick(4 + chosen.length);
    const data = this.dataOf(chosen);
    const lack = data && this.firstLack(chosen, data);
    if (data && !lack) branch.step = new Step(chosen, data, this.circuit);
    else branch.choices = this.choicesOf(lack ? lack.ends.flatMap(end => this.rulesAt(end, lack.datum)) : [], branch);
  }

  /** By firing node. None if two rules disagree on a datum. */
  private dataOf(chosen: readonly GuardedRule[]): Map<number, number> | undefined {
    const data = new Map<number, number>();
    for (const { instance, rule } of chosen) {
      for (const { port, datum } of rule.flow) {
        const node = this.circuit.netlist.instances[instance].nodes[port];
        const known = data.get(node) ?? ANY_DATUM;
        if (known !== ANY_DATUM && datum !== ANY_DATUM && datum !== known) return undefined;
        data.set(node, known === ANY_DATUM ? datum : known);
      }
    }
    return data;
  }

  /** The ends of which a firing node needs one more. There are none to choose from if it cannot fire in this way. */
  private firstLack(
    chosen: readonly GuardedRule[],
    data: ReadonlyMap<number, number>,
  ): { ends: readonly End[]; datum: number } | undefined {
    const moves = new Map(chosen.map(({ instance, rule }) => [instance, rule]));
    const fires = ({ instance, port }: End): boolean =>
      moves.get(instance)?.flow.some(own => own.port === port) ?? false;
    const isFree = ({ instance }: End): boolean =>
      !moves.has(instance) && this.ranks[instance] > this.ranks[chosen[0].instance];
    let lack: { ends: readonly End[]; datum: number } | undefined;
    for (const [node, datum] of data) {
      const isBroadcast = this.circuit.netlist.nodes[node].kind === 'replicate';
      const sides = [
        this.writers[node],
        ...(isBroadcast ? this.readers[node].map(end => [end]) : [this.readers[node]]),
      ];
      this.budget.tick((sides.length + sides[0].length) >> 3);
      for (const ends of sides.filter(({ length }) => length > 0)) {
        const firing = ends.filter(fires).length;
        const free = firing === 0 ? ends.filter(isFree) : [];
        if (firing !== 1 && free.length === 0) return { ends: [], datum };
        if (firing === 0) lack ??= { ends: free, datum };
      }
    }
    return lack;
  }

  private rulesAt({ instance, port }: End, datum: number): GuardedRule[] {
    const ports = getOrAdd(this.byPort, instance, () => {
      const uses = this.rules[instance].flatMap(own => own.rule.flow.map(flow => ({ ...flow, own })));
      const byDatum = (alike: typeof uses): Map<number, GuardedRule[]> =>
        new Map([...groupBy(alike, use => use.datum)].map(([key, same]) => [key, same.map(({ own }) => own)]));
      return new Map([...groupBy(uses, use => use.port)].map(([key, alike]) => [key, byDatum(alike)]));
    });
    const rules = ports.get(port) ?? new Map<number, GuardedRule[]>();
    return datum === ANY_DATUM ? [...rules.values()].flat() : [datum, ANY_DATUM].flatMap(own => rules.get(own) ?? []);
  }

  private choicesOf(rules: readonly GuardedRule[], parent: Branch | undefined): Choices[] {
    this.branchCount += rules.length;
    this.budget.tick(rules.length);
    const branches = [...new Set(rules)].map((rule): Branch => ({ rule, parent, step: undefined, choices: undefined }));
    return [...groupBy(branches, ({ rule }) => rule.instance).values()].map(own => new Choices(own, this.circuit));
  }
}
