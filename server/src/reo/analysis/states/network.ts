import type { Budget } from '../../../core/budget.js';
import { product } from '../../../groups/group.js';
import type { Canonicaliser } from '../../../groups/canonical.js';
import { distinctMoves, MoveCache, SILENT, type Move } from '../automaton.js';
import type { Detail, Quotient, Tally } from './quotient.js';
import { SequenceTable } from './sequence-table.js';
import { StepSearch, type Plug } from './step-search.js';

export interface NetworkPlan {
  /** Those with several states first. */
  readonly members: readonly Quotient[];
  readonly plugs: readonly (readonly Plug[])[];
  readonly nodeCount: number;
  /** The first nodes are the network's ports. */
  readonly portCount: number;
  readonly canonicaliser: Canonicaliser;
  /** With exact detail: list only the steps in which this member moves. */
  readonly mustMove?: number;
}

interface ConnectedStep {
  readonly movers: readonly number[];
  readonly targets: readonly number[];
  readonly firing: readonly number[];
  readonly flow: readonly number[];
}

/** The product of automata over nodes, with all but its ports hidden, and with its states canonicalised. */
export class Network implements Quotient {
  readonly isStateful: boolean;
  private readonly statefulCount: number;
  private readonly workPerState: number;
  private readonly states = new SequenceTable();
  private readonly cache = new MoveCache();
  private readonly search: StepSearch;
  private readonly silence: readonly number[];
  private readonly scratch: Int32Array;

  constructor(
    private readonly plan: NetworkPlan,
    private readonly detail: Detail,
  ) {
    this.statefulCount = plan.members.filter(member => member.isStateful).length;
    this.workPerState = Math.ceil((this.statefulCount + plan.canonicaliser.cost) / 8);
    this.isStateful = this.statefulCount > 0;
    this.search = new StepSearch(plan.plugs, plan.nodeCount);
    this.silence = Array.from({ length: plan.portCount }, () => SILENT);
    this.scratch = new Int32Array(this.statefulCount);
  }

  get stateCount(): number {
    return this.states.size;
  }

  initialStates(budget: Budget): readonly number[] {
    const options = this.plan.members.map(member => member.initialStates(budget));
    const picks = options.map(() => 0);
    const found = new Set<number>();
    for (let carry = 0; carry < this.statefulCount || found.size === 0;) {
      budget.tick(1 + this.statefulCount);
      for (let member = 0; member < this.statefulCount; member++) this.scratch[member] = options[member][picks[member]];
      found.add(this.numberOfScratch());
      for (carry = 0; carry < this.statefulCount && ++picks[carry] === options[carry].length; carry++) picks[carry] = 0;
    }
    return [...found];
  }

  movesFrom(state: number, budget: Budget): readonly Move[] {
    return this.cache.get(state, () => {
      const { search, plan, statefulCount } = this;
      const tuple = this.states.at(state);
      const moves: Move[] = [];
      const combinable: ConnectedStep[] = [];
      const ownMoves: (readonly Move[] | undefined)[] = [];
      search.run(
        member => (ownMoves[member] ??= plan.members[member].movesFrom(tuple[member] ?? 0, budget)),
        budget,
        () => {
          const isSeen = search.firing.some(node => node < plan.portCount);
          if (isSeen || this.detail === 'exact') combinable.push(this.currentStep());
          else {
            this.scratch.set(tuple);
            for (const member of search.movers)
              if (member < statefulCount) this.scratch[member] = search.moves[member]!.next;
            budget.tick(this.workPerState);
            moves.push({ flow: this.silence, next: this.numberOfScratch() });
          }
          // The steps still to come change no state. With no port to show them, one is as good as all.
          return plan.portCount === 0 && plan.mustMove === undefined && search.movers[0] >= statefulCount;
        },
      );
      this.combine(tuple, distinctSteps(combinable), budget, moves);
      return distinctMoves(moves);
    });
  }

  weightOf(state: number): bigint {
    const tuple = this.states.at(state);
    const weights = [this.plan.canonicaliser.orbitSize(tuple)];
    tuple.forEach((own, member) => weights.push(this.plan.members[member].weightOf(own)));
    return product(weights);
  }

  census(state: number): Tally[] {
    return [...this.states.at(state)].flatMap((own, member) => this.plan.members[member].census(own));
  }

  /** The orbit of these states of its stateful members. */
  stateOf(tuple: ArrayLike<number>): number {
    this.scratch.set(tuple);
    return this.numberOfScratch();
  }

  private numberOfScratch(): number {
    this.plan.canonicaliser.canonicalise(this.scratch);
    return this.states.numberOf(this.scratch);
  }

  private currentStep(): ConnectedStep {
    const { movers, moves, firing, data } = this.search;
    return {
      movers: [...movers],
      targets: movers.map(member => moves[member]!.next),
      firing: [...firing],
      flow: this.silence.map((_, port) => data[port]),
    };
  }

  /** Adds a move for each set of connected steps that have no member and no node in common. */
  private combine(tuple: Int32Array, steps: readonly ConnectedStep[], budget: Budget, moves: Move[]): void {
    const { mustMove } = this.plan;
    const isWanted = ({ movers }: ConnectedStep): boolean => mustMove === undefined || movers.includes(mustMove);
    const areApart = (a: ConnectedStep, b: ConnectedStep): boolean =>
      !a.movers.some(member => b.movers.includes(member)) && !a.firing.some(node => b.firing.includes(node));
    const extend = (
      candidates: readonly ConnectedStep[],
      before: Int32Array,
      flowBefore: readonly number[],
      isFirst: boolean,
    ): void =>
      candidates.forEach((step, at) => {
        if (isFirst && !isWanted(step)) return;
        budget.tick(candidates.length + this.workPerState);
        const after = before.slice();
        step.movers.forEach((member, mover) => member < after.length && (after[member] = step.targets[mover]));
        const flow = flowBefore.map((datum, port) => (datum === SILENT ? step.flow[port] : datum));
        this.scratch.set(after);
        moves.push({ flow, next: this.numberOfScratch() });
        extend(
          candidates.slice(at + 1).filter(other => areApart(step, other)),
          after,
          flow,
          false,
        );
      });
    extend([...steps.filter(isWanted), ...steps.filter(step => !isWanted(step))], tuple, this.silence, true);
  }
}

/** Steps that differ only in hidden data are one. */
function distinctSteps(steps: readonly ConnectedStep[]): readonly ConnectedStep[] {
  if (steps.length < 2) return steps;
  return [
    ...new Map(
      steps.map(step => [
        `${step.movers.join()};${step.targets.join()};${step.firing.join()};${step.flow.join()}`,
        step,
      ]),
    ).values(),
  ];
}
