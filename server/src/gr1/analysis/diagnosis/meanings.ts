import type { Bdd } from '../../../bdd/bdd.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Formula } from '../../formulas.js';
import type { Clause } from '../../model.js';
import type { Encoding } from '../encoding.js';
import { Relation } from '../relation.js';

/** Clauses of one role are conjoined, or are goals of one player. */
export function roleOf({ player, kind }: Pick<Clause, 'player' | 'kind'>): string {
  return `${player} ${kind}`;
}

/** What clauses say of values in range. The diagrams outlive every scope, so their edges can serve as keys. */
export class Meanings {
  private readonly known = new Map<Formula, Bdd>();

  constructor(private readonly encoding: Encoding) {}

  of({ formula }: Clause): Bdd {
    const { encoding } = this;
    return getOrAdd(this.known, formula, () => encoding.canonical(encoding.encode([formula])[0]).keep());
  }

  /** Of the clause, or of another function in its role. */
  keyOf(clause: Clause, meaning: Bdd = this.of(clause)): string {
    return `${roleOf(clause)} ${meaning.edge}`;
  }

  /** A test of what follows from the premises, which never builds their whole conjunction. */
  consequencesOf(premises: readonly Bdd[]): (conclusion: Bdd) => boolean {
    const { manager } = this.encoding;
    const relation = new Relation(manager, premises);
    // Only the bits that are read, so that a small question about a large specification stays small.
    const read = new Set(relation.clusters.flatMap(cluster => cluster.support()));
    const product = relation.productOver([...read]);
    return conclusion =>
      manager.scope(() => {
        const unread = manager.cube(conclusion.support().filter(bit => !read.has(bit)));
        return product.with(conclusion.not().exists(unread)).isFalse;
      });
  }
}
