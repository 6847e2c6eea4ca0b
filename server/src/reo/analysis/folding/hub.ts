// A hub as a core and a slot for each copy. For each copy that a step singles out, the core asks one slot for an action
// over a route node. What the step demands of all the other copies, or does to them, is a broadcast.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy, range, unique } from '../../../core/collections.js';
import { behaviourOf } from '../module/behaviour.js';
import { constant, FALSE, isConstant, termKey, TRUE, variablesOf, type Term } from '../values/terms.js';
import { Unfoldable, type Copies, type Copy } from './copies.js';
import { fired, pieceOf, type Draft, type DraftNode, type DraftRule, type Firing, type Port } from './draft.js';
import { HubCells } from './hub-cells.js';
import { MOST_SUBJECTS, RuleCases, tooManySubjects, type RuleCase } from './rule-cases.js';
import type { FoldedPort, Wiring } from './wiring.js';

/** What a step does in the core, or in one slot. */
interface Share extends DraftRule {
  readonly flow: Firing[];
  readonly tests: { cell: number; values: readonly number[] }[];
  readonly conditions: Term[];
  readonly updates: { cell: number; value: Term }[];
}

interface FoldedRule {
  readonly core: Share;
  /** By pool. */
  readonly slots: readonly { readonly subjects: readonly Share[]; readonly others?: Share }[];
}

/** A node between the core and the slots of one pool, with its port on either side. */
interface Channel {
  readonly out: Port;
  readonly in: Port;
}

/** With more actions than this, they also share a node. That spares the pool the steps that the core would refuse. */
const MOST_FREE_ACTIONS = 2;

const emptyShare = (): Share => ({ flow: [], tests: [], conditions: [], updates: [] });

export function isHub(instance: number, copies: Copies): boolean {
  const { nodes } = copies.circuit.netlist.instances[instance];
  return (
    nodes.some(node => copies.copyAtNode(node) ?? copies.poolsNamedAt(node).length > 0) ||
    copies
      .codingsOf(instance)
      .some(({ address, coding }) => copies.ownersOf(address).length + copies.poolsNamedBy(coding).length > 0)
  );
}

export class Hub {
  readonly cells: HubCells;
  readonly core: Draft;
  /** By pool. */
  readonly slots: readonly Draft[];
  private readonly ports: readonly FoldedPort[];
  private readonly portNumbers: ReadonlyMap<Port, number>;

  /** `isWanted` tells by their places which of the core's rules to keep. */
  constructor(instance: number, copies: Copies, wiring: Wiring, budget: Budget, isWanted: (rule: number) => boolean) {
    this.cells = new HubCells(instance, copies, budget);
    this.ports = wiring.portsOf(instance);
    const all = unique(this.ports.flatMap(({ port, companions }) => [port, ...companions.values()]));
    this.portNumbers = new Map(all.map((port, at) => [port, at]));
    const initial = this.cells.initialStates();
    const cases = new RuleCases(this.cells, wiring, budget);
    const found = new Map<string, FoldedRule>();
    for (const rule of this.cells.module.rules) {
      for (const own of cases.of(rule)) {
        const folded = this.folded(own);
        const slots = folded.slots.map(({ subjects, others }) => [
          subjects.map(share => this.keyOf(share)).sort(),
          others && this.keyOf(others),
        ]);
        getOrAdd(found, JSON.stringify([this.keyOf(folded.core), slots]), () => folded);
      }
    }
    // Cases are made for every value of a pointer, and the core alone shows that many of them never arise.
    const rules = [...found.values()];
    const { component } = pieceOf(this.drafts(rules, initial).core, copies.circuit.netlist.dataCount);
    const { isTabulated, enabled } = behaviourOf(component, budget);
    const possible = rules.filter((_, at) => !isTabulated || enabled.has(at)).filter((_, at) => isWanted(at));
    ({ core: this.core, slots: this.slots } = this.drafts(possible, initial));
  }

  private folded(own: RuleCase): FoldedRule {
    const { copies } = this.cells;
    const { shares, named } = this.sharesOf(own);
    const shareOf = (home: Copy | undefined): Share => shares.get(home) ?? emptyShare();
    const slots = copies.pools.map(pool => {
      const first = named.filter(copy => copy.pool === pool[0].pool);
      const rest = pool.filter(copy => !first.includes(copy));
      if (!rest.some(copy => shares.has(copy))) return { subjects: first.map(shareOf) };
      const [usual, ...unusual] = [...groupBy(rest, copy => this.keyOf(shareOf(copy))).values()].sort(
        (a, b) => b.length - a.length || Number(shares.has(a[0])) - Number(shares.has(b[0])),
      );
      return { subjects: [...first, ...unusual.flat()].map(shareOf), others: shares.get(usual[0]) };
    });
    if (slots.flatMap(({ subjects }) => subjects).length > MOST_SUBJECTS) throw tooManySubjects(this.cells);
    return { core: shareOf(undefined), slots };
  }

  /** By home. The copies `named` by the flow or by a pointer can never be among the others. */
  private sharesOf(own: RuleCase): { shares: Map<Copy | undefined, Share>; named: Copy[] } {
    const { cells } = this;
    const { places, pointers, copies, instance } = cells;
    const { nodes } = copies.circuit.netlist.instances[instance];
    const shares = new Map<Copy | undefined, Share>();
    const shareOf = (home: Copy | undefined): Share => getOrAdd(shares, home, emptyShare);
    const named = new Set<Copy>();
    const subjectShare = (copy: Copy): Share => {
      named.add(copy);
      return shareOf(copy);
    };
    for (const { port: at, erased, owner } of own.flow) {
      const [{ port, companions }, home] = [this.ports[at], copies.copyAtNode(nodes[at])];
      (home ? subjectShare(home) : shareOf(undefined)).flow.push({ port, datum: erased });
      if (owner && !home) subjectShare(owner).flow.push(fired(companions.get(owner.pool)!));
    }
    for (const [cell, values] of own.domains) {
      const [{ home, at }, pointer] = [places[cell], pointers.get(cell)];
      const target = pointer?.values.get(values[0]);
      shareOf(home).tests.push({ cell: at, values: target ? [target.erased] : values });
      if (target?.owner)
        subjectShare(target.owner).tests.push({ cell: pointer!.flags.get(target.owner.pool)!, values: [1] });
    }
    for (const condition of own.conditions) {
      const [cell] = variablesOf(condition);
      shareOf(places[cell]?.home).conditions.push(cells.atHome(condition));
    }
    for (const { cell, value } of own.updates) {
      const [{ home, at }, pointer, before] = [places[cell], pointers.get(cell), own.domains.get(cell)];
      if (isConstant(value) && before?.length === 1 && before[0] === value.value) continue;
      if (!pointer) {
        shareOf(home).updates.push({ cell: at, value: cells.atHome(value) });
        continue;
      }
      const [from, to] = [before![0], value.value].map(number => pointer.values.get(number));
      if (!to) throw new Unfoldable(`${cells.name}.${cells.core[at].name} can hold the ids of two copies`);
      if (to.erased !== from!.erased) shareOf(undefined).updates.push({ cell: at, value: constant(to.erased) });
      if (from!.owner === to.owner) continue;
      if (from!.owner)
        subjectShare(from!.owner).updates.push({ cell: pointer.flags.get(from!.owner.pool)!, value: FALSE });
      if (to.owner) subjectShare(to.owner).updates.push({ cell: pointer.flags.get(to.owner.pool)!, value: TRUE });
    }
    return { shares, named: [...named] };
  }

  private keyOf({ flow, tests, conditions, updates }: Share): string {
    return [
      ...flow.map(({ port, datum }) => `flow ${this.portNumbers.get(port)} ${datum}`),
      ...tests.map(({ cell, values }) => `${cell} in ${values.join()}`),
      ...conditions.map(termKey),
      ...updates.map(({ cell, value }) => `${cell} := ${termKey(value)}`),
    ]
      .sort()
      .join(';');
  }

  private drafts(
    rules: readonly FoldedRule[],
    initial: ReturnType<HubCells['initialStates']>,
  ): { core: Draft; slots: Draft[] } {
    const { cells } = this;
    const portsIn = (pool: number | undefined): Port[] =>
      [...this.portNumbers.keys()].filter(({ node }) => node.pool === pool);
    const corePorts = portsIn(undefined);
    const coreFlows = rules.map(({ core }) => [...core.flow]);
    const slots = range(cells.slots.length).map((pool): Draft => {
      const channels = new Map<string, Channel>();
      const channel = (key: string, name: string, kind: DraftNode['kind']): Channel =>
        getOrAdd(channels, key, () => {
          const node = { kind, name };
          return { out: { name, direction: 'sink', node }, in: { name, direction: 'source', node } };
        });
      const actionCounts = range(MOST_SUBJECTS).map(
        role =>
          unique(rules.flatMap(rule => rule.slots[pool].subjects.slice(role, role + 1).map(own => this.keyOf(own))))
            .length,
      );
      const slotRules = new Map<string, DraftRule>();
      rules.forEach((rule, at) => {
        const { subjects, others } = rule.slots[pool];
        const othersKey = others ? `all ${this.keyOf(others)}` : '';
        const broadcast = others ? [channel(othersKey, `all_${this.wordFor(others, pool)}`, 'replicate')] : [];
        // A pool spells out the data of a broadcast, so there is just one.
        const heard = broadcast.map(own => ({ port: own.in, datum: 0 }));
        coreFlows[at].push(...broadcast.map(own => ({ port: own.out, datum: 0 })));
        if (others) slotRules.set(othersKey, { ...others, flow: heard });
        subjects.forEach((share, role) => {
          const key = `${role} ${this.keyOf(share)} ${othersKey}`;
          const asked = [
            channel(key, `one_${this.wordFor(share, pool)}`, 'route'),
            ...(actionCounts[role] > MOST_FREE_ACTIONS ? [channel(`${role}`, 'one_copy', 'route')] : []),
          ];
          coreFlows[at].push(...asked.map(own => fired(own.out)));
          slotRules.set(key, { ...share, flow: [...share.flow, ...asked.map(own => fired(own.in)), ...heard] });
        });
      });
      corePorts.push(...[...channels.values()].map(own => own.out));
      return {
        ports: [...portsIn(pool), ...[...channels.values()].map(own => own.in)],
        cells: cells.slots[pool],
        initial: initial.slots[pool],
        rules: [...slotRules.values()],
      };
    });
    const coreRules = rules.map(({ core }, at) => ({ ...core, flow: coreFlows[at] }));
    return {
      core: {
        ports: corePorts,
        cells: cells.core,
        initial: initial.core,
        rules: coreRules,
        propositions: cells.corePropositions(),
      },
      slots,
    };
  }

  /** The port or the variable that a slot's share is about. */
  private wordFor({ flow, updates, tests, conditions }: Share, pool: number): string {
    const [cell] = [
      ...[...updates, ...tests].map(own => own.cell),
      ...conditions.flatMap(own => [...variablesOf(own)]),
    ];
    return flow[0]?.port.name ?? this.cells.slots[pool][cell]?.name ?? 'copy';
  }
}
