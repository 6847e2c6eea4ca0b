// An instance of the first copy, rewritten so that it can stand for its counterpart in every copy.
import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { getOrAdd, range } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { SILENT } from '../automaton.js';
import { instanceName } from '../circuit/netlist.js';
import { valuePointsOf } from '../ids/coding.js';
import { LIMITS } from '../limits.js';
import { ModuleAutomaton } from '../module/module-automaton.js';
import { evaluationOf } from '../rules/evaluate.js';
import { simplified } from '../rules/simplify.js';
import { constant, equal, ifElse, termKey, type Term } from '../values/terms.js';
import { digitsIn } from '../ids/coding.js';
import { Unfoldable, type Copies, type Copy } from './copies.js';
import { cellsOf, cellTerm, fired, pieceOf, type DraftRule, type Firing, type Piece } from './draft.js';
import type { FoldedPort, Wiring } from './wiring.js';

export class Member {
  readonly piece: Piece;
  private readonly copy: Copy;
  private readonly ports: readonly FoldedPort[];
  private readonly automaton: ModuleAutomaton;
  /** The cells in each state. None if the instance is kept as it is. */
  private readonly states?: (readonly number[])[];
  private readonly terms = new Map<string, Term>();

  constructor(
    private readonly instance: number,
    private readonly copies: Copies,
    private readonly wiring: Wiring,
    private readonly budget: Budget,
  ) {
    const { component } = copies.circuit.netlist.instances[instance];
    this.copy = copies.copyAt(instance)!;
    this.ports = wiring.portsOf(instance);
    this.automaton = new ModuleAutomaton(component);
    if (copies.codingsOf(instance).some(({ address }) => copies.ownersOf(address).length > 1))
      throw new Unfoldable(`${this.name} has a variable for each of the other copies`);
    this.states = this.isAnonymous() ? undefined : [];
    const piece = this.states
      ? this.rewritten(this.states)
      : { component, nodes: this.ports.map(own => own.port.node) };
    this.piece = { ...piece, component: { ...piece.component, propositions: this.commonPropositions() } };
  }

  /** A term over the scalars of the counterpart in one copy, as one over the scalars of the piece. */
  termFor(term: Term, index: number): Term {
    const { copies, states } = this;
    if (!states) return term;
    const { modules, firstCells } = copies.circuit;
    const counterpart = copies.pointIn(this.instance, index);
    const codings = copies.codingsOf(counterpart);
    const moved = simplified(modules[counterpart].onCells(this.automaton, term), theirs => {
      const cell = copies.numberIn(codings[theirs].address, 0) - firstCells[this.instance];
      const { coding } = copies.codingsOf(this.instance)[cell];
      const read = cellTerm(cell, modules[this.instance].cells[cell]);
      return [...new Set(states.map(state => state[cell]))].reduce((rest, value) => {
        const image = copies.numberIn(digitsIn(coding, value), index);
        return image === value ? rest : ifElse(equal(read, constant(value)), constant(image), rest);
      }, read);
    });
    // Terms that agree in every state are written alike, so that a formula is seen to treat the copies alike.
    const evaluate = evaluationOf(moved);
    this.budget.tick(states.length);
    return getOrAdd(this.terms, states.map(state => evaluate(Int32Array.from(state))).join(), () => moved);
  }

  private get name(): string {
    return instanceName(this.copies.circuit.netlist.instances[this.instance]);
  }

  /** It meets no id, and its counterparts are in the same states when they take its place. */
  private isAnonymous(): boolean {
    const { copies, instance } = this;
    const { modules, layout, netlist } = copies.circuit;
    const codings = copies.codingsOf(instance);
    if (netlist.instances[instance].nodes.some(node => copies.poolsNamedAt(node).length > 0)) return false;
    const points = codings.flatMap(({ address, coding }) => [
      ...address.points.slice(1),
      ...(coding?.kinds ?? []).flatMap(valuePointsOf),
    ]);
    return copies.pools[this.copy.pool].every(
      ({ index }) =>
        modules[copies.pointIn(instance, index)] === modules[instance] &&
        points.every(point => layout.ranks[copies.pointIn(point, index)] === layout.ranks[point]) &&
        codings.every(({ coding }) => copies.poolsNamedBy(coding).length === 0),
    );
  }

  private rewritten(states: (readonly number[])[]): Piece {
    const { copies, instance, automaton, budget, ports } = this;
    const { netlist, modules } = copies.circuit;
    const codings = copies.codingsOf(instance);
    const numbers = new Map<number, number>();
    const cellsIn = (state: number): readonly number[] => {
      const number = getOrAdd(numbers, state, () => states.push(modules[instance].cellsOf(automaton, state)) - 1);
      const owners = states[number].flatMap((value, cell) => copies.ownersOf(digitsIn(codings[cell].coding, value)));
      if (owners.some(owner => owner !== this.copy)) throw new Unfoldable(`${this.name} can hold another copy's id`);
      return states[number];
    };
    const initial = automaton.initialStates(budget).map(cellsIn);
    const rules = new Map<string, DraftRule>();
    for (const state of numbers.keys()) {
      if (numbers.size > LIMITS.counters)
        throw new OutOfBudget(`a block has more than the limit of ${formatCount(LIMITS.counters)} states`);
      const before = cellsIn(state);
      const tests = before.map((value, cell) => ({ cell, values: [value] }));
      for (const move of automaton.movesFrom(state, budget)) {
        for (const flow of this.flowsFor(move.flow)) {
          const updates = cellsIn(move.next).flatMap((value, cell) =>
            value === before[cell] ? [] : [{ cell, value: constant(value) }],
          );
          rules.set(`${state} ${move.next} ${JSON.stringify(flow)}`, { flow, tests, conditions: [], updates });
        }
      }
    }
    const draft = {
      ports: ports.flatMap(({ port, companions }) => [port, ...[companions.get(this.copy.pool) ?? []].flat()]),
      cells: cellsOf(netlist.instances[instance].component, modules[instance].cells),
      initial,
      rules: [...rules.values()],
    };
    return pieceOf(draft, netlist.dataCount);
  }

  private flowsFor(flow: readonly number[]): Firing[][] {
    return flow.reduce<Firing[][]>(
      (sofar, datum, port) => {
        const options = datum === SILENT ? [[]] : this.firingsAt(port, datum);
        this.budget.tick(sofar.length * options.length);
        return sofar.flatMap(firings => options.map(option => [...firings, ...option]));
      },
      [[]],
    );
  }

  private firingsAt(at: number, given: number): Firing[][] {
    const { instance, wiring, copy } = this;
    const { port, companions } = this.ports[at];
    const options = new Map<string, Firing[]>();
    for (const number of wiring.spelt(this.copies.circuit.netlist.instances[instance].nodes[at], given)) {
      this.budget.tick();
      const datum = wiring.datumAt(instance, at, number);
      if (!datum) continue;
      // All the others hear a broadcast, so none of them needs to be told whose id it holds.
      const isBroadcast = port.direction === 'source' && port.node.kind === 'replicate';
      if (datum.owner && datum.owner !== copy && !isBroadcast)
        throw new Unfoldable(`${this.name} can send or take another copy's id at ${port.node.name}`);
      const companion = datum.owner === copy ? companions.get(copy.pool) : undefined;
      const firings = [{ port, datum: datum.erased }, ...(companion ? [fired(companion)] : [])];
      options.set(`${datum.erased} ${firings.length}`, firings);
    }
    return [...options.values()];
  }

  /** Those that mean the same in every copy. */
  private commonPropositions(): Piece['component']['propositions'] {
    const { copies, instance } = this;
    const { instances } = copies.circuit.netlist;
    return instances[instance].component.propositions.flatMap(({ name }) => {
      const versions = range(copies.pools[this.copy.pool].length).map(index => {
        const own = instances[copies.pointIn(instance, index)].component.propositions.find(
          other => other.name === name,
        );
        return own && this.termFor(own.condition, index);
      });
      const isCommon = versions.every(version => version && termKey(version) === termKey(versions[0]!));
      return isCommon ? [{ name, condition: versions[0]! }] : [];
    });
  }
}
