// What a claim leaves of a circuit's symmetry.
import { attempt, type Budget } from '../../../core/budget.js';
import { getOrAdd, range, unique } from '../../../core/collections.js';
import type { Tree } from '../../../groups/structure.js';
import type { Netlist } from '../circuit/netlist.js';
import { anchorsOf } from '../explicit/anchors.js';
import type { Fairness } from '../explicit/threads.js';
import { ClaimTrees } from '../ids/claim-trees.js';
import type { IdGroup, IdSearch } from '../ids/search.js';
import { LIMITS } from '../limits.js';
import { behaviourOf } from '../module/behaviour.js';
import { ClaimTerms } from '../rules/claim-terms.js';
import { anonymousCircuit, type ActingGroup, type RuleCircuit } from '../rules/rule-circuit.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { certifyBehaviour } from '../symmetry/certify.js';
import { detectSymmetry, type Symmetry } from '../symmetry/detect.js';
import { idSearchOf } from '../symmetry/find.js';
import type { Roles } from '../symmetry/netlist-graph.js';
import type { Globals } from '../values/globals.js';
import { observablesOfFairness } from '../verification/fairness.js';
import { observablesIn, type Claim, type Formula } from '../verification/formula.js';
import { rolesFor } from '../verification/roles.js';
import { readsHiddenSteps } from '../verification/symbolic-check.js';

/** Past this many initial states, a search needs a group that keeps them, to list them up to symmetry. */
const FEW_STARTS = 64;

/** What all claims about one circuit share. */
export class CircuitGroups {
  readonly search?: IdSearch;
  /** The largest group that a search of orbits can use. It may move the start. */
  readonly ofSteps?: IdGroup;
  /** Whether glue, or modules that are written differently, may have a symmetry that the rules do not show. */
  readonly mayHideSymmetry: boolean;
  private anonymous?: RuleCircuit;

  constructor(
    readonly netlist: Netlist,
    globals: Globals,
    builder: QuotientBuilder,
  ) {
    const { budget } = builder;
    const behaviours = netlist.instances.map(({ component }) => behaviourOf(component, budget));
    const search = idSearchOf(
      { netlist, isStateful: point => behaviours[point]?.isStateful ?? false },
      globals,
      budget,
    );
    const startCount = range(behaviours.length).reduce((count, instance) => {
      const own = attempt(
        () => builder.automatonOf(instance).initialStates(budget.withWork(LIMITS.tabulationWork)).length,
      );
      return count * (own.kind === 'result' ? own.value : Infinity);
    }, 1);
    const demands = { keepsStart: startCount > FEW_STARTS, keepsFlow: false };
    const found =
      search.kind === 'result' ? attempt(() => search.value.groupFor(demands, budget.withWork(LIMITS.idWork))) : search;
    budget.check();
    if (search.kind === 'result' && found.kind === 'result') [this.search, this.ofSteps] = [search.value, found.value];
    const keys = unique(netlist.instances.map(({ component }) => component.key));
    this.mayHideSymmetry =
      !this.ofSteps?.complete ||
      behaviours.some(own => !own.isStateful) ||
      unique(behaviours.map(({ id }) => id)).length < keys.length;
  }

  keepingStart(budget: Budget): IdGroup | undefined {
    const { ofSteps, search } = this;
    return !ofSteps || ofSteps.keepsStart ? ofSteps : search!.groupFor({ keepsStart: true, keepsFlow: false }, budget);
  }

  anonymousCircuit(budget: Budget): RuleCircuit {
    return (this.anonymous ??= anonymousCircuit(this.netlist, budget));
  }
}

export class ClaimGroups {
  private readonly trees = new Map<RuleCircuit, ClaimTrees>();
  private readonly anonymous = new Map<string, Symmetry>();

  constructor(
    private readonly claim: Claim,
    readonly circuit: CircuitGroups,
    private readonly builder: QuotientBuilder,
  ) {}

  /** Whether counters, or a group of anonymous copies, could serve: they show nothing of hidden nodes or of who moves. */
  get mayBeAnonymous(): boolean {
    const { ofSteps, mayHideSymmetry } = this.circuit;
    return (
      !readsHiddenSteps(this.claim, this.builder) &&
      (mayHideSymmetry || ofSteps!.group.some(({ kind }) => kind === 'pool'))
    );
  }

  /** One part of each set that a symmetry maps onto each other. If the group moves the start, the caller must allow for that. */
  representatives(parts: readonly Formula[], whole: IdGroup | undefined, budget: Budget): Formula[] {
    if (parts.length === 1) return [...parts];
    const options = [() => whole && this.byRules(parts, whole, budget), () => this.byBehaviour(parts, budget)];
    return options.reduce<Formula[]>(
      (fewest, option) => {
        const own = fewest.length > 1 ? option() : undefined;
        return own && own.length < fewest.length ? own : fewest;
      },
      [...parts],
    );
  }

  /** The group keeps each sum that the part reads, as counters need. Exported nodes that it does not read are left open. */
  anonymousFor({ formula, fairness }: Claim, budget: Budget): Symmetry {
    const read = [...observablesIn(formula), ...observablesOfFairness(fairness)];
    return getOrAdd(this.anonymous, read.join(), () =>
      this.withRoles(rolesFor(this.claim.observables, read, this.builder), budget),
    );
  }

  /** The largest group that keeps each condition of the part, and permutes its fairness constraints. */
  actingFor(part: Claim, budget: Budget): { acting: ActingGroup; fairness: Fairness } {
    const { ofSteps, mayHideSymmetry } = this.circuit;
    const byRules = ofSteps && this.keeping(part, ofSteps, budget);
    const anonymous = mayHideSymmetry && this.mayBeAnonymous ? this.anonymousFor(part, budget) : undefined;
    if (byRules && byRules.acting.order >= (anonymous?.order ?? 1n)) return byRules;
    const { group = [], order = 1n } = anonymous ?? {};
    const acting = {
      circuit: this.circuit.anonymousCircuit(budget),
      group,
      order,
      keepsStart: true,
      mapsWiring: group.length === 0,
    };
    return { acting, fairness: { constraints: part.fairness, anchors: part.fairness.map(() => undefined) } };
  }

  private keeping(
    { formula, fairness }: Claim,
    whole: IdGroup,
    budget: Budget,
  ): { acting: IdGroup; fairness: Fairness } {
    const trees = this.treesOn(whole.circuit);
    const { structure } = trees;
    const distinct = new Map(fairness.map(constraint => [trees.constraint(constraint), constraint]));
    const [own, constraints] = [trees.formula(formula), [...distinct.keys()]];
    const acting = this.subgroup(whole, structure.sequence('', [own, structure.set('', constraints)]), budget);
    const anchors = anchorsOf(constraints, acting.group, trees);
    if (anchors) return { acting, fairness: { constraints: [...distinct.values()], anchors } };
    return {
      acting: this.subgroup(whole, structure.sequence('', [own, ...constraints]), budget),
      fairness: { constraints: [...distinct.values()], anchors: constraints.map(() => undefined) },
    };
  }

  private byRules(parts: readonly Formula[], whole: IdGroup, budget: Budget): Formula[] {
    const trees = this.treesOn(whole.circuit);
    const { structure } = trees;
    const [own, constraints] = [
      parts.map(part => trees.formula(part)),
      this.claim.fairness.map(constraint => trees.constraint(constraint)),
    ];
    const { group } = this.subgroup(
      whole,
      structure.sequence('', [structure.set('', own), structure.set('', constraints)]),
      budget,
    );
    return trees.representatives(own, group).map(at => parts[at]);
  }

  private byBehaviour(parts: readonly Formula[], budget: Budget): Formula[] | undefined {
    const { observables, fairness } = this.claim;
    if (!this.circuit.mayHideSymmetry || !this.mayBeAnonymous) return undefined;
    const isCount = (number: number): boolean =>
      observables[number].kind === 'sum' && observables[number].summands.size > 1;
    const held = [...unique(parts.flatMap(observablesIn)).filter(isCount), ...observablesOfFairness(fairness)];
    const { group } = this.withRoles(rolesFor(observables, held, this.builder), budget);
    const trees = this.treesOn(this.circuit.anonymousCircuit(budget));
    return trees
      .representatives(
        parts.map(part => trees.formula(part)),
        group,
      )
      .map(at => parts[at]);
  }

  private subgroup(whole: IdGroup, tree: Tree, budget: Budget): IdGroup {
    const trees = this.treesOn(whole.circuit);
    return trees.isKeptBy(tree, whole.group)
      ? whole
      : this.circuit.search!.subgroupOf(whole, trees.keeping(tree, whole.group), budget);
  }

  private withRoles(roles: Roles, budget: Budget): Symmetry {
    const { netlist } = this.circuit;
    const read = new Set(
      this.claim.observables.flatMap(own =>
        own.kind === 'flow'
          ? [own.node]
          : own.kind === 'enabled' && 'node' in own.participant
            ? [own.participant.node]
            : [],
      ),
    );
    const isLone = (direction: string): boolean => netlist.ends.filter(end => end.direction === direction).length === 1;
    const ends = netlist.ends.filter(({ node, direction }) => read.has(node) || isLone(direction));
    const share = budget.withShareOfTheTime(0.3);
    return certifyBehaviour(detectSymmetry({ ...netlist, ends }, share, roles), share, roles);
  }

  private treesOn(circuit: RuleCircuit): ClaimTrees {
    const { builder, trees } = this;
    if (!trees.has(circuit))
      trees.set(
        circuit,
        new ClaimTrees(
          new ClaimTerms(circuit, this.claim.observables, instance => builder.automatonOf(instance)),
          builder.budget,
        ),
      );
    return trees.get(circuit)!;
  }
}
