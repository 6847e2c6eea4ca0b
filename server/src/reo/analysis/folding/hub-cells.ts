// A hub is an instance outside the copies that tells them apart. Its cells are shared out between its core and one slot
// for each copy. A pointer stays in the core with its id erased, and the slot of the copy that it names raises a flag.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, range, unique } from '../../../core/collections.js';
import { listed } from '../../../core/wording.js';
import { instanceName } from '../circuit/netlist.js';
import { digitsIn, type Coding } from '../ids/coding.js';
import type { Component } from '../module/component.js';
import { ModuleAutomaton } from '../module/module-automaton.js';
import { Identifiers } from '../reduction/writing.js';
import { functionOf } from '../rules/evaluate.js';
import { valuesIn } from '../rules/rule.js';
import { scalarModule, type RuleModule } from '../rules/rule-module.js';
import { simplified } from '../rules/simplify.js';
import { variablesOf, type Term } from '../values/terms.js';
import { BOOL, valueText } from '../values/types.js';
import { Unfoldable, type Copies, type Copy } from './copies.js';
import { cellsOf, cellTerm, type Cell } from './draft.js';

export interface Pointer {
  readonly coding: Coding;
  /** Whether it stands in an array. */
  readonly isElement: boolean;
  /** By pool, the flag among the cells of a slot. */
  readonly flags: ReadonlyMap<number, number>;
  /** The values that name at most one copy. No other is ever given to it. */
  readonly values: ReadonlyMap<number, { readonly erased: number; readonly owner?: Copy }>;
}

export class HubCells {
  readonly name: string;
  readonly module: RuleModule;
  readonly automaton: ModuleAutomaton;
  readonly core: Cell[] = [];
  /** By pool. */
  readonly slots: readonly Cell[][];
  /** By cell of the hub: the copy whose slot has it, and its number there or in the core. */
  readonly places: readonly { readonly home?: Copy; readonly at: number }[];
  readonly pointers = new Map<number, Pointer>();

  constructor(
    readonly instance: number,
    readonly copies: Copies,
    private readonly budget: Budget,
  ) {
    const { netlist, modules, firstCells } = copies.circuit;
    const { component } = netlist.instances[instance];
    const codings = copies.codingsOf(instance);
    const isPointer = (cell: number): boolean => copies.poolsNamedBy(codings[cell].coding).length > 0;
    this.name = instanceName(netlist.instances[instance]);
    this.automaton = new ModuleAutomaton(component);
    // A module with blanks has a rule for each state. The swaps do not see a blank that stands for no id of theirs.
    const needsBlanks = modules[instance].cells.some(
      ({ low }, cell) => isPointer(cell) && low < component.scalars[cell].low,
    );
    this.module = needsBlanks ? modules[instance] : scalarModule(component, budget);
    this.slots = copies.pools.map(() => []);
    const cells = cellsOf(component, this.module.cells);
    const numbers = new Map<number, number>();
    const identifiers = new Identifiers(cells.flatMap(({ type }) => (type.kind === 'enum' ? type.literals : [])));
    this.places = codings.map(({ address }, cell) => {
      const [home, other] = copies.ownersOf(address);
      if (other || (home && isPointer(cell)))
        throw new Unfoldable(`${this.name}.${cells[cell].name} links one copy to another`);
      if (!home) return { at: this.core.push({ ...cells[cell], name: identifiers.fresh(cells[cell].name) }) - 1 };
      const first = copies.numberIn(address, 0) - firstCells[instance];
      const name = cells[first].name.replace(/\[\d+\]/, '');
      return { home, at: getOrAdd(numbers, first, () => this.slots[home.pool].push({ ...cells[first], name }) - 1) };
    });
    for (const cell of range(cells.length).filter(isPointer)) this.addPointer(cell, cells[cell], codings[cell].coding!);
  }

  /** A term over cells with one home, as one over the cells of that core or slot. */
  atHome(term: Term): Term {
    return simplified(term, cell => cellTerm(this.places[cell].at, this.module.cells[cell]));
  }

  /** The hub's propositions that the core can tell by itself. */
  corePropositions(): Component['propositions'] {
    const isInCore = (term: Term): boolean => {
      const read = [...variablesOf(term)];
      const pointer = read.length === 1 ? this.pointers.get(read[0]) : undefined;
      if (!pointer)
        return read.length > 1 ? term.operands.every(isInCore) : read.every(cell => !this.places[cell].home);
      const valueAt = functionOf(term, read[0]);
      return [...pointer.values].every(([value, { erased }]) => valueAt(value) === valueAt(erased));
    };
    return this.copies.circuit.netlist.instances[this.instance].component.propositions
      .map(({ name, condition }) => ({ name, condition: this.module.onCells(this.automaton, condition) }))
      .filter(({ condition }) => isInCore(condition))
      .map(({ name, condition }) => ({ name, condition: this.atHome(condition) }));
  }

  /** Those of the core, and by pool those of a slot. The hub's must be all the ways to combine them. */
  initialStates(): { core: number[][]; slots: number[][][] } {
    const { module, automaton, places, copies } = this;
    const states = automaton.initialStates(this.budget).map(state => module.cellsOf(automaton, state));
    const namesCopy = (state: readonly number[]): boolean =>
      [...this.pointers].some(([cell, { coding }]) => copies.ownersOf(coding.digitsOf(state[cell])).length > 0);
    if (states.some(namesCopy)) throw new Unfoldable(`${this.name} can name a copy at the start`);
    const seenFrom = (home: Copy | undefined, { length }: readonly Cell[]): number[][] => {
      const own = states.map(state => {
        const values = new Array<number>(length).fill(0);
        places.forEach((place, cell) => {
          if (place.home === home) values[place.at] = state[cell];
        });
        return values;
      });
      return [...new Map(own.map(values => [values.join(), values])).values()];
    };
    const core = seenFrom(undefined, this.core);
    const slots = copies.pools.map(([first], pool) => seenFrom(first, this.slots[pool]));
    const ways = slots.reduce((count, { length }, pool) => count * length ** copies.pools[pool].length, core.length);
    if (ways !== states.length) throw new Unfoldable(`the initial states of ${this.name} relate the copies`);
    return { core, slots };
  }

  private addPointer(cell: number, { name, type }: Cell, coding: Coding): void {
    const { copies } = this;
    const values = new Map<number, { erased: number; owner?: Copy }>();
    for (const value of valuesIn(this.module.cells[cell])) {
      this.budget.tick();
      const digits = digitsIn(coding, value);
      const [owner, other] = copies.ownersOf(digits);
      if (!other) values.set(value, { erased: copies.numberIn(digits, 0), owner });
    }
    const kept = unique([...values.values()].map(({ erased }) => erased));
    const ids = unique([...values.values()].flatMap(({ erased, owner }) => (owner ? [erased] : [])));
    const texts = ids.map(id => valueText(type, [id]));
    this.core[this.places[cell].at] = {
      name: this.core[this.places[cell].at].name,
      type: type.kind === 'int' ? { ...type, low: Math.min(...kept), high: Math.max(...kept) } : type,
      remark: `${listed(texts, 4)}: the copy that has ${name} = 1`,
    };
    const flags = new Map(
      copies.poolsNamedBy(coding).map(pool => [pool, this.slots[pool].push({ name, type: BOOL }) - 1]),
    );
    this.pointers.set(cell, { coding, isElement: name.includes('['), flags, values });
  }
}
