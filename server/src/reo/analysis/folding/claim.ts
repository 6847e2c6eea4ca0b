// Says of the folded circuit what a claim says of the original. Each atom keeps its value in every state.
import type { Budget } from '../../../core/budget.js';
import { groupBy, unique } from '../../../core/collections.js';
import type { Netlist } from '../circuit/netlist.js';
import type { IdGroup } from '../ids/search.js';
import { mapOperands } from '../values/rewriting.js';
import { functionOf } from '../rules/evaluate.js';
import { simplified } from '../rules/simplify.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import type { Summands } from '../symbolic/unit.js';
import { detectSymmetry, type Symmetry } from '../symmetry/detect.js';
import { and, constant, equal, ifElse, plus, variable, variablesOf, type Term } from '../values/terms.js';
import { mapAtoms, type Claim, type Observable } from '../verification/formula.js';
import { Observations } from '../verification/observations.js';
import { rolesFor } from '../verification/roles.js';
import { Unfoldable, type Copy } from './copies.js';
import { cellTerm } from './draft.js';
import { foldIds, type Fold } from './fold.js';
import type { Hub } from './hub.js';

export interface FoldedClaim {
  readonly netlist: Netlist;
  /** What the whole claim leaves of the folded circuit's symmetry. */
  readonly symmetry: Symmetry;
  readonly claim: Claim;
}

/** None unless the ids fold. The group need not keep the claim, but it must keep the start and the exported flow. */
export function foldForClaim(ids: IdGroup, original: Claim, budget: Budget): FoldedClaim | undefined {
  const fold = foldIds(ids, budget);
  const claim = typeof fold === 'string' ? undefined : foldedClaim(original, fold);
  if (typeof fold === 'string' || !claim) return undefined;
  const { netlist } = fold;
  const roles = rolesFor(
    claim.observables,
    [...claim.observables.keys()],
    new QuotientBuilder(netlist, 'exact', budget),
  );
  return { netlist, claim, symmetry: detectSymmetry(netlist, budget, roles) };
}

/** None if it reads the flow at a node that belongs to a copy or carries ids. */
export function foldedClaim(claim: Claim, fold: Fold): Claim | undefined {
  const translation = new Translation(claim.observables, fold);
  try {
    const fairness = claim.fairness.map(({ request, response, isStrong }) => ({
      request: translation.of(request),
      response: translation.of(response),
      isStrong,
    }));
    const formula = mapAtoms(claim.formula, term => translation.of(term));
    return { ...claim, formula, fairness, observables: translation.observations.all };
  } catch (error) {
    if (error instanceof Unfoldable) return undefined;
    throw error;
  }
}

class Translation {
  readonly observations = new Observations();

  constructor(
    private readonly observables: readonly Observable[],
    private readonly fold: Fold,
  ) {}

  /** All that a term reads of one instance is translated together, since `owner == 2` is simpler than `owner`. */
  of(term: Term): Term {
    const read = [...variablesOf(term)].map(number => this.observables[number]);
    const [instance, other] = unique(read.flatMap(own => (own.kind === 'sum' ? [...own.summands.keys()] : [-1, -2])));
    if (instance !== undefined && other === undefined) {
      const summandOf = (number: number): Term =>
        (this.observables[number] as Observable & { kind: 'sum' }).summands.get(instance) ?? constant(0);
      return this.sum(new Map([[instance, simplified(term, summandOf)]]));
    }
    if (term.operation !== 'variable') return mapOperands(term, operand => this.of(operand));
    const [observable] = read;
    return observable.kind === 'sum'
      ? this.sum(observable.summands)
      : this.observations.termFor(this.ofSteps(observable), term.magnitude);
  }

  private ofSteps(observable: Observable): Observable {
    const { fold } = this;
    if (observable.kind === 'enabled' && 'node' in observable.participant)
      return { kind: 'enabled', participant: { node: fold.nodeFor(observable.participant.node) } };
    if (observable.kind !== 'flow') return observable;
    const { node } = observable;
    if (fold.copies.copyAtNode(node) ?? fold.copies.poolsNamedAt(node).length > 0)
      throw new Unfoldable('the datum is renamed');
    return { kind: 'flow', node: fold.nodeFor(node) };
  }

  private sum(summands: Summands): Term {
    const { copies, members, hubs } = this.fold;
    const kept = new Map<number, Term>();
    const ofHubs: Term[] = [];
    for (const [instance, term] of summands) {
      const [copy, hub] = [copies.copyAt(instance), hubs.get(instance)];
      if (hub) ofHubs.push(this.ofHub(hub, hub.cells.module.onCells(hub.cells.automaton, term)));
      else kept.set(instance, copy ? members.get(copies.pointIn(instance, 0))!.termFor(term, copy.index) : term);
    }
    const magnitude = plus([...kept.values()]).magnitude;
    const total = kept.size > 0 ? [this.observations.termFor({ kind: 'sum', summands: kept }, magnitude)] : [];
    return plus([...total, ...ofHubs]);
  }

  private ofHub(hub: Hub, term: Term): Term {
    const { places, pointers } = hub.cells;
    const read = [...variablesOf(term)];
    if (read.length === 0) return term;
    if (read.length === 1 && pointers.has(read[0])) return this.ofPointer(hub, read[0], term);
    const homes = unique(read.map(cell => places[cell].home));
    if (homes.length === 1 && !read.some(cell => pointers.has(cell)))
      return this.at(hub, homes[0], hub.cells.atHome(term));
    return this.ofEqualPointers(hub, term) ?? mapOperands(term, operand => this.ofHub(hub, operand));
  }

  /** The term reads the core, unless the flag of a copy for which it has other values is raised. */
  private ofPointer(hub: Hub, cell: number, term: Term): Term {
    const { flags, values } = hub.cells.pointers.get(cell)!;
    const valueAt = functionOf(term, cell);
    const read = cellTerm(hub.cells.places[cell].at, hub.cells.module.cells[cell]);
    const byOwner = groupBy(values, ([, { owner }]) => owner);
    const tableOf = (owner: Copy | undefined): number[][] =>
      (byOwner.get(owner) ?? []).map(([value, { erased }]) => [erased, valueAt(value)]).sort(([a], [b]) => a - b);
    const lookUp = ([[, first], ...rest]: number[][]): Term => {
      const others = rest.filter(([, result]) => result !== first);
      const table = others.reduce(
        (sofar, [erased, result]) => ifElse(equal(read, constant(erased)), constant(result), sofar),
        constant(first),
      );
      return others.length === 0 ? table : this.at(hub, undefined, table);
    };
    const ofNobody = tableOf(undefined);
    const isAsForNobody = ([copy]: Copy[]): number =>
      Number(tableOf(copy).every(([, result]) => result === ofNobody[0]?.[1]));
    const classes = [...flags.keys()].map(pool =>
      [...groupBy(this.fold.copies.pools[pool], copy => tableOf(copy).join(' ')).values()].sort(
        (a, b) => b.length - a.length || isAsForNobody(b) - isAsForNobody(a),
      ),
    );
    return classes
      .flatMap(([, ...unusual]) => unusual.flat())
      .reduce(
        (sofar, copy) => ifElse(this.at(hub, copy, variable(flags.get(copy.pool)!, 1)), lookUp(tableOf(copy)), sofar),
        lookUp([...ofNobody, ...classes.flatMap(([[usual]]) => tableOf(usual))]),
      );
  }

  /** Two pointers are equal if they are so in the core, and every slot has both flags or neither. */
  private ofEqualPointers(hub: Hub, term: Term): Term | undefined {
    const { cells } = hub;
    if (term.operation !== 'equal' || term.operands.some(({ operation }) => operation !== 'variable')) return undefined;
    const [a, b] = term.operands.map(({ value }) => cells.pointers.get(value));
    if (!a || a.coding.key !== b?.coding.key) return undefined;
    const inSlots = [...a.flags].flatMap(([pool, flag]) =>
      this.fold.copies.pools[pool].map(copy =>
        this.at(hub, copy, equal(variable(flag, 1), variable(b.flags.get(pool)!, 1))),
      ),
    );
    return and([this.at(hub, undefined, cells.atHome(term)), ...inSlots]);
  }

  private at(hub: Hub, home: Copy | undefined, term: Term): Term {
    return this.observations.ofInstance(home ? this.fold.slotOf(hub, home) : hub.cells.instance, term);
  }
}
