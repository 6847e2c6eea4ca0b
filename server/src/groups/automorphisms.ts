import { attempt, type Budget } from '../core/budget.js';
import { compareSequences, type DisjointSets, getOrAdd, groupBy, range } from '../core/collections.js';
import { MapChecker, type ColouredGraph } from './graph.js';
import {
  fullOrder,
  generatorsOf,
  observedOrder,
  orbitSets,
  renamePoints,
  uniteOrbits,
  type Factor,
  type Group,
  type IsObserved,
  type Permutation,
} from './group.js';
import { fingerprint, piecesOf, smallestCell, type Piece } from './pieces.js';
import { individualise, refine, verticesByColour, type Refined } from './refinement.js';

export interface Automorphisms {
  readonly group: Group;
  /** Of the group as it acts on the observed vertices. */
  readonly order: bigint;
  /** False if the budget cut the search short. The group is then a subgroup of the true one. */
  readonly complete: boolean;
}

/** Finds the automorphism group, and checks each of its generators against the graph. Colours must not be negative. */
export function findAutomorphisms(
  subject: ColouredGraph,
  budget: Budget,
  isObserved: IsObserved = () => true,
): Automorphisms {
  const search = new Search(budget);
  const group = search.groupOf(refine(subject), isObserved, true);
  certify(subject, group);
  return { group, order: observedOrder(group, isObserved), complete: search.complete };
}

/** The image in `b` of each vertex of `a`, if the graphs are isomorphic. */
export function findIsomorphism(a: ColouredGraph, b: ColouredGraph, budget: Budget): Int32Array | undefined {
  return new Search(budget).match(a, b);
}

function certify(subject: ColouredGraph, group: Group): void {
  const checker = new MapChecker(subject, subject);
  const images = Int32Array.from(range(subject.graph.size));
  for (const { from, to } of generatorsOf(group)) {
    for (let at = 0; at < from.length; at++) images[from[at]] = to[at];
    for (let at = 0; at < from.length; at++) {
      if (!checker.keeps(from[at], images))
        throw new Error('The search proposed a permutation that is no automorphism.');
    }
    for (let at = 0; at < from.length; at++) images[from[at]] = from[at];
  }
}

interface PieceClass {
  readonly model: Piece;
  readonly copies: Int32Array[];
}

/** Splits a graph into pieces wherever refinement allows, and branches on a vertex only in a piece that will not split. */
class Search {
  complete = true;

  constructor(private readonly budget: Budget) {}

  /**
   * With `mayGiveUp`, a piece that exhausts the budget counts as rigid. Below a branch nothing may be left out,
   * since orders there are products of exact orbit lengths.
   */
  groupOf(subject: Refined, isObserved: IsObserved | undefined, mayGiveUp: boolean): Group {
    const pieces = piecesOf(subject);
    if (isIndivisible(subject, pieces)) return this.guarded(mayGiveUp, () => this.branch(subject, isObserved)) ?? [];
    return this.classify(pieces, mayGiveUp).flatMap(({ model, copies }): readonly Factor[] => {
      const outer = (vertex: number): number => model.vertices[vertex];
      const local = this.groupOf(refine(model), isObserved && (vertex => isObserved(outer(vertex))), mayGiveUp);
      const inner = renamePoints(local, outer);
      return copies.length === 1 ? inner : [{ kind: 'pool', copies, inner }];
    });
  }

  match(a: ColouredGraph, b: ColouredGraph): Int32Array | undefined {
    if (a.graph.size !== b.graph.size) return undefined;
    const guess = mapInOrder(a, b);
    if (guess === undefined || new MapChecker(a, b).isIsomorphism(guess)) return guess;
    return this.matchRefined(refine(a), refine(b));
  }

  private guarded<T>(mayGiveUp: boolean, compute: () => T): T | undefined {
    if (!mayGiveUp) return compute();
    const outcome = attempt(compute);
    if (outcome.kind === 'result') return outcome.value;
    this.complete = false;
    return undefined;
  }

  private classify(pieces: readonly Piece[], mayGiveUp: boolean): PieceClass[] {
    const buckets = new Map<number, PieceClass[]>();
    const classes: PieceClass[] = [];
    for (const piece of pieces) {
      this.budget.checkCancelled();
      const bucket = getOrAdd(buckets, fingerprint(piece), () => []);
      const isPlaced = this.guarded(mayGiveUp, () =>
        bucket.some(({ model, copies }) => {
          const images = this.match(model, piece);
          return images !== undefined && copies.push(images.map(vertex => piece.vertices[vertex])) > 0;
        }),
      );
      if (isPlaced) continue;
      const fresh = { model: piece, copies: [piece.vertices] };
      bucket.push(fresh);
      classes.push(fresh);
    }
    return classes;
  }

  private branch(subject: Refined, isObserved: IsObserved | undefined): Group {
    const { size } = subject.graph;
    this.budget.tick(size);
    const cell = smallestCell(subject);
    const [base] = cell;
    const fixed = individualise(subject, base);
    const stabiliser = this.groupOf(fixed, undefined, false);
    const orbits = orbitSets(stabiliser, size);
    const movers: Permutation[] = [];
    const tried = [base];
    for (const vertex of cell) {
      if (tried.some(other => orbits.find(other) === orbits.find(vertex))) continue;
      const images = this.matchRefined(fixed, individualise(subject, vertex));
      if (images === undefined) tried.push(vertex);
      else {
        const from = range(size).filter(point => images[point] !== point);
        movers.push({ from, to: from.map(point => images[point]) });
        uniteOrbits(orbits, movers.at(-1)!);
      }
    }
    // A base that cannot move leaves the stabiliser as the whole group, and only now do its observed points matter.
    if (movers.length === 0) return isObserved ? this.groupOf(fixed, isObserved, false) : stabiliser;
    const orbit = cell.filter(vertex => orbits.find(vertex) === orbits.find(base));
    const unobservedOrder = isObserved ? this.orderFixing(subject, isObserved) : 1n;
    return [{ kind: 'cosets', points: Int32Array.from(range(size)), orbit, movers, stabiliser, unobservedOrder }];
  }

  private orderFixing({ graph, colours }: Refined, isFixed: IsObserved): bigint {
    const marked = colours.map((colour, vertex) => (isFixed(vertex) ? graph.size + vertex : colour));
    return fullOrder(this.groupOf(refine({ graph, colours: marked }), undefined, false));
  }

  private matchRefined(a: Refined, b: Refined): Int32Array | undefined {
    this.budget.tick(a.graph.size);
    if (a.trace !== b.trace || compareSequences(a.cellSizes, b.cellSizes) !== 0) return undefined;
    const checker = new MapChecker(a, b);
    const images = mapInOrder(a, b)!;
    if (checker.isIsomorphism(images)) return images;
    const pieces = piecesOf(a);
    if (isIndivisible(a, pieces)) return this.matchByBranching(a, b);
    const unmatched = groupBy(piecesOf(b), fingerprint);
    for (const piece of pieces) {
      const candidates = unmatched.get(fingerprint(piece)) ?? [];
      const partner = candidates.findIndex(candidate => {
        const local = this.match(piece, candidate);
        local?.forEach((image, vertex) => (images[piece.vertices[vertex]] = candidate.vertices[image]));
        return local !== undefined;
      });
      if (partner < 0) return undefined;
      candidates.splice(partner, 1);
    }
    return checker.isIsomorphism(images) ? images : undefined;
  }

  private matchByBranching(a: Refined, b: Refined): Int32Array | undefined {
    const fixed = individualise(a, smallestCell(a)[0]);
    const failed: number[] = [];
    let orbits: DisjointSets | undefined;
    for (const vertex of smallestCell(b)) {
      if (orbits && failed.some(other => orbits!.find(other) === orbits!.find(vertex))) continue;
      const candidate = individualise(b, vertex);
      const images = this.matchRefined(fixed, candidate);
      if (images !== undefined) return images;
      failed.push(vertex);
      // A failure that refinement did not foresee was costly, and would repeat for every vertex of its orbit.
      if (candidate.trace === fixed.trace) orbits ??= orbitSets(this.groupOf(b, undefined, false), b.graph.size);
    }
    return undefined;
  }
}

function isIndivisible(subject: Refined, pieces: readonly Piece[]): boolean {
  return pieces.length === 1 && pieces[0].graph.size === subject.graph.size;
}

/** Pairs the vertices of each colour in ascending order. Between parts built by one loop this is nearly always right. */
function mapInOrder(a: ColouredGraph, b: ColouredGraph): Int32Array | undefined {
  const [from, to] = [verticesByColour(a.colours), verticesByColour(b.colours)];
  const images = new Int32Array(from.length);
  for (let at = 0; at < from.length; at++) {
    if (a.colours[from[at]] !== b.colours[to[at]]) return undefined;
    images[from[at]] = to[at];
  }
  return images;
}
