// The planner. Diagrams and a search of the orbits take turns, and the circuit's group says which gets the longer ones.
// So a wrong guess costs a factor, and never the verdict.
import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { race, type Odds } from '../../../core/race.js';
import type { Group } from '../../../groups/group.js';
import type { Netlist } from '../circuit/netlist.js';
import type { ModuleAutomaton } from '../module/module-automaton.js';
import { anonymousCircuit } from '../rules/rule-circuit.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import type { Globals } from '../values/globals.js';
import type { ConcreteRun } from '../verification/confirm.js';
import { withPremisesAsFairness } from '../verification/fairness.js';
import { conjunctsOf, type Claim, type Formula } from '../verification/formula.js';
import { readsHiddenSteps } from '../verification/symbolic-check.js';
import { Diagrams } from './by-diagrams.js';
import { OrbitSearches, type GroupSource } from './by-search.js';
import { CircuitGroups, ClaimGroups } from './claim-groups.js';
import type { Finding } from './finding.js';
import { movedStartsAreReachable, speaksOfAllStates } from './moved-starts.js';
import { oddsFor, situationOf, type Situation } from './situation.js';

export interface Verdict extends Omit<Finding, 'counterexample'> {
  /** What the planner saw, which is why the method led or ran beside another. */
  readonly situation: Situation;
  /** How many conjuncts the formula has. */
  readonly parts: number;
  readonly counterexample?: Outcome<ConcreteRun>;
  /** Gives the values behind the states of the run. */
  readonly builder: QuotientBuilder;
}

const NO_GROUP: Group = [];

/** Checks claims about one circuit. They share its groups, its diagrams and its explored orbits. */
export class Verifier {
  private readonly automata = new Map<string, ModuleAutomaton>();
  private readonly diagrams = new Diagrams();
  private readonly searches = new OrbitSearches();
  private groups?: CircuitGroups;

  constructor(
    private readonly netlist: Netlist,
    private readonly globals: Globals,
    private readonly useSymmetry: boolean,
    /** For tests, which must reach each method. */
    private readonly odds?: Odds,
  ) {}

  verify(claim: Claim, budget: Budget): Verdict {
    const { finding, ...rest } = this.decide(claim, budget);
    return { ...finding, ...rest, counterexample: finding.counterexample?.() };
  }

  /** Spares the work of a counterexample where it can. */
  holds(claim: Claim, budget: Budget): boolean {
    return this.decide(claim, budget).finding.holds;
  }

  private decide(
    claim: Claim,
    budget: Budget,
  ): Pick<Verdict, 'situation' | 'parts' | 'builder'> & { finding: Finding } {
    const builder = this.builderFor(budget);
    const whole = withPremisesAsFairness(claim);
    const conjuncts = conjunctsOf(whole.formula);
    const groups = this.useSymmetry
      ? new ClaimGroups(whole, (this.groups ??= new CircuitGroups(this.netlist, this.globals, builder)), builder)
      : undefined;
    const known = new Map<number, Formula[]>();
    const distinct = (parts: readonly Formula[]): Formula[] => {
      const find = (): Formula[] =>
        groups?.representatives(parts, groups.circuit.keepingStart(budget), budget) ?? [...parts];
      if (!known.has(parts.length)) known.set(parts.length, parts.length > 1 ? find() : [...parts]);
      return known.get(parts.length)!;
    };
    const source = groups ? { actingFor: groups.actingFor.bind(groups), distinct } : this.withoutGroups();
    const situation = groups
      ? situationOf(groups, () => ({ ...whole, formula: distinct(conjuncts)[0] }), builder)
      : 'symmetry off';
    const finding = race(
      share => {
        const own = this.builderFor(share);
        const folded = situation === 'many linked copies' ? this.folded(claim, groups!.circuit, own) : undefined;
        return folded ?? this.diagrams.check(claim, this.fewest(distinct(conjuncts), groups, own), groups, own);
      },
      share => this.searches.check(claim, source, builder, share),
      this.odds ?? oddsFor(situation, conjuncts),
      budget,
    );
    return { finding, situation, parts: conjuncts.length, builder };
  }

  /** The fold keeps the steps of the circuit, but not who takes part in them. */
  private folded(claim: Claim, { search }: CircuitGroups, builder: QuotientBuilder): Finding | undefined {
    if (claim.fairness.length > 0 || readsHiddenSteps(claim, builder)) return undefined;
    const share = builder.budget.withShareOfTheTime(0.5);
    const outcome = attempt(() =>
      this.diagrams.folded(claim, search!.groupFor({ keepsStart: true, keepsFlow: true }, share), share),
    );
    return outcome.kind === 'result' ? outcome.value : undefined;
  }

  /** Spares the parts that only a symmetry which moves the start maps onto each other, where that is sound. */
  private fewest(
    parts: readonly Formula[],
    groups: ClaimGroups | undefined,
    builder: QuotientBuilder,
  ): readonly Formula[] {
    const steps = groups?.circuit.ofSteps;
    if (!steps || steps.keepsStart || parts.length < 3 || !parts.every(speaksOfAllStates)) return parts;
    const fewer = groups.representatives(parts, steps, builder.budget);
    const premise = fewer.length < parts.length ? movedStartsAreReachable(steps, builder) : undefined;
    return premise && this.diagrams.unreduced(premise, premise.formula, builder).holds ? fewer : parts;
  }

  private withoutGroups(): GroupSource {
    return {
      distinct: parts => [...parts],
      actingFor: ({ fairness }, budget) => ({
        acting: {
          circuit: anonymousCircuit(this.netlist, budget),
          group: NO_GROUP,
          order: 1n,
          keepsStart: true,
          mapsWiring: true,
        },
        fairness: { constraints: fairness, anchors: fairness.map(() => undefined) },
      }),
    };
  }

  private builderFor(budget: Budget): QuotientBuilder {
    return new QuotientBuilder(this.netlist, 'exact', budget, this.automata);
  }
}
