// What a formula leaves of a circuit's symmetry.
import { DisjointSets, getOrAdd, groupBy, Numbering, range, unique } from '../../../core/collections.js';
import { generatorsOf, type Group } from '../../../groups/group.js';
import { behaviourOf } from '../module/behaviour.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { Roles } from '../symmetry/netlist-graph.js';
import { substitute, termKey, variable, type Term } from '../values/terms.js';
import { observablesIn, type Formula, type Observable } from './formula.js';

export class Subgroups {
  private readonly meanings = new Map<string, string>();

  constructor(
    private readonly observables: readonly Observable[],
    private readonly builder: QuotientBuilder,
  ) {}

  /** Instances may change places only if they add the same to each of these sums. A copy that is named is alone in its own. */
  rolesFor(observed: readonly number[]): Roles {
    const roles = new Map<number, string>();
    for (const number of observed) {
      const observable = this.observables[number];
      if (observable.kind === 'sum')
        for (const [instance, term] of observable.summands)
          roles.set(instance, `${roles.get(instance) ?? ''}${number}=${this.meaningOf(instance, term)};`);
    }
    return instance => roles.get(instance) ?? '';
  }

  /** The observables that are about several instances. */
  counts(formulas: readonly Formula[]): number[] {
    return unique(formulas.flatMap(observablesIn)).filter(number => !this.named(number));
  }

  /** One of each set of formulas that the group maps onto each other. It must respect their counts. */
  upToSymmetry(formulas: readonly Formula[], group: Group): Formula[] {
    const patterns = formulas.map(formula => this.patternOf(formula));
    const indexOf = new Map(patterns.map(({ shape, instances }, at) => [`${instances.join()} ${shape}`, at]));
    const mentions = groupBy(
      patterns.flatMap(({ instances }, at) => instances.map(instance => ({ instance, at }))),
      ({ instance }) => instance,
    );
    const classes = new DisjointSets(formulas.length);
    for (const { from, to } of generatorsOf(group)) {
      const images = new Map(Array.from(from, (point, at) => [point, to[at]]));
      for (const { at } of [...images.keys()].flatMap(point => mentions.get(point) ?? [])) {
        this.builder.budget.tick();
        classes.union(
          at,
          indexOf.get(
            `${patterns[at].instances.map(instance => images.get(instance) ?? instance).join()} ${patterns[at].shape}`,
          ) ?? at,
        );
      }
    }
    return formulas.filter((_, at) => classes.find(at) === at);
  }

  private named(number: number): [number, Term] | undefined {
    const observable = this.observables[number];
    return observable.kind === 'sum' && observable.summands.size === 1 ? [...observable.summands][0] : undefined;
  }

  /** The formula with holes for the copies that it names, and those copies. */
  private patternOf(formula: Formula): { shape: string; instances: number[] } {
    const holes = new Numbering<number>();
    const shapeOf = (part: Formula): string =>
      part.kind === 'atom'
        ? termKey(substitute(part.term, number => variable(holes.of(number), 0)))
        : `${part.kind}(${part.operands.map(shapeOf).join()})`;
    const outline = shapeOf(formula);
    const named = observablesIn(formula).map(number => [number, this.named(number)] as const);
    return {
      shape: `${outline} ${named.map(([number, own]) => `${holes.of(number)}${own ? `:${this.meaningOf(...own)}` : `=${number}`}`).join(' ')}`,
      instances: named.flatMap(([, own]) => (own ? [own[0]] : [])),
    };
  }

  /** Equal, among instances that behave alike, only for terms with the same value in every state. */
  private meaningOf(instance: number, term: Term): string {
    const { component } = this.builder.netlist.instances[instance];
    const { isTabulated, automaton } = behaviourOf(component, this.builder.budget);
    if (!isTabulated) return termKey(term);
    return getOrAdd(this.meanings, `${termKey(term)} ${component.key}`, () =>
      range(automaton.stateCount)
        .map(state => automaton.valueOf(term, state))
        .join(),
    );
  }
}
