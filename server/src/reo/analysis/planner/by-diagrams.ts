// Checks a claim in decision diagrams: of counters where its copies are anonymous, and else of the whole circuit.
import type { Budget } from '../../../core/budget.js';
import { observedOrder } from '../../../groups/group.js';
import { foldForClaim } from '../folding/claim.js';
import type { IdGroup } from '../ids/search.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { counterForm, type Abstraction } from '../symbolic/abstraction.js';
import type { SymbolicSystem } from '../symbolic/system.js';
import type { Symmetry } from '../symmetry/detect.js';
import { watchedFor } from '../verification/symbolic-atoms.js';
import { withPremisesAsFairness } from '../verification/fairness.js';
import { conjunctsOf, junction, observablesIn, type Claim, type Formula } from '../verification/formula.js';
import { partialQuotients } from '../verification/partial-symmetry.js';
import { rolesFor } from '../verification/roles.js';
import { checkSymbolically, readsHiddenSteps, systemFor } from '../verification/symbolic-check.js';
import type { ClaimGroups } from './claim-groups.js';
import { weightier, type Finding } from './finding.js';

/** Where symmetry spares few of the parts, one system for all of them is cheaper than one for each. */
const MOST_REDUCED_PARTS = 24;

export class Diagrams {
  /** Claims that watch the same hidden nodes and instances share the unreduced system. */
  private readonly systems = new Map<string, SymbolicSystem>();

  /** `parts` stand for all conjuncts of the claim, once its premises are taken as fairness. */
  check(written: Claim, parts: readonly Formula[], groups: ClaimGroups | undefined, builder: QuotientBuilder): Finding {
    const claim = withPremisesAsFairness(written);
    const checkedParts = parts.length;
    const whole = parts.length === conjunctsOf(claim.formula).length ? claim.formula : junction('and', parts);
    const orderOfSteps = groups?.circuit.ofSteps?.order ?? 1n;
    const mayBePartial = orderOfSteps === 1n && !readsHiddenSteps(claim, builder);
    if (!groups || !(groups.mayBeAnonymous || mayBePartial))
      return { ...this.unreduced(claim, whole, builder), checkedParts };
    let finding: Finding | undefined;
    for (const formula of parts.length > MOST_REDUCED_PARTS ? [whole] : parts) {
      const symmetry = groups.anonymousFor({ ...claim, formula }, builder.budget);
      // Where ids or rotations tell the copies apart, the group has them, and no one instance is to blame.
      const isAllThereIs = symmetry.order > 1n || orderOfSteps === 1n;
      const own =
        (isAllThereIs && this.partially(claim, formula, symmetry, builder)) ||
        this.counted(claim, formula, symmetry, builder);
      finding = weightier(finding, own ?? this.unreduced(claim, formula, builder));
      if (!finding.holds) break;
    }
    return { ...finding!, checkedParts };
  }

  /** With the ids folded into the copies. Its runs do not show the circuit's own variables, so only "holds" is taken. */
  folded(claim: Claim, ids: IdGroup, budget: Budget): Finding | undefined {
    const fold = foldForClaim(ids, claim, budget);
    if (!fold) return undefined;
    const builder = new QuotientBuilder(fold.netlist, 'exact', budget);
    const system = systemFor(fold.claim, builder, counterForm(fold.symmetry, builder).units);
    const finding = findingOn(system, fold.claim, fold.claim.formula, builder, 'folded ids');
    return finding.holds ? { ...finding, checkedParts: conjunctsOf(claim.formula).length } : undefined;
  }

  unreduced(claim: Claim, formula: Formula, builder: QuotientBuilder): Finding {
    const { nodes, instances } = watchedFor(claim.observables);
    const key = `${[...nodes].join()} ${[...instances].join()}`;
    const system = this.systems.get(key) ?? systemFor(claim, builder);
    // A system whose check does not end may hold millions of nodes, and is not kept.
    this.systems.delete(key);
    const finding = findingOn(system, claim, formula, builder, 'unreduced');
    this.systems.set(key, system);
    return finding;
  }

  private counted(claim: Claim, formula: Formula, symmetry: Symmetry, given: QuotientBuilder): Finding | undefined {
    const builder = given.forNetlist(symmetry.netlist);
    const { units, pools, residual } = counterForm(symmetry, builder);
    if (pools.length === 0) return undefined;
    const group = symmetry.group.filter(factor => !residual.includes(factor));
    const finding = findingOn(systemFor(claim, builder, units), claim, formula, builder, 'counters');
    return { ...finding, group, order: observedOrder(group, symmetry.isStateful) };
  }

  /** A failure on a partial quotient is left to another method, since a path there does not stand for any one run. */
  private partially(claim: Claim, formula: Formula, symmetry: Symmetry, given: QuotientBuilder): Finding | undefined {
    if (claim.logic !== 'LTL' || claim.fairness.length > 0) return undefined;
    const builder = given.forNetlist(symmetry.netlist);
    const roles = rolesFor(claim.observables, observablesIn(formula), builder);
    for (const { units, method } of partialQuotients(symmetry, roles, builder)) {
      const finding = findingOn(systemFor(claim, builder, units), claim, formula, builder, method);
      if (finding.holds) return { ...finding, group: symmetry.group, order: symmetry.order };
    }
    return undefined;
  }
}

function findingOn(
  system: SymbolicSystem,
  claim: Claim,
  formula: Formula,
  builder: QuotientBuilder,
  method: Abstraction['method'],
): Finding {
  const checkedStates = system.manager.within(builder.budget, () => system.reachable.count(system.now));
  const { holds, counterexample } = checkSymbolically(
    claim,
    formula,
    system,
    builder,
    method === 'counters' || method === 'unreduced',
  );
  return {
    holds,
    method,
    engine: 'diagrams',
    checkedStates,
    group: [],
    order: 1n,
    checkedParts: 1,
    counterexample: counterexample && (() => counterexample),
  };
}
