// What the indices of a property's paths stand for: numbers, stars and pointers.
import { unique } from '../../../core/collections.js';
import { childrenOf, type Expression, type Path } from '../../model.js';
import { fail } from '../model-error.js';
import { readAmong } from '../values/selection.js';
import { isConstant, isTrue } from '../values/terms.js';
import { asInteger, type Value } from '../values/value.js';
import type { Place, Places, Segment } from './places.js';

/** An index of an instance or a node that depends on the state, as in `client[server.owner]`. */
interface Pointer {
  readonly index: Expression;
  /** The values at which the path leads somewhere. */
  readonly targets: readonly number[];
}

export class PropertyPaths {
  /** What the stars of the innermost `count`, `weak` or `strong` now stand for. */
  private stars?: readonly number[];
  /** The target that each pointer now stands for. */
  private readonly followed = new Map<Expression, number>();

  constructor(
    private readonly places: Places,
    private readonly evaluate: (expression: Expression) => Value,
  ) {}

  placeOf(path: Path): { segments: Segment[]; starts: number[]; place: Place } {
    if (!this.stars && path.selectors.some(({ kind }) => kind === 'all'))
      fail(
        'type/mismatch',
        path.span,
        'A star stands only inside count(…), weak(…) or strong(…). Elsewhere use forall or exists.',
      );
    this.refusePointer(this.pointerIn(path, this.stars));
    const { segments, starts } = this.segmentsOf(path, this.stars);
    return { segments, starts, place: this.places.find(segments) };
  }

  forEachStar<T>(starred: Path, atStars: () => T): T[] {
    this.refusePointer(this.pointerIn(starred, undefined));
    const { segments } = this.segmentsOf(starred, undefined);
    // A star may stand for nothing, but what comes before it must be there.
    const firstStar = segments.findIndex(({ indices }) => indices.some(Number.isNaN));
    if (firstStar > 0) this.places.find(segments.slice(0, firstStar));
    const outer = this.stars;
    const results = this.places.expansions(segments).map(stars => {
      this.stars = stars;
      return atStars();
    });
    this.stars = outer;
    return results;
  }

  /** Reads a path. One with a pointer is read at each target, and the state selects among the results. */
  following(path: Path, readFixed: () => Value): Value {
    const pointer = this.pointerIn(path, this.stars);
    if (!pointer) return readFixed();
    const { index, targets } = pointer;
    const selector = asInteger(this.evaluate(index), index.span);
    const options = new Map<number, Value>();
    for (const target of targets) {
      this.followed.set(index, target);
      options.set(target, this.following(path, readFixed));
    }
    this.followed.delete(index);
    return readAmong(options, selector, path.span);
  }

  private pointerIn(path: Path, stars: readonly number[] | undefined): Pointer | undefined {
    let openStars = 0;
    for (const selector of path.selectors) {
      if (selector.kind === 'all' && !stars) openStars++;
      if (selector.kind !== 'index' || this.knownIndex(selector.index) !== undefined) continue;
      const expansions = this.places.expansions(this.segmentsOf(path, stars, NaN).segments);
      const targets = unique(expansions.flatMap(own => own.slice(openStars, openStars + 1)));
      return targets.length > 0 ? { index: selector.index, targets } : undefined;
    }
    return undefined;
  }

  private refusePointer(pointer: Pointer | undefined): void {
    if (pointer)
      fail(
        'type/mismatch',
        pointer.index.span,
        'This index depends on the state, but here it must be fixed. Use forall or exists, and compare its variable with the index.',
      );
  }

  /**
   * Cuts a path before each member. `starts` has the place of each segment's member among the selectors.
   * An index that depends on the state becomes `unknown`. One into a variable is not needed to find the instance.
   */
  private segmentsOf(
    { head, selectors }: Path,
    stars: readonly number[] | undefined,
    unknown = -1,
  ): { segments: Segment[]; starts: number[] } {
    const segments = [{ name: head.text, indices: [] as number[], span: head.span }];
    const starts = [-1];
    let starCount = 0;
    selectors.forEach((selector, at) => {
      if (selector.kind === 'member')
        starts[segments.push({ name: selector.name, indices: [], span: selector.span }) - 1] = at;
      if (selector.kind === 'all') segments.at(-1)!.indices.push(stars?.[starCount++] ?? NaN);
      if (selector.kind === 'index') segments.at(-1)!.indices.push(this.knownIndex(selector.index) ?? unknown);
    });
    return { segments, starts };
  }

  private knownIndex(expression: Expression): number | undefined {
    if (this.followed.has(expression)) return this.followed.get(expression);
    const { scalars, isDefined } = asInteger(this.evaluate(expression), expression.span);
    return isConstant(scalars[0]) && isTrue(isDefined) ? scalars[0].value : undefined;
  }
}

export function firstStarred(expression: Expression): Path | undefined {
  if (expression.kind === 'path' && expression.selectors.some(({ kind }) => kind === 'all')) return expression;
  return childrenOf(expression)
    .map(firstStarred)
    .find(path => path !== undefined);
}
