// Whether two components are equal but for names and order. Signatures propose, and only a proof decides.
import { Manager, Renaming } from '../../../bdd/manager.js';
import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { range, RecentCache } from '../../../core/collections.js';
import type { Component } from '../module/component.js';
import { TermEncoding } from '../symbolic/term-encoding.js';
import type { FlowCode } from '../symbolic/unit.js';
import { termKey } from '../values/terms.js';
import { withChoicesSpelt } from './choices.js';
import { membersOf, outlineOf } from './members.js';
import { flowCodesFor, Signatures } from './signatures.js';
import { Translation, type Correspondence } from './translation.js';

/** What one pair may cost where nobody asked for it. Stated in docs/equal-modules.md. */
const MATCHING_WORK = 1_000_000;

// Modules seldom change between two keystrokes.
const recent = new RecentCache<string, Outcome<Correspondence | undefined>>(256);

/** None if no correspondence makes their initial states and their steps equal. */
export function matchComponents(original: Component, copy: Component, budget: Budget): Correspondence | undefined {
  return outlineOf(original) === outlineOf(copy) ? new Search(original, copy, budget).run() : undefined;
}

/** The same within a fixed share of work, and remembered. */
export function matchBriefly(
  original: Component,
  copy: Component,
  budget: Budget,
): Outcome<Correspondence | undefined> {
  const key = [original, copy].map(own => [
    own.key,
    membersOf(own).map(({ name, shape }) => [name, shape]),
    own.propositions.map(({ name, condition }) => [name, termKey(condition)]),
  ]);
  return recent.get(JSON.stringify(key), () => {
    const outcome = attempt(() => matchComponents(original, copy, budget.withWork(MATCHING_WORK)));
    // Only the fixed share of work may decide what is remembered, never a deadline.
    budget.check();
    return outcome;
  });
}

class Search {
  private readonly manager: Manager;
  private readonly flows: readonly FlowCode[];
  private readonly ofOriginal: Signatures;
  private readonly ofCopy: Signatures;

  constructor(
    private readonly original: Component,
    private readonly copy: Component,
    private readonly budget: Budget,
  ) {
    this.manager = new Manager(budget);
    this.flows = flowCodesFor(this.manager, original);
    this.ofOriginal = new Signatures(this.manager, original, this.flows);
    this.ofCopy = new Signatures(this.manager, copy, this.flows);
  }

  /** Where the module has symmetry of its own, the correspondence to have is one that pairs the propositions too. */
  run(): Correspondence | undefined {
    const { original, copy } = this;
    if (this.ofOriginal.ofModule !== this.ofCopy.ofModule) return undefined;
    const [any] = this.correspondences(false);
    const isWhole = ({ propositions }: Correspondence): boolean => !propositions.includes(undefined);
    if (!any || isWhole(any) || copy.propositions.length !== original.propositions.length) return any;
    const whole = attempt(() => {
      for (const found of this.correspondences(true)) if (isWhole(found)) return found;
      return any;
    });
    return whole.kind === 'result' ? whole.value : any;
  }

  private *correspondences(pairsPropositions: boolean): Generator<Correspondence> {
    const { ofOriginal, ofCopy } = this;
    const { members } = ofCopy;
    const [targets, wanted] = [ofOriginal, ofCopy].map(side =>
      side.members.map((_, at) => side.of(at) + (pairsPropositions ? side.inPropositions(at) : '')),
    );
    if (targets.toSorted().join() !== wanted.toSorted().join()) return;
    // Of several that would do, users expect the namesake, and then the order of declaration.
    const candidates = members.map(({ name }, at) => {
      const isNamesake = (target: number): number => Number(ofOriginal.members[target].name === name);
      this.budget.tick(targets.length);
      return range(targets.length)
        .filter(target => targets[target] === wanted[at])
        .sort((a, b) => isNamesake(b) - isNamesake(a));
    });
    const ambiguity = (at: number): number => {
      const member = members[at];
      return Math.max(candidates[at].length, member.kind === 'literal' ? candidates[member.owner].length : 0);
    };
    // The sort is stable, so a variable still comes before its literals.
    const order = range(members.length).sort((a, b) => ambiguity(a) - ambiguity(b));
    yield* this.completions(order, candidates, new Map());
  }

  private *completions(
    order: readonly number[],
    candidates: readonly (readonly number[])[],
    images: Map<number, number>,
  ): Generator<Correspondence> {
    const { ofOriginal, ofCopy } = this;
    if (images.size === order.length) {
      const proved = this.proved(range(order.length).map(at => images.get(at)!));
      if (proved) yield proved;
      return;
    }
    const at = order[images.size];
    const [member, taken] = [ofCopy.members[at], new Set(images.values())];
    const free = candidates[at].filter(target => {
      const other = ofOriginal.members[target];
      const isOwned =
        member.kind !== 'literal' || (other.kind === 'literal' && other.owner === images.get(member.owner));
      return isOwned && !taken.has(target);
    });
    for (const target of free) {
      this.budget.tick(order.length);
      const fits =
        free.length === 1 ||
        [...images].every(([known, image]) => ofCopy.beside(at, known) === ofOriginal.beside(target, image));
      if (!fits) continue;
      yield* this.completions(order, candidates, images.set(at, target));
      images.delete(at);
    }
  }

  /** Encodes the copy's rules anew over the original's variables, where equal relations are one diagram. */
  private proved(members: readonly number[]): Correspondence | undefined {
    const { manager, original, copy } = this;
    const { encoding, states, steps, propositions } = this.ofOriginal;
    const translation = new Translation(original, copy, { members, propositions: [] });
    return manager.scope(() => {
      const other = new TermEncoding(manager, withChoicesSpelt(translation.dynamics()), this.flows);
      const back = new Renaming([...other.now, ...other.next], [...encoding.now, ...encoding.next]);
      if (!other.initial.rename(back).equals(encoding.initial) || !other.moves.rename(back).and(states).equals(steps))
        return undefined;
      const partners = copy.propositions.map(({ name, condition }) => {
        const holds = encoding.vectorOf(translation.term(condition)).isNonZero().and(states);
        const equal = range(propositions.length).filter(at => propositions[at].equals(holds));
        return equal.find(at => original.propositions[at].name === name) ?? equal.at(0);
      });
      return { members, propositions: partners };
    });
  }
}
