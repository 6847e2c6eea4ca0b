import { closureOf, getOrAdd } from '../core/collections.js';

export interface Tree {
  readonly number: number;
  readonly label: string;
  readonly children: readonly Tree[];
  /** If not, the children are a multiset, and are kept sorted by their numbers. */
  readonly isOrdered: boolean;
  /** Of a leaf that a permutation moves. */
  readonly point?: number;
}

const NO_CHILDREN: readonly Tree[] = [];
const byNumber = (a: Tree, b: Tree): number => a.number - b.number;

/**
 * Labelled trees whose leaves may be points. Equal trees are one object, so a permutation of the points is a symmetry
 * of a tree just if it gives that same object back.
 */
export class Structure {
  private readonly trees = new Map<string, Tree>();

  get size(): number {
    return this.trees.size;
  }

  point(point: number): Tree {
    return this.add(`${point}`, '', NO_CHILDREN, true, point);
  }

  sequence(label: string, children: readonly Tree[] = NO_CHILDREN): Tree {
    return this.add(keyOf(label, children, true), label, children, true);
  }

  multiset(label: string, children: readonly Tree[]): Tree {
    const sorted = children.toSorted(byNumber);
    return this.add(keyOf(label, sorted, false), label, sorted, false);
  }

  set(label: string, children: readonly Tree[]): Tree {
    return this.multiset(label, [...new Set(children)]);
  }

  /** Gives what each tree of any structure becomes when its points are moved, if this structure has that tree. */
  imagesUnder(imageOf: (point: number) => number): (tree: Tree) => Tree | undefined {
    const known = new Map<Tree, Tree | undefined>();
    const find = (tree: Tree): Tree | undefined => {
      if (tree.point !== undefined) return this.trees.get(`${imageOf(tree.point)}`);
      const children: Tree[] = [];
      for (const child of tree.children) {
        const own = image(child);
        if (!own) return undefined;
        children.push(own);
      }
      return this.trees.get(keyOf(tree.label, tree.isOrdered ? children : children.sort(byNumber), tree.isOrdered));
    };
    const image = (tree: Tree): Tree | undefined => {
      if (!known.has(tree)) known.set(tree, find(tree));
      return known.get(tree);
    };
    return image;
  }

  private add(key: string, label: string, children: readonly Tree[], isOrdered: boolean, point?: number): Tree {
    return getOrAdd(this.trees, key, () => ({ number: this.trees.size, label, children, isOrdered, point }));
  }
}

/** The label comes last, so that no text in it can be taken for a child. */
function keyOf(label: string, children: readonly Tree[], isOrdered: boolean): string {
  let key = isOrdered ? '(' : '{';
  for (const child of children) key += `${child.number},`;
  return `${key})${label}`;
}

export function pointsIn(root: Tree): number[] {
  return [...closureOf([root], tree => tree.children)].flatMap(({ point }) => point ?? []);
}
