// Picks the form of a reduction: counters if they use the whole group, else the quotient as one module if it is small,
// else counters for the pools that have them.
import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { range, unique } from '../../../core/collections.js';
import { SILENT } from '../automaton.js';
import { instanceName } from '../circuit/netlist.js';
import { foldedClaim } from '../folding/claim.js';
import { foldIds, NO_POOL, type Fold } from '../folding/fold.js';
import { actingAnonymously } from '../rules/rule-circuit.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { detectSymmetry } from '../symmetry/detect.js';
import { idSearchOf, type CircuitSymmetry } from '../symmetry/find.js';
import { READS_HIDDEN_NODE } from './carried-properties.js';
import { planReduction, tabulateBlock } from './counter-form.js';
import { writeQuotient } from './quotient-module.js';
import type { Reduction, ReductionOptions } from './model-text.js';
import { planFor, writeReduction } from './reduce.js';

/** Each reason is a clause. */
export interface Obstacles {
  readonly toCounters: string;
  readonly toQuotient: string;
}

export type ChosenReduction =
  /** With obstacles, it uses only a part of the group. A `copy` saves no states, since there is no symmetry. */
  | { readonly form: 'counters' | 'quotient' | 'copy'; readonly reduction: Reduction; readonly obstacles?: Obstacles }
  | { readonly form: 'none'; readonly obstacles: Obstacles };

interface FoldedCounters {
  readonly reduction: Reduction;
  /** Whether it uses the whole group. */
  readonly isWhole: boolean;
}

/** Past this many instances with states, a quotient is seldom within its limit. */
const MOST_INSTANCES_OF_A_QUOTIENT = 24;

export function chooseReduction(found: CircuitSymmetry, options: ReductionOptions, budget: Budget): ChosenReduction {
  const { ids, anonymous } = found;
  const { plan, symmetry } = planFor(anonymous, budget);
  const counters = (): Reduction => writeReduction(plan, symmetry, options, budget);
  if (!ids && plan.unreduced.length === 0) {
    if (plan.savesStates) return { form: 'counters', reduction: counters() };
    const quotient = quotientOfSteps(found, options, budget);
    return quotient ? { form: 'quotient', reduction: quotient } : { form: 'copy', reduction: counters() };
  }

  const fold = ids ? foldIds(ids, budget) : NO_POOL;
  const withCounters = (): FoldedCounters | string =>
    typeof fold === 'string' ? fold : foldedCounters(fold, found.order, options, budget);
  // An array of pointers needs a flag for each element, and those counters are no easier to read than the quotient.
  const first = typeof fold !== 'string' && fold.hasArrayOfPointers ? undefined : withCounters();
  if (typeof first === 'object' && first.isWhole) return { form: 'counters', reduction: first.reduction };
  const quotient = attempt(() => writeQuotient(ids ?? actingAnonymously(anonymous, budget), options, budget));
  if (quotient.kind === 'result') return { form: 'quotient', reduction: quotient.value };
  budget.check();
  const folded = first ?? withCounters();
  const obstacles = { toCounters: typeof folded === 'string' ? folded : NO_POOL, toQuotient: quotient.reason };
  if (typeof folded !== 'string')
    return { form: 'counters', reduction: folded.reduction, obstacles: folded.isWhole ? undefined : obstacles };
  return plan.savesStates ? { form: 'counters', reduction: counters(), obstacles } : { form: 'none', obstacles };
}

/** Whether `chooseReduction` is likely to save states. It is cheap enough to be asked at every keystroke. */
export function mayReduce({ order, ids, anonymous, netlist, isStateful }: CircuitSymmetry): boolean {
  if (order === 1n) return false;
  const isSmall = range(netlist.instances.length).filter(isStateful).length <= MOST_INSTANCES_OF_A_QUOTIENT;
  return isSmall || ids?.group.some(({ kind }) => kind === 'pool') || planReduction(anonymous).savesStates;
}

/** Symmetries that move the start, as a token ring's do, give a bisimilar quotient too. None if that saves nothing. */
function quotientOfSteps(found: CircuitSymmetry, options: ReductionOptions, budget: Budget): Reduction | undefined {
  if (!options.usesSymmetry) return undefined;
  const search = idSearchOf(found, options.globals, budget);
  const outcome: Outcome<Reduction | undefined> = attempt(() => {
    if (search.kind !== 'result') return undefined;
    const steps = search.value.groupFor({ keepsStart: false, keepsFlow: true }, budget);
    return steps.order > 1n ? writeQuotient(steps, options, budget) : undefined;
  });
  return outcome.kind === 'result' ? outcome.value : undefined;
}

/** Or a clause that says why the folded pools have no counter module. */
function foldedCounters(
  first: Fold,
  order: bigint,
  options: ReductionOptions,
  budget: Budget,
): FoldedCounters | string {
  const tidied = attempt(() => first.without(deadNodesOf(first, budget), budget));
  if (tidied.kind !== 'result') return tidied.reason;
  const fold = tidied.value;
  const symmetry = detectSymmetry(fold.netlist, budget);
  const plan = planReduction(symmetry);
  if (!plan.savesStates) return NO_POOL;
  const outcome = attempt(() => writeReduction(plan, symmetry, options, budget, fold));
  if (outcome.kind !== 'result') return outcome.reason;
  const { text, notes, carry } = outcome.value;
  const reduction: Reduction = {
    text,
    notes: [...notes, ...lostPropositions(fold)],
    carry(claim, _, share) {
      if (claim.fairness.length > 0) return carry(claim, fold.netlist, share);
      const folded = foldedClaim(claim, fold);
      return folded ? carry(folded, fold.netlist, share) : { reason: READS_HIDDEN_NODE };
    },
  };
  return { reduction, isWhole: symmetry.order >= order && plan.unreduced.length === 0 };
}

/** The nodes at which the only readers are those of one pool, and none of them ever reads. */
function deadNodesOf({ netlist }: Fold, budget: Budget): Set<number> {
  const { members } = planReduction(detectSymmetry(netlist, budget));
  const builder = new QuotientBuilder(netlist, 'exact', budget);
  const [dead, read] = [new Set<number>(), new Set<number>()];
  for (const member of members) {
    const moves = member.kind === 'pool' ? tabulateBlock(member, builder).moves : undefined;
    member.ports.forEach(({ node, direction }, port) => {
      if (direction === 'source') (moves?.every(({ flow }) => flow[port] === SILENT) ? dead : read).add(node);
    });
  }
  return new Set([...dead].filter(node => !read.has(node)));
}

function lostPropositions({ netlist, copies, hubs, members }: Fold): string[] {
  const lost = [...hubs.keys(), ...members.keys()].flatMap(instance => {
    const original = copies.circuit.netlist.instances[instance];
    const kept = netlist.instances[instance].component.propositions.map(({ name }) => name);
    return original.component.propositions
      .filter(({ name }) => !kept.includes(name))
      .map(({ name }) => `The proposition ${name} of ${instanceName(original)} is left out, because it reads ids.`);
  });
  return unique(lost);
}
