// Formulas and fairness as trees over the points of a circuit, which tell what a permutation makes of them.
import type { Budget } from '../../../core/budget.js';
import { DisjointSets, getOrAdd, groupBy, range } from '../../../core/collections.js';
import { fewGeneratorsOf, imagesOf, orbitSets, type Group } from '../../../groups/group.js';
import { mix } from '../../../groups/hash.js';
import { Structure, type Tree } from '../../../groups/structure.js';
import { summarise, type PointClass, type Summary } from '../../../groups/ties.js';
import type { ClaimTerms } from '../rules/claim-terms.js';
import type { Term } from '../values/terms.js';
import { asTerm, type FairnessConstraint, type Formula } from '../verification/formula.js';
import { IdCircuit } from './id-circuit.js';
import type { Restriction } from './search.js';
import { TermTrees, type TreeVariable } from './term-trees.js';

export class ClaimTrees {
  readonly structure = new Structure();
  private readonly trees: TermTrees;
  private readonly variables = new Map<number, TreeVariable>();

  constructor(
    readonly terms: ClaimTerms,
    private readonly budget: Budget,
  ) {
    this.trees = new TermTrees(this.structure, own => getOrAdd(this.variables, own, () => this.variable(own)), budget);
  }

  /** Temporal operators keep the order of their operands, so a symmetry of the tree keeps each condition in it. */
  formula(formula: Formula): Tree {
    const term = asTerm(formula);
    return term
      ? this.term(term)
      : this.structure.sequence(
          formula.kind,
          formula.operands.map(own => this.formula(own)),
        );
  }

  constraint({ request, response, isStrong }: FairnessConstraint): Tree {
    return this.structure.sequence(isStrong ? 'strong' : 'weak', [this.term(request), this.term(response)]);
  }

  /** Asks a subgroup of the group to keep the tree. */
  keeping(tree: Tree, group: Group): Restriction {
    return {
      addTo: graph => {
        const { roles, ties } = this.summaryOf(tree, group);
        for (const [point, role] of roles) graph.mark(point, role);
        for (const tie of ties) graph.tie(tie);
      },
      isKeptBy: images => this.imagesUnder(images)(tree) === tree,
    };
  }

  isKeptBy(tree: Tree, group: Group): boolean {
    return this.generatorsOf(group).every(images => this.imagesUnder(images)(tree) === tree);
  }

  summaryOf(tree: Tree, group: Group): Summary {
    const { length } = this.terms.circuit.layout.ranks;
    const orbits = orbitSets(group, length);
    const members = groupBy(range(length), point => orbits.find(point));
    const classes = new Map(
      [...members].map(([first, points]): [number, PointClass] => [first, { colour: mix(first, 0), points }]),
    );
    return summarise(tree, point => classes.get(orbits.find(point))!, this.budget);
  }

  /** The place of one tree of each set that the group maps onto each other. */
  representatives(trees: readonly Tree[], group: Group): number[] {
    const places = new Map(trees.map((tree, at) => [tree, at]));
    const classes = new DisjointSets(trees.length);
    trees.forEach((tree, at) => classes.union(at, places.get(tree)!));
    for (const images of this.generatorsOf(group)) {
      const imageOf = this.imagesUnder(images);
      trees.forEach((tree, at) => classes.union(at, places.get(imageOf(tree)!) ?? at));
    }
    return range(trees.length).filter(at => classes.find(at) === at);
  }

  generatorsOf(group: Group): Int32Array[] {
    return [...fewGeneratorsOf(group)].map(generator => imagesOf(generator, this.terms.circuit.layout.ranks.length));
  }

  imagesUnder(images: Int32Array): (tree: Tree) => Tree | undefined {
    this.budget.tick(this.structure.size);
    return this.structure.imagesUnder(point => images[point]);
  }

  private term(term: Term): Tree {
    return this.trees.term(this.terms.onCells(term));
  }

  private variable(variable: number): TreeVariable {
    const { structure } = this;
    const { circuit, observables } = this.terms;
    const { cells, layout, netlist } = circuit;
    const ids = circuit instanceof IdCircuit ? circuit : undefined;
    if (variable < cells.length) {
      const tree = this.trees.digits('cell ', layout.addresses[variable]);
      return { tree, bounds: cells[variable], coding: ids?.codings[variable].coding };
    }
    const observable = observables[variable - cells.length];
    const subject = observable.kind === 'enabled' ? observable.participant : observable;
    const points =
      'instance' in subject ? [subject.instance] : 'node' in subject ? [netlist.instances.length + subject.node] : [];
    const tree = structure.sequence(
      observable.kind,
      points.map(point => structure.point(point)),
    );
    return observable.kind === 'flow'
      ? { tree, bounds: { low: 0, high: netlist.dataCount }, coding: ids?.codingAt(observable.node, 1) }
      : { tree, bounds: { low: 0, high: 1 } };
  }
}
