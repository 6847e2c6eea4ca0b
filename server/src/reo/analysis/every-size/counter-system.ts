import type { Budget } from '../../../core/budget.js';
import { closureOf, getOrAdd, groupBy, Numbering, range } from '../../../core/collections.js';
import type { Move } from '../automaton.js';
import { blockMoves, type BlockMove } from '../pools/block-moves.js';
import { counterRule, type CounterRule } from '../pools/counter-rules.js';
import { forEachStep, moveGroups } from '../pools/pool-steps.js';
import { ruleTerms } from '../pools/rule-terms.js';
import { Assembler, isBroadcast, portsOf, roleAt } from '../states/assembly.js';
import type { Network } from '../states/network.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { reachableMoves } from '../states/quotient.js';
import { SequenceTable } from '../states/sequence-table.js';
import { StepSearch } from '../states/step-search.js';
import { and, constant, equal, FALSE, negate, not, or, plus, termKey, variable, type Term } from '../values/terms.js';
import type { PoolCircuit } from './pool-circuit.js';
import { RegisterAutomaton, type Assignment, type GuardedMove } from './register-automaton.js';
import { SizeQuotients } from './size-quotients.js';
import { SIZE } from './sized-module.js';
import { withVariables } from '../values/rewriting.js';
import { isLinear } from './term-rewriting.js';
import { refuse } from './undecided.js';

/** In its terms, a variable beyond the system's own is a choice: how many copies follow a broadcast in one way. */
export interface Rule {
  readonly control: number;
  readonly guard: Term;
  readonly assignments: readonly Assignment[];
}

/**
 * The circuits of all sizes from that of a `PoolCircuit` on. A state is a control state, of which there are finitely
 * many, and integer variables: the size, the number of counted copies in each local state, the registers, and quotients
 * of the size. Steps that have no node in common are taken one after the other, which reaches the same states and the
 * same deadlocks.
 */
export class CounterSystem {
  readonly dimension: number;
  /** By local state. */
  readonly counts: readonly Term[];
  /** Linear terms that are never negative: the counts, and each register's distances from its bounds. */
  readonly gauges: readonly Term[];
  /** Linear terms that may well have a bound: the differences between a register's gauge and a count that it may track. */
  readonly differences: readonly Term[];
  /** Linear terms that are never negative because of what the size is. */
  readonly sizeBounds: readonly Term[];
  readonly initialControls: readonly number[];
  readonly initial: Term;
  private readonly builder: QuotientBuilder;
  private readonly surroundings: Network;
  private readonly copy: Network;
  /** By instance. */
  private readonly automata = new Map<number, RegisterAutomaton>();
  private readonly quotients: SizeQuotients;
  /** A state of the surroundings, and then one of each register automaton. */
  private readonly controls = new SequenceTable();
  private readonly poolMoves: GuardedMove[] = [];
  private readonly newSearch: () => StepSearch;
  private readonly rules = new Map<number, Rule[]>();

  constructor(
    readonly circuit: PoolCircuit,
    private readonly budget: Budget,
  ) {
    const { netlist, special, sized, counted } = circuit;
    // The environment uses an exported node as it does an open one.
    const assembler = new Assembler({ ...netlist, ends: [] });
    const blocks = [circuit.surroundings, counted[0]].map(instances => assembler.block(instances, []));
    this.builder = new QuotientBuilder(netlist, 'reachability', budget);
    [this.surroundings, this.copy] = blocks.map(block => this.builder.network(block));
    const broadcasts = blocks[1].ports.map(port => isBroadcast(netlist, port));
    const moves: BlockMove[] = [];
    reachableMoves(this.copy, budget, (state, own) =>
      moves.push(...blockMoves(state, own, broadcasts, netlist.dataCount)),
    );
    this.counts = range(this.copy.stateCount).map(local => variable(1 + local, SIZE.magnitude));

    let variableCount = 1 + this.counts.length;
    for (const [instance, module] of sized) {
      this.automata.set(instance, new RegisterAutomaton(module, variableCount));
      variableCount += module.registers.length;
    }
    this.quotients = new SizeQuotients([...sized.values()], variableCount);
    this.dimension = variableCount + this.quotients.count;
    this.sizeBounds = [plus([SIZE, constant(-special - counted.length)]), ...this.quotients.bounds];
    const registerGauges = this.registerGauges();
    this.gauges = [...this.counts, ...registerGauges];
    this.differences = registerGauges.flatMap(gauge =>
      trackedSets(this.counts.length, moves).flatMap(locals => {
        const difference = plus([gauge, ...locals.map(local => negate(this.counts[local]))]);
        return [difference, negate(difference)];
      }),
    );
    this.initial = this.initialCondition();
    this.initialControls = [this.surroundings, ...this.automata.values()]
      .reduce<number[][]>(
        (tuples, member) => {
          const states = member.initialStates(budget);
          budget.tick(tuples.length * states.length);
          return tuples.flatMap(tuple => states.map(state => [...tuple, state]));
        },
        [[]],
      )
      .map(tuple => this.controls.numberOf(tuple));

    for (const group of moveGroups(moves).values())
      forEachStep(group, 'reachability', step => this.addPoolMove(step.flow, counterRule(step, this.counts.length)));
    const nodes = new Numbering<number>();
    const ports = [blocks[0].ports, ...[...sized.keys()].map(instance => portsOf(netlist, instance)), blocks[1].ports];
    const plugs = ports.map(own => own.map(port => ({ node: nodes.of(port.node), role: roleAt(netlist, port) })));
    this.newSearch = () => new StepSearch(plugs, nodes.size);
  }

  rulesFrom(control: number): readonly Rule[] {
    return getOrAdd(this.rules, control, () => {
      const { budget } = this;
      const tuple = [...this.controls.at(control)];
      const found = new Map<string, Rule>();
      const search = this.newSearch();
      const movesOf: (readonly Move[])[] = [
        ...[this.surroundings, ...this.automata.values()].map((member, at) => member.movesFrom(tuple[at], budget)),
        this.poolMoves,
      ];
      search.run(
        member => movesOf[member],
        budget,
        () => {
          const guarded = search.moves.slice(1).filter(move => move !== undefined) as GuardedMove[];
          const rule: Rule = {
            control: this.controls.numberOf(tuple.map((state, at) => search.moves[at]?.next ?? state)),
            guard: this.withQuotientsNamed(and(guarded.map(({ guard }) => guard))),
            assignments: guarded
              .flatMap(({ assignments }) => assignments)
              .map(own => ({ ...own, value: this.withQuotientsNamed(own.value) })),
          };
          budget.tick(rule.guard.size);
          const effect = rule.assignments.map(own => `${own.variable}=${termKey(own.value)}`);
          found.set(`${rule.control} ${termKey(rule.guard)} ${effect.join()}`, rule);
          return false;
        },
      );
      return [...found.values()];
    });
  }

  /** A rule that is enabled at all is enabled with each choice at 0, since a last move takes the copies that are left. */
  deadlockIn(control: number): Term {
    const withoutChoices = ({ value: own }: Term): Term =>
      own < this.dimension ? variable(own, SIZE.magnitude) : FALSE;
    return not(or(this.rulesFrom(control).map(({ guard }) => withVariables(guard, withoutChoices))));
  }

  /** A term over one stateful instance, as one over the variables. `locals` has the states of the first counted copies. */
  termOf(instance: number, term: Term, control: number, locals: readonly number[]): Term {
    const tuple = this.controls.at(control);
    const automaton = this.automata.get(instance);
    if (automaton) return automaton.termIn(tuple[1 + [...this.automata.keys()].indexOf(instance)], term);
    const { counted } = this.circuit;
    const copy = counted.findIndex(instances => instances.includes(instance));
    if (copy >= locals.length) refuse('the property singles out a counted copy');
    const [census, own] =
      copy < 0
        ? [this.surroundings.census(tuple[0]), instance]
        : [this.copy.census(locals[copy]), counted[0][counted[copy].indexOf(instance)]];
    const { state } = census.find(tally => tally.instance === own)!;
    return constant(this.builder.automatonOf(own).valueOf(term, state));
  }

  withQuotientsNamed(term: Term): Term {
    return this.quotients.named(term);
  }

  private registerGauges(): Term[] {
    return [...this.automata.values()].flatMap(({ module, firstVariable }) =>
      module.registers.flatMap((register, at) => {
        const [low, high] = [register.low, register.high].map(bound => this.withQuotientsNamed(bound));
        if (!isLinear(low) || !isLinear(high)) refuse('the range of a variable is not linear in the size', module.span);
        const own = variable(firstVariable + at, SIZE.magnitude);
        return [plus([own, negate(low)]), plus([high, negate(own)])];
      }),
    );
  }

  private initialCondition(): Term {
    const initialLocals = this.copy.initialStates(this.budget);
    const values = [...this.automata.values()].flatMap(({ module, firstVariable }) =>
      module.registers.flatMap(({ initial }, at) =>
        initial ? [equal(variable(firstVariable + at, SIZE.magnitude), this.withQuotientsNamed(initial))] : [],
      ),
    );
    return and([
      ...this.counts.filter((_, local) => !initialLocals.includes(local)).map(count => equal(count, FALSE)),
      equal(SIZE, plus([...this.counts, constant(this.circuit.special)])),
      ...values,
    ]);
  }

  private addPoolMove(flow: readonly number[], rule: CounterRule): void {
    this.budget.tick(16 + this.counts.length);
    const { guard, next } = ruleTerms(
      rule,
      local => this.counts[local],
      choice => variable(this.dimension + choice, SIZE.magnitude),
    );
    const assignments = next.map(({ counter, value }) => ({ variable: this.counts[counter].value, value }));
    this.poolMoves.push({ flow, guard, assignments, next: 0 });
  }
}

/** A register tends to count the copies that are in one local state, or those that have been there. */
function trackedSets(localCount: number, moves: readonly BlockMove[]): number[][] {
  const movesFrom = groupBy(moves, move => move.from);
  const sets = range(localCount).flatMap(local => {
    const later = closureOf([local], from => (movesFrom.get(from) ?? []).map(({ next }) => next));
    return [[local], [...later].sort((a, b) => a - b)];
  });
  return [...new Map(sets.map(locals => [locals.join(), locals])).values()];
}
