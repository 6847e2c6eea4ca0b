// Turns a property into one condition that means the same at every size.
import { range } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import type { Expression, Path, Property, Quantified, Reference, Selector } from '../../model.js';
import type { Context } from '../values/evaluator.js';
import { variable, type Term } from '../values/terms.js';
import { integer } from '../values/value.js';
import { compileProperty } from '../verification/compile-property.js';
import { asTerm, type Observable } from '../verification/formula.js';
import type { PoolScript } from './pool-script.js';
import type { Sized, Sizes } from './sizes.js';
import {
  bareName,
  isPath,
  isReference,
  isVariable,
  kindOf,
  LAST_NAMED_COPY,
  literalOf,
  operandsOf,
  rewritten,
  within,
} from './syntax.js';
import { refuse } from './undecided.js';

export interface Condition {
  readonly term: Term;
  readonly observables: readonly Observable[];
}

/** In its term, the variable `FIRST_TALLY + k` is the k-th tally: the sum of an amount over all copies. */
export interface CountedClaim extends Condition {
  /** The amount of each special copy, and last of the first counted one. */
  readonly tallies: readonly (readonly Condition[])[];
}

export const FIRST_TALLY = 2 ** 20;
/** Far beyond the limit on instances. */
const TALLY_MAGNITUDE = 2 ** 26;
const TALLY = '#';

export class ClaimReader {
  /** How many of the first copies the script or the property tells from the rest. */
  special: number;
  private readonly conditions: Expression[];
  private readonly tallies: ((copy: number) => Expression)[] = [];

  constructor(
    private readonly property: Property,
    private readonly sizes: Sizes,
    private readonly script: PoolScript,
  ) {
    this.special = script.special;
    this.conditions = invariantsIn(property.formula).map(condition => this.withTallies(condition));
  }

  /** `sized` has the special copies, and counted ones. */
  compile({ definition, netlist, globals }: Sized): CountedClaim[] {
    const context: Context = {
      budget: globals.budget,
      dataType: () => globals.dataType(),
      step: span => globals.step(span),
      nested: (span, compute) => globals.nested(span, compute),
      global: reference =>
        reference.text === TALLY
          ? integer(variable(FIRST_TALLY + Number(reference.id), TALLY_MAGNITUDE))
          : globals.global(reference),
    };
    const compiled = (formula: Expression): Condition => {
      globals.resetSteps();
      const claim = compileProperty({ ...this.property, formula }, definition, netlist, context);
      if (claim.observables.some(({ kind }) => kind === 'flow'))
        refuse('the property reads flow, and only states are counted', formula.span);
      if (!asTerm(claim.formula) || claim.observables.some(({ kind }) => kind === 'moves' || kind === 'enabled'))
        refuse('the property reads steps, and only states are counted', formula.span);
      return { term: asTerm(claim.formula)!, observables: claim.observables };
    };
    // A property is a condition, so a number is compiled as one side of a comparison.
    const amount = (expression: Expression): Condition => {
      const { span } = expression;
      const own = compiled({ kind: 'chain', operators: ['<='], operands: [expression, tallyNumbered(0, span)], span });
      if (own.term.operation !== 'atMost') refuse('this count may have no value', span);
      return { ...own, term: own.term.operands[0] };
    };
    const tallies = this.tallies.map(amountFor => range(this.special + 1).map(copy => amount(amountFor(copy))));
    return this.conditions.map(condition => ({ ...compiled(condition), tallies }));
  }

  private withTallies(condition: Expression): Expression {
    return rewritten(condition, node => {
      const expression = node as Expression;
      const { span } = expression;
      if (this.sizes.isSize(bareName(node))) return this.tally(expression, () => ({ kind: 'integer', value: 1, span }));
      if (expression.kind === 'quantified') return this.quantified(expression);
      if (isCount(node)) return this.count(node);
      this.requireFixed(node);
      return undefined;
    });
  }

  private count(path: Path): Expression {
    const starred = within(path.call!)
      .filter(isPath)
      .filter(own => own.selectors.some(isStar));
    if (!starred.some(own => this.placeOfCopy(own) !== undefined)) return this.fixed(path);
    const starsIn = (own: Path): number => own.selectors.filter(isStar).length;
    const isOwn = (own: Path): boolean =>
      own.selectors.findIndex(isStar) === this.placeOfCopy(own) && starsIn(own) === starsIn(starred[0]);
    if (!starred.every(isOwn) || within(path.call!).some(isCount) || path.selectors.length > 0)
      refuse("the first star in this count stands for something other than the copy's number", path.span);
    // Further stars count within each copy.
    return this.tally(path, this.forCopy(starsIn(starred[0]) > 1 ? path : negated(negated(path.call![0])), isStar));
  }

  private quantified(expression: Quantified): Expression {
    const { quantifier, variable, low, high, body, span } = expression;
    const [size, less] = operandsOf(high, '-');
    if (literalOf(low) !== 0 || !this.sizes.isSize(bareName(size)) || literalOf(less) !== 1)
      return this.fixed(expression);
    const isAll = quantifier === 'forall';
    const conditionFor = this.forCopy(
      isAll ? negated(body) : negated(negated(body)),
      selector => selector?.kind === 'index' && isVariable(selector.index, variable.text),
    );
    if (
      within(conditionFor(0)).some(node => isVariable(node, variable.text)) ||
      within(body).some(node => kindOf(node) === 'quantified')
    )
      refuse(`${variable.text} is used other than as the number of one copy`, span);
    const operands: Expression[] = [this.tally(expression, conditionFor), { kind: 'integer', value: 0, span }];
    return { kind: 'chain', operators: [isAll ? '==' : '>'], operands, span };
  }

  /** Puts a copy's number in the place of the subscripts that stand for it. */
  private forCopy(
    condition: Expression,
    standsForCopy: (selector?: Selector) => boolean,
  ): (copy: number) => Expression {
    const conditionFor = (value: number): Expression => {
      const replace = (node: object): Path | undefined => {
        const at = isPath(node) ? this.placeOfCopy(node) : undefined;
        if (at === undefined || !isPath(node) || !standsForCopy(node.selectors[at])) return undefined;
        const { span } = node;
        return {
          ...node,
          selectors: rewritten(node.selectors, replace).with(at, {
            kind: 'index',
            index: { kind: 'integer', value, span },
            span,
          }),
        };
      };
      return rewritten(condition, replace);
    };
    this.fixed(conditionFor(0));
    return conditionFor;
  }

  private tally({ span }: Expression, conditionFor: (copy: number) => Expression): Path {
    return tallyNumbered(this.tallies.push(conditionFor) - 1, span);
  }

  private fixed(expression: Expression): Expression {
    for (const node of within(expression)) this.requireFixed(node);
    return expression;
  }

  /** The node itself must mean the same at every size. */
  private requireFixed(node: object): void {
    if (isReference(node) && node.binding === 'global' && this.sizes.varies(node.id))
      refuse(`the property uses ${node.text} where it cannot be counted`, node.span);
    const at = isPath(node) ? this.placeOfCopy(node) : undefined;
    if (at === undefined || !isPath(node)) return;
    const selector = node.selectors[at];
    const copy = selector?.kind === 'index' ? literalOf(selector.index) : isStar(selector) ? undefined : 0;
    if (copy === undefined || copy > LAST_NAMED_COPY)
      refuse(
        `a property may count the copies, or name one of the first ${LAST_NAMED_COPY + 1} by its number`,
        node.span,
      );
    this.special = Math.max(this.special, copy + 1);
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
    if (!own || own === names.at(-1) || !(owned.has(own.name) || scratch.has(own.name))) return undefined;
    const isDirect = own.next === wrappers.length && wrappers.every(({ name }, at) => name === names[at].name);
    if (!isDirect || scratch.has(own.name) || owned.get(own.name) !== undefined)
      refuse(`${own.name} does not hold one part for each copy`, span);
    return own.next;
  }
}

const negated = (operand: Expression): Expression => ({ kind: 'prefixed', operator: '!', operand, span: operand.span });

function tallyNumbered(number: number, span: Span): Path {
  const head: Reference = { binding: 'global', text: TALLY, id: `${number}`, span };
  return { kind: 'path', head, isDatum: false, selectors: [], span };
}

const isStar = (selector?: Selector): boolean => selector?.kind === 'all';

function isCount(node: object): node is Path & { call: readonly Expression[] } {
  return isPath(node) && node.head.binding === 'predefined' && node.head.text === 'count' && node.call !== undefined;
}

/** Conditions that all hold in every reachable state just if the formula holds. */
function invariantsIn(formula: Expression): Expression[] {
  if (formula.kind === 'chain' && formula.operators[0] === '&') return formula.operands.flatMap(invariantsIn);
  if (formula.kind === 'quantified' && formula.quantifier === 'forall')
    return invariantsIn(formula.body).map(body => ({ ...formula, body }));
  const isInvariant =
    formula.kind === 'temporal' &&
    /^A?G$/.test(formula.operator) &&
    !within(formula.operands).some(node => kindOf(node) === 'temporal');
  return isInvariant
    ? [...formula.operands]
    : refuse('only invariants, G p or AG p with no temporal operator in p, are proved for every size');
}
