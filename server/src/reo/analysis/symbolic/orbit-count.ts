// Counts the orbits in a set of states that the group maps onto itself.
import type { Bdd } from '../../../bdd/bdd.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import { OutOfBudget } from '../../../core/budget.js';
import { DisjointSets, getOrAdd, range } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { generatorsOf, innerAt, pointsOf, type Group } from '../../../groups/group.js';
import { LIMITS } from '../limits.js';

/** A comparison of longer words is built within the values that they do take, since alone it is exponential. */
const SHORT_WORD = 8;

export class OrbitCounter {
  constructor(
    private readonly manager: Manager,
    private readonly variables: readonly number[],
    /** Empty for a point that has no state. */
    private readonly bitsOf: (point: number) => readonly number[],
  ) {}

  /** Pools are sorted away. For the rest, Burnside's lemma: the orbits are as many as the states that an element fixes on average. */
  count(states: Bdd, group: Group): bigint {
    const sorted = this.representatives(
      states,
      group.filter(factor => factor.kind === 'pool'),
    );
    const { points, elements } = this.elementsOf(group.filter(factor => factor.kind === 'cosets'));
    const fixedCounts = new Map<string, bigint>();
    const total = elements.reduce((sum, images) => {
      const cycles = new DisjointSets(points.length);
      images.forEach((image, at) => cycles.union(at, image));
      const leaders = points.map((_, at) => points[cycles.find(at)]);
      return (
        sum +
        getOrAdd(fixedCounts, leaders.join(), () =>
          this.manager.scope(() => {
            // A fixed state has one value all round each cycle.
            const [from, to] = [points, leaders].map(own => own.flatMap(this.bitsOf));
            const dropped = new Set(from.filter((variable, at) => variable !== to[at]));
            return sorted
              .rename(new Renaming(from, to))
              .count(this.variables.filter(variable => !dropped.has(variable)));
          }),
        )
      );
    }, 0n);
    return total / BigInt(elements.length);
  }

  /** One state of each orbit: the least. */
  private representatives(states: Bdd, group: Group): Bdd {
    return group.reduce((set, factor) => {
      if (factor.kind === 'cosets') {
        const { points, elements } = this.elementsOf([factor]);
        return this.ordered(
          set,
          elements.map(images => [points, images.map(at => points[at])]),
        );
      }
      const [first] = factor.copies;
      // Every copy must choose its representative by the same rule, so nothing here may depend on where its variables lie.
      const places = range(first.length).filter(at => this.bitsOf(first[at]).length > 0);
      if (places.length === 0) return set;
      const inside = factor.copies.reduce((rest, copy) => this.representatives(rest, innerAt(factor, copy)), set);
      const words = factor.copies.map(copy => places.map(at => copy[at]));
      return this.ordered(
        inside,
        words.slice(1).map((word, at) => [words[at], word]),
      );
    }, states);
  }

  private ordered(states: Bdd, pairs: readonly (readonly number[])[][]): Bdd {
    const { manager } = this;
    return manager.scope(() =>
      manager
        .all(
          pairs.map(pair =>
            manager.scope(() => {
              const [a, b] = pair.map(points => points.flatMap(this.bitsOf));
              const read = new Set([...a, ...b]);
              const taken =
                a.length > SHORT_WORD
                  ? states.exists(manager.cube(this.variables.filter(variable => !read.has(variable))))
                  : manager.true;
              return a.reduceRight(
                (later, bit, at) =>
                  manager.variable(bit).xor(manager.variable(b[at])).ite(manager.variable(b[at]).and(taken), later),
                taken,
              );
            }),
          ),
        )
        .and(states),
    );
  }

  private elementsOf(group: Group): { points: number[]; elements: number[][] } {
    const points = group.flatMap(pointsOf).filter(point => this.bitsOf(point).length > 0);
    const places = new Map(points.map((point, at) => [point, at]));
    const generators = [...generatorsOf(group)].map(({ from, to }) => {
      const images = range(points.length);
      for (let at = 0; at < from.length; at++)
        if (places.has(from[at])) images[places.get(from[at])!] = places.get(to[at])!;
      return images;
    });
    const elements = new Map([[range(points.length).join(), range(points.length)]]);
    for (const element of elements.values()) {
      if (elements.size > LIMITS.groupElements)
        throw new OutOfBudget(
          `a group that is no pool has more than the limit of ${formatCount(LIMITS.groupElements)} elements`,
        );
      this.manager.budget.tick(points.length);
      for (const images of generators.map(generator => element.map(at => generator[at])))
        elements.set(images.join(), images);
    }
    return { points, elements: [...elements.values()] };
  }
}
