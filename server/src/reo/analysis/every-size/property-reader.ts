// Rewrites a property so that it reads only a few copies, and means the same at every size.
import { range } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import type { Expression, Operator, Path, Quantified, Reference, Selector } from '../../model.js';
import { Evaluator } from '../values/evaluator.js';
import type { PoolScript } from './pool-script.js';
import { SIZE } from './sized-module.js';
import type { Sizes } from './sizes.js';
import { bareName, isPath, isReference, LAST_NAMED_COPY, literalOf, operandsOf, rewritten, within } from './syntax.js';
import { refuse } from './undecided.js';

/** A number or a condition in which placeholders stand for what depends on all the copies. */
export interface Reading {
  readonly expression: Expression;
  /** By the number in the id of a reference named `PLACEHOLDER`. */
  readonly placeholders: readonly Placeholder<Reading>[];
}

export type Placeholder<Part> = Aggregate<Part> | { readonly kind: 'index'; readonly representative: number };

/**
 * The sum of an amount over all copies, or whether it is true of some. Each aggregate picks a representative for the
 * counted copies, and that of the k-th aggregate from the outside is written as the k-th counted copy.
 */
export interface Aggregate<Part> {
  readonly kind: 'count' | 'exists';
  /** The amount of each special copy, and of each representative that is already picked. */
  readonly known: readonly Part[];
  /** The amount of any other copy. */
  readonly further: Part;
}

export const PLACEHOLDER = '#';
/** The work grows with this power of the number of local states. */
const DEEPEST_NESTING = 4;

interface Scope {
  /** The quantified variables that stand for a copy, and those of a fixed range. */
  readonly bindings: ReadonlyMap<string, { readonly value: number; readonly isCopy: boolean }>;
  /** The copy that the first star of a path stands for. */
  readonly star?: number;
  readonly representatives: number;
  readonly placeholders: Placeholder<Reading>[];
}

export class PropertyReader {
  /** How many of the first copies the script or the property tells from the rest. */
  special: number;
  /** How many representatives it needs at once. */
  representatives = 0;
  readonly readings: readonly Reading[];

  constructor(
    conditions: readonly Expression[],
    private readonly sizes: Sizes,
    private readonly script: PoolScript,
  ) {
    this.special = script.special;
    const read = (condition: Expression): Reading =>
      this.reading({ bindings: new Map(), representatives: 0 }, scope => truthOf(this.rewrite(condition, scope)));
    // The first pass finds the copies that are named, which the aggregates of the second must know.
    conditions.forEach(read);
    this.readings = conditions.map(read);
  }

  private reading(outer: Omit<Scope, 'placeholders'>, write: (scope: Scope) => Expression): Reading {
    const placeholders: Placeholder<Reading>[] = [];
    return { expression: write({ ...outer, placeholders }), placeholders };
  }

  private rewrite<T extends object>(whole: T, scope: Scope): T {
    return rewritten(whole, node => {
      const expression = node as Expression;
      if (expression.kind === 'quantified') return this.quantified(expression, scope);
      if (isCount(node)) return this.count(node, scope);
      if (isPath(node)) return this.path(node, scope);
      // Two representatives are different copies, though their numbers are not known.
      const [a, b] = operandsOf(node, '==', '!=').map(operand => bindingOf(operand, scope));
      if (!a?.isCopy || !b?.isCopy) return undefined;
      return numeral(Number((a.value === b.value) === operandsOf(node, '==').length > 0), expression.span);
    });
  }

  private path(path: Path, scope: Scope): Expression {
    const binding = bindingOf(path, scope);
    if (binding) {
      const representative = binding.isCopy ? binding.value - this.special : -1;
      return representative < 0
        ? numeral(binding.value, path.span)
        : placeholderFor({ kind: 'index', representative }, scope, path.span);
    }
    const place = this.placeOfCopy(path);
    const selectors = path.selectors.map((selector, at): Selector => {
      if (at !== place || selector.kind === 'member') return this.fixed(this.rewrite(selector, scope));
      return { kind: 'index', index: numeral(this.copyAt(selector, scope), selector.span), span: selector.span };
    });
    return { ...path, selectors, call: path.call && this.rewrite(path.call, scope) };
  }

  private copyAt(selector: Selector, scope: Scope): number {
    if (isStar(selector) && scope.star !== undefined) return scope.star;
    const index = selector.kind === 'index' ? selector.index : undefined;
    const binding = bindingOf(index, scope);
    if (binding?.isCopy) return binding.value;
    const copy = binding?.value ?? literalOf(index);
    if (copy === undefined || copy > LAST_NAMED_COPY)
      refuse(
        `a property may count the copies, quantify over them, or name one of the first ${LAST_NAMED_COPY + 1} by its number`,
        selector.span,
      );
    this.special = Math.max(this.special, copy + 1);
    return copy;
  }

  private count(path: Path & { call: readonly Expression[] }, scope: Scope): Expression {
    const starred = within(path.call)
      .filter(isPath)
      .filter(own => own.selectors.some(isStar));
    const starsCopy = (own: Path): boolean => own.selectors.findIndex(isStar) === this.placeOfCopy(own);
    const fixedCount = (inner: Scope): Path => this.fixed({ ...path, call: this.rewrite(path.call, inner) });
    if (!starred.some(starsCopy)) return fixedCount(scope);
    const starsIn = (own: Path): number => own.selectors.filter(isStar).length;
    const isOwn = (own: Path): boolean => starsCopy(own) && starsIn(own) === starsIn(starred[0]);
    if (!starred.every(isOwn) || within(path.call).some(isCount) || path.selectors.length > 0)
      refuse("the first star in this count stands for something other than the copy's number", path.span);
    // Further stars count within each copy.
    return this.aggregate('count', scope, path.span, (inner, star) =>
      starsIn(starred[0]) > 1
        ? fixedCount({ ...inner, star })
        : truthOf(this.rewrite(path.call[0], { ...inner, star })),
    );
  }

  private quantified({ quantifier, variable, low, high, body, span }: Quantified, scope: Scope): Expression {
    const isAll = quantifier === 'forall';
    const bodyAt = (inner: Scope, value: number, isCopy: boolean): Expression =>
      this.rewrite(body, { ...inner, bindings: new Map(inner.bindings).set(variable.text, { value, isCopy }) });
    const changes = (node: object): boolean => this.varies(node) || (bindingOf(node, scope)?.isCopy ?? false);
    if (!within([low, high]).some(changes)) {
      const evaluator = new Evaluator(this.sizes.contextWith(SIZE), new Map());
      const [first, last] = [low, high].map(bound => evaluator.number(this.rewrite(bound, scope)));
      const parts = range(Math.max(0, last - first + 1)).map(at => bodyAt(scope, first + at, false));
      return chainOf(isAll ? '&' : '|', [numeral(Number(isAll), span), ...parts, numeral(Number(isAll), span)], span);
    }
    const { fromFirst, toLast } = this.rangeOfCopies(low, high, scope);
    const witnesses = this.aggregate('exists', scope, span, (inner, copy) => {
      const index = (): Expression =>
        copy < this.special
          ? numeral(copy, span)
          : placeholderFor({ kind: 'index', representative: copy - this.special }, inner, span);
      const own = bodyAt(inner, copy, true);
      const conditions = [
        ...(fromFirst ? [] : [chainOf('<=', [this.rewrite(low, inner), index()], span)]),
        ...(toLast ? [] : [chainOf('<=', [index(), this.rewrite(high, inner)], span)]),
      ];
      return chainOf('&', [numeral(1, span), ...conditions, isAll ? negated(own) : own], span);
    });
    return isAll ? negated(witnesses) : witnesses;
  }

  /** Refuses a range that may reach beyond the numbers of the copies. */
  private rangeOfCopies(low: Expression, high: Expression, scope: Scope): { fromFirst: boolean; toLast: boolean } {
    const isCopy = (node: Expression | undefined): boolean => bindingOf(node, scope)?.isCopy ?? false;
    const [start, added] = operandsOf(low, '+');
    const [end, taken] = operandsOf(high, '-');
    const isSize = this.sizes.isSize(bareName(end));
    const isWithin =
      (literalOf(low) !== undefined || isCopy(low) || (isCopy(start) && literalOf(added) !== undefined)) &&
      (isCopy(high) || (literalOf(taken) !== undefined && (isCopy(end) || (isSize && literalOf(taken)! >= 1))));
    if (!isWithin) refuse(`this range may reach beyond 0..${this.sizes.name} - 1`, { ...low.span, end: high.span.end });
    return { fromFirst: literalOf(low) === 0, toLast: isSize && literalOf(taken) === 1 };
  }

  private aggregate(
    kind: Aggregate<Reading>['kind'],
    scope: Scope,
    span: Span,
    amountOf: (scope: Scope, copy: number) => Expression,
  ): Path {
    const representatives = scope.representatives + 1;
    if (representatives > DEEPEST_NESTING)
      refuse(`counts and quantifiers over the copies nest more than ${DEEPEST_NESTING} deep`, span);
    this.representatives = Math.max(this.representatives, representatives);
    const next = this.special + scope.representatives;
    const known = range(next).map(copy => this.reading(scope, inner => amountOf(inner, copy)));
    const further = this.reading({ ...scope, representatives }, inner => amountOf(inner, next));
    return placeholderFor({ kind, known, further }, scope, span);
  }

  /** The node, which must be the same at every size and for every representative. */
  private fixed<T extends object>(node: T): T {
    const changing = within(node)
      .filter(isReference)
      .find(own => own.text === PLACEHOLDER || this.varies(own));
    if (changing) refuse(`the property depends on ${this.sizes.name} where it cannot be counted`, changing.span);
    return node;
  }

  private varies(node: object): boolean {
    return isReference(node) && this.sizes.isVarying(node);
  }

  /** Of a path into an array of the pool: where among its selectors the copy's number belongs. */
  private placeOfCopy({ head, call, selectors, span }: Path): number | undefined {
    const { wrappers, owned, scratch } = this.script;
    if (call || head.binding === 'global' || head.binding === 'literal') return undefined;
    const names = [
      { name: head.text, next: 0 },
      ...selectors.flatMap((own, at) => (own.kind === 'member' ? [{ name: own.name, next: at + 1 }] : [])),
    ];
    const own = names[wrappers.length];
    if (!own || !(owned.has(own.name) || (scratch.has(own.name) && own !== names.at(-1)))) return undefined;
    const isDirect = own.next === wrappers.length && wrappers.every(({ name }, at) => name === names[at].name);
    if (!isDirect || scratch.has(own.name) || owned.get(own.name) !== undefined)
      refuse(`${own.name} does not hold one part for each copy`, span);
    return own.next;
  }
}

function bindingOf(node: object | undefined, { bindings }: Scope): { value: number; isCopy: boolean } | undefined {
  const name = bareName(node);
  return name?.binding === 'local' ? bindings.get(name.text) : undefined;
}

function placeholderFor(placeholder: Placeholder<Reading>, { placeholders }: Scope, span: Span): Path {
  return placeholderNumbered(placeholders.push(placeholder) - 1, span);
}

export function placeholderNumbered(number: number, span: Span): Path {
  const head: Reference = { binding: 'global', text: PLACEHOLDER, id: `${number}`, span };
  return { kind: 'path', head, isDatum: false, selectors: [], span };
}

export function chainOf(operator: Operator, operands: readonly Expression[], span: Span): Expression {
  return { kind: 'chain', operators: operands.slice(1).map(() => operator), operands, span };
}

const numeral = (value: number, span: Span): Expression => ({ kind: 'integer', value, span });
const negated = (operand: Expression): Expression => ({ kind: 'prefixed', operator: '!', operand, span: operand.span });
const truthOf = (condition: Expression): Expression => negated(negated(condition));
const isStar = (selector?: Selector): boolean => selector?.kind === 'all';

function isCount(node: object): node is Path & { call: readonly Expression[] } {
  return isPath(node) && node.head.binding === 'predefined' && node.head.text === 'count' && node.call !== undefined;
}
