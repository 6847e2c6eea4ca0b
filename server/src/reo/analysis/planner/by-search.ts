// Checks a claim by visiting one state of each orbit.
import { attempt, type Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import { finished, type Pausing } from '../../../core/race.js';
import { checkInvariant, checkTemporal, type ExplicitAnswer } from '../explicit/check.js';
import { countExplicitly } from '../explicit/count.js';
import { OrbitSpace } from '../explicit/orbit-space.js';
import { Reachability } from '../explicit/reachability.js';
import type { Fairness } from '../explicit/threads.js';
import type { ActingGroup } from '../rules/rule-circuit.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { and, type Term } from '../values/terms.js';
import { confirmedRun } from '../verification/confirm.js';
import { withPremisesAsFairness } from '../verification/fairness.js';
import {
  atom,
  conjunctsOf,
  formulaOf,
  invariantOf,
  readsOnly,
  type Claim,
  type Formula,
} from '../verification/formula.js';
import { weightier, type Finding } from './finding.js';

/** Gives the groups that a search may use. */
export interface GroupSource {
  actingFor(part: Claim, budget: Budget): { acting: ActingGroup; fairness: Fairness };
  /** One of each set of parts that are each other's images. */
  distinct(parts: readonly Formula[], budget: Budget): Formula[];
}

export class OrbitSearches {
  /** Invariants under one group share their search. */
  private readonly searches = new Map<ActingGroup['group'], Reachability>();

  *check(written: Claim, groups: GroupSource, builder: QuotientBuilder, budget: Budget): Pausing<Finding> {
    const claim = withPremisesAsFairness(written);
    const conjuncts = conjunctsOf(claim.formula);
    const conditionOf = (part: Formula): Term | undefined => {
      const condition = invariantOf(part);
      return condition && readsOnly(condition, claim.observables, 'sum', 'deadlock', 'enabled') ? condition : undefined;
    };
    const findingOf = (
      { space, counterexample }: ExplicitAnswer,
      checkedParts: number,
      search?: Reachability,
    ): Finding => ({
      holds: !counterexample,
      method: space.labelling.isTrivial ? 'unreduced' : 'orbits',
      engine: 'search',
      checkedStates: BigInt(space.size),
      countUnreduced:
        search && !counterexample && space.acting.keepsStart
          ? () => finished(countExplicitly(search)).reachable
          : undefined,
      group: space.acting.group,
      order: space.acting.order,
      checkedParts,
      counterexample:
        counterexample && (() => attempt(() => confirmedRun(written, written.formula, counterexample(), builder))),
    });
    let finding: Finding | undefined;
    let rest = conjuncts;
    // The invariants together name no copy, so they keep the whole group. What holds on all runs holds on the fair ones.
    const conditions = conjuncts.flatMap(part => conditionOf(part) ?? []);
    if (conditions.length > 0) {
      const condition = and(conditions);
      const { acting } = groups.actingFor({ ...claim, formula: formulaOf('G', atom(condition)), fairness: [] }, budget);
      const search = getOrAdd(
        this.searches,
        acting.group,
        () => new Reachability(new OrbitSpace(acting, instance => builder.automatonOf(instance), budget)),
      );
      search.space.budget = budget;
      const own = findingOf(yield* checkInvariant(condition, claim.observables, search), conjuncts.length, search);
      if (!own.holds && claim.fairness.length === 0) return own;
      if (own.holds) [finding, rest] = [own, conjuncts.filter(part => !conditionOf(part))];
    }
    const parts = rest.length > 0 ? groups.distinct(rest, budget) : [];
    for (const formula of parts) {
      const part = withPremisesAsFairness({ ...claim, formula });
      const { acting, fairness } = groups.actingFor(part, budget);
      const answer = yield* checkTemporal(part, fairness, acting, instance => builder.automatonOf(instance), budget);
      finding = weightier(finding, findingOf(answer, 0));
      if (!finding.holds) break;
    }
    return { ...finding!, checkedParts: conjuncts.length - rest.length + parts.length };
  }
}
