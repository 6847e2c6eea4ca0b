// One module's rules as a tree over its own points: its ports, then each kind of id followed by its values.
import type { Budget } from '../../../core/budget.js';
import { range, RecentCache, unique } from '../../../core/collections.js';
import { hashOfText } from '../../../groups/hash.js';
import { Structure, type Tree } from '../../../groups/structure.js';
import { exceptionalRoles, summarise, type PointClass, type Summary } from '../../../groups/ties.js';
import { ANY_DATUM } from '../automaton.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { valueCountOf } from '../rules/rule.js';
import { scalarModule, type RuleModule } from '../rules/rule-module.js';
import { conjunctsOf } from '../values/terms.js';
import { typeText, type Bounds, type Type } from '../values/types.js';
import { withBlanks } from './blanks.js';
import { cellCodingsOf, codingOf, valuePointsOf, type Coding, type IdRange, type Kind } from './coding.js';
import { stemOf, type ModuleSlots } from './slots.js';
import { TermTrees } from './term-trees.js';

export interface Described {
  readonly tree: Tree;
  /** Of the values of a kind, only those with an unusual role have one here. */
  readonly summary: Summary;
}

export interface ModuleTree {
  readonly module: RuleModule;
  readonly structure: Structure;
  /** By the slot that leads each. */
  readonly kinds: ReadonlyMap<number, Kind>;
  /** Its cells, ports and rules. */
  readonly steps: Described;
  readonly start: Described;
}

export interface ModuleKinds {
  readonly slots: ModuleSlots;
  /** By leading slot, the values that might be renamed. */
  readonly ranges: ReadonlyMap<number, IdRange>;
  readonly dataType: Type;
}

const recent = new RecentCache<string, ModuleTree>(1024);
const recentRigid = new RecentCache<string, number[]>(1024);

/** The ranges without those of phases and counters, which are no ids unless two of their values look alike. */
export function withoutRigidKinds(component: Component, given: ModuleKinds, budget: Budget): ModuleKinds {
  const optional = [...given.ranges.keys()].filter(leader => isPrivate(given.slots, leader));
  if (optional.length === 0) return given;
  const rigid = recentRigid.get(keyOf(component, given), () =>
    new TreeWriter(component, given, false, budget).rigidAmong(optional),
  );
  return { ...given, ranges: new Map([...given.ranges].filter(([leader]) => !rigid.includes(leader))) };
}

export function moduleTreeOf(component: Component, given: ModuleKinds, budget: Budget): ModuleTree {
  return recent.get(keyOf(component, given), () => new TreeWriter(component, given, true, budget).result());
}

function keyOf(component: Component, { slots, ranges, dataType }: ModuleKinds): string {
  const outline = [
    component.variables.map(({ type }) => typeText(type)),
    component.ends.map(({ name }) => stemOf(name)),
    typeText(dataType),
    slots.leaders,
    slots.slots.map(({ role }) => role),
    [...ranges],
  ];
  return `${JSON.stringify(outline)} ${component.key}`;
}

/** Whether the kind neither passes through a port nor picks from an array. */
export function isPrivate({ slots, leaders }: ModuleSlots, leader: number): boolean {
  return slots.every(({ role }, slot) => leaders[slot] !== leader || (role !== 'datum' && role !== 'index'));
}

class TreeWriter {
  private readonly structure = new Structure();
  private readonly kinds = new Map<number, Kind>();
  private readonly module: RuleModule;
  private readonly hasBlanks: boolean;
  private readonly cells: { tree: Tree; bounds: Bounds; coding?: Coding }[];
  private readonly data: (Coding | undefined)[];
  private readonly terms: TermTrees;
  private readonly classes = new Map<number, PointClass>();

  constructor(
    private readonly component: Component,
    { slots, ranges, dataType }: ModuleKinds,
    looksForBlanks: boolean,
    private readonly budget: Budget,
  ) {
    let point = component.ends.length;
    for (const [leader, bounds] of ranges) {
      this.kinds.set(leader, { ...bounds, point });
      point += 1 + valueCountOf(bounds);
    }
    const kindOf = (slot: number | undefined): Kind | undefined => this.kinds.get(slots.leaders[slot!]);
    const codings = cellCodingsOf(component, slots.variables, kindOf);
    // A tag, or the length of a queue, says whether a datum counts, and not the other way round. So those come later.
    const turnOf = ({ kinds: [first] }: Coding): number => {
      const own = slots.slots.filter((_, slot) => kindOf(slot) === first);
      return own.some(({ role }) => role === 'datum') ? 0 : own[0].enumeration === undefined ? 1 : 2;
    };
    const blanked = looksForBlanks ? withBlanks(component, codings, turnOf, budget) : undefined;
    this.hasBlanks = blanked !== undefined;
    this.module = blanked ?? scalarModule(component, budget);
    this.terms = new TermTrees(this.structure, cell => this.cells[cell], budget);
    this.cells = codings.map(({ address, coding }, cell) => ({
      tree: this.terms.digits('cell ', address),
      bounds: this.module.cells[cell],
      coding,
    }));
    const data = new Map(unique(slots.data).map(shape => [shape, codingOf(dataType, shape, kindOf)]));
    this.data = slots.data.map(shape => data.get(shape));
  }

  result(): ModuleTree {
    const { module, structure, kinds } = this;
    const described = (tree: Tree): Described => {
      const summary = this.summaryOf(tree);
      const ids = new Map([...summary.roles].filter(([point]) => point >= this.component.ends.length));
      const ports = [...summary.roles].filter(([point]) => !ids.has(point));
      const roles = new Map([...ports, ...exceptionalRoles(ids, own => this.classOf(own))]);
      return { tree, summary: { ...summary, roles } };
    };
    return { module, structure, kinds, steps: described(this.steps()), start: described(this.start()) };
  }

  /** The kinds in which no two values have the same role. */
  rigidAmong(leaders: readonly number[]): number[] {
    const { roles } = this.summaryOf(this.steps());
    return leaders.filter(leader => {
      const kind = this.kinds.get(leader)!;
      const own = valuePointsOf(kind).flatMap(point => roles.get(point) ?? []);
      return new Set(own).size === own.length && own.length > 0;
    });
  }

  private steps(): Tree {
    const { structure, terms, cells, data } = this;
    const declared = (label: string, tree: Tree, coding: Coding | undefined): Tree =>
      structure.sequence(`${label} ${coding?.form ?? ''}`, [
        tree,
        ...(coding?.kinds ?? []).map(kind => structure.point(kind.point)),
      ]);
    const { ends } = this.component;
    const ports = ends.map(({ direction }, port) => structure.sequence(direction, [structure.point(port)]));
    const rules = this.module.rules.map(({ flow, tests, conditions, updates }) =>
      structure.set('rule', [
        ...flow.map(({ port, datum }) =>
          structure.sequence(
            'flow',
            datum === ANY_DATUM ? [ports[port]] : [ports[port], terms.value(datum, data[port])],
          ),
        ),
        ...tests.map(({ cell, values }) => terms.among(cell, values)),
        ...conditions.map(condition => structure.sequence('if', [terms.term(condition)])),
        ...updates.map(({ cell, value }) =>
          structure.sequence(':=', [cells[cell].tree, terms.term(value, cells[cell].coding)]),
        ),
      ]),
    );
    return structure.set('module', [
      ...cells.map(({ tree, bounds, coding }) => declared(`var ${bounds.low}..${bounds.high}`, tree, coding)),
      ...ports.map((tree, port) => declared('port', tree, data[port])),
      ...rules,
    ]);
  }

  private start(): Tree {
    const { structure, terms, component, budget } = this;
    if (!this.hasBlanks)
      return structure.set(
        'start',
        conjunctsOf(component.initial).map(own => terms.term(own)),
      );
    const { automaton } = behaviourOf(component, budget);
    const states = automaton.initialStates(budget).map(state =>
      structure.set(
        'state',
        this.module.cellsOf(automaton, state).map((value, cell) => terms.among(cell, [value])),
      ),
    );
    return structure.set('starts', states);
  }

  private summaryOf(tree: Tree): Summary {
    return summarise(tree, point => this.classOf(point), this.budget);
  }

  private classOf(point: number): PointClass {
    if (!this.classes.has(point)) {
      const [colour, points] = this.peersOf(point);
      const own = { colour: hashOfText(colour), points };
      for (const peer of points) this.classes.set(peer, own);
    }
    return this.classes.get(point)!;
  }

  private peersOf(point: number): [colour: string, points: number[]] {
    const { ends } = this.component;
    if (point < ends.length) {
      const stem = stemOf(ends[point].name);
      return ['port', range(ends.length).filter(port => stemOf(ends[port].name) === stem)];
    }
    const kind = [...this.kinds.values()].findLast(own => own.point <= point)!;
    if (kind.point === point) return ['kind', [point]];
    return [`${kind.low}..${kind.high}`, valuePointsOf(kind)];
  }
}
