import { unique } from '../../../core/collections.js';
import { closestName, didYouMean } from '../../../core/wording.js';
import {
  childrenOf,
  type Expression,
  type Fairness,
  type Path,
  type Property,
  type Quantified,
  type Reference,
  type Selector,
  type Temporal,
} from '../../model.js';
import type { Definition } from '../circuit/layout.js';
import type { Netlist } from '../circuit/netlist.js';
import { fail } from '../model-error.js';
import { behaviourOf } from '../module/behaviour.js';
import { Evaluator, type Context } from '../values/evaluator.js';
import { read, readAmong } from '../values/selection.js';
import {
  constant,
  equal,
  FALSE,
  isConstant,
  isFalse,
  isTrue,
  or,
  plus,
  TRUE,
  truth,
  variable,
  type Term,
} from '../values/terms.js';
import { scalarsOf, scalarsOfNumber } from '../values/types.js';
import { asInteger, integer, mismatch, requireKnown, textOfValue, type Value } from '../values/value.js';
import { asConstraints, formulaOfConstraint } from './fairness.js';
import {
  asTerm,
  atom,
  junction,
  negation,
  type Claim,
  type FairnessConstraint,
  type Formula,
  type Participant,
} from './formula.js';
import { Observations } from './observations.js';
import { Places, type Place, type Segment } from './places.js';
import { temporalFormula, requireLogic } from './temporal-operators.js';

/** The fairness that a property is checked under. */
export interface Assumptions {
  readonly declarations: readonly Fairness[];
  readonly everyInstance?: 'weak' | 'strong';
}

/** An index of an instance or a node that depends on the state, as in `client[server.owner]`. */
interface Pointer {
  readonly index: Expression;
  /** The values at which the path leads somewhere. */
  readonly targets: readonly number[];
}

const FAIRNESS_FUNCTIONS = ['enabled', 'moves', 'weak', 'strong'];

export function compileProperty(
  { logic, formula: written }: Pick<Property, 'logic' | 'formula'>,
  definition: Definition,
  netlist: Netlist,
  context: Context,
  { declarations, everyInstance }: Assumptions = { declarations: [] },
): Claim {
  const compiler = new PropertyCompiler(definition, netlist, context);
  const formula = compiler.formula(written);
  requireLogic(logic, formula, written.span);
  const fairness = [
    ...declarations.flatMap(declaration => compiler.constraints(declaration.formula)),
    ...(everyInstance ? compiler.fairnessToAll(everyInstance === 'strong') : []),
  ];
  return { logic, formula, observables: compiler.observations.all, fairness };
}

class PropertyCompiler extends Evaluator {
  readonly observations = new Observations();
  private readonly places: Places;
  /** What the stars of the innermost `count`, `weak` or `strong` now stand for. */
  private stars?: readonly number[];
  /** The target that each pointer now stands for. */
  private readonly followed = new Map<Expression, number>();

  constructor(
    definition: Definition,
    private readonly netlist: Netlist,
    context: Context,
  ) {
    super(context, new Map());
    this.places = new Places(definition, netlist);
  }

  formula(expression: Expression): Formula {
    if (expression.kind === 'temporal')
      return temporalFormula(
        expression.operator,
        expression.operands.map(operand => this.formula(operand)),
      );
    if (expression.kind === 'quantified') return this.quantified(expression);
    if (expression.kind === 'path' && isFairnessCall(expression))
      return this.fairnessCall(expression, expression.call!);
    if (expression.kind === 'prefixed' && expression.operator === '!')
      return negation(this.formula(expression.operand));
    if (expression.kind !== 'chain' || !['&', '|', '->', '<=>'].includes(expression.operators[0]))
      return atom(this.condition(expression));
    const [operator] = expression.operators;
    if (operator === '<=>')
      return expression.operands
        .map(operand => this.formula(operand))
        .reduce((a, b) => junction('or', [junction('and', [a, b]), junction('and', [negation(a), negation(b)])]));
    const parts: Formula[] = [];
    for (const [at, operand] of expression.operands.entries()) {
      const part =
        operator === '->' && at < expression.operators.length ? negation(this.formula(operand)) : this.formula(operand);
      // `i < n - 1 -> a[i + 1].P` must not look for the element past the end.
      if (part.kind === 'atom' && (operator === '&' ? isFalse : isTrue)(part.term)) return part;
      parts.push(part);
    }
    return junction(operator === '&' ? 'and' : 'or', parts);
  }

  constraints(expression: Expression): FairnessConstraint[] {
    if (expression.kind === 'chain' && expression.operators[0] === '&')
      return expression.operands.flatMap(operand => this.constraints(operand));
    return (
      asConstraints(this.formula(expression)) ??
      fail(
        'property/logic',
        expression.span,
        'Fairness is stated with weak(x), strong(x), weak(request, response), strong(request, response) or GF condition, joined by & and forall.',
      )
    );
  }

  /** The links that flattening adds are no instances of the user's. */
  fairnessToAll(isStrong: boolean): FairnessConstraint[] {
    return this.netlist.instances.flatMap(({ feeds }, instance) =>
      feeds ? [] : [this.fairnessTo([{ instance }], isStrong)],
    );
  }

  protected override logical(expression: Temporal | Quantified | Path): Value {
    return integer(
      asTerm(this.formula(expression)) ??
        fail('type/mismatch', expression.span, 'A temporal formula has no value to compare or count.'),
    );
  }

  protected override named(reference: Reference): Value {
    return reference.binding === 'predefined' && reference.text === 'deadlock'
      ? integer(this.observations.termFor({ kind: 'deadlock' }, 1))
      : super.named(reference);
  }

  protected override call(path: Path, given: readonly Expression[]): Value {
    if (path.head.binding !== 'predefined' || path.head.text !== 'count') return super.call(path, given);
    const starred = given.length === 1 ? firstStarred(given[0]) : undefined;
    if (!starred)
      fail('type/mismatch', path.span, 'count takes one condition with a star in it, such as count(worker[*].BUSY).');
    const conditions = this.forEachStar(starred, () => this.condition(given[0]));
    const { count, others } = this.observations.gather(conditions);
    return integer(plus([count, ...others.map(truth)]));
  }

  protected override path(path: Path): Value {
    const { isDatum, selectors, span } = path;
    if (isFairnessCall(path)) return this.logical(path);
    if (!this.isPlace(path)) return super.path(path);
    const pointer = this.pointerIn(path, this.stars);
    if (pointer) return this.follow(pointer, path);
    const { segments, starts, place } = this.placeOf(path);
    if (place.kind === 'node') {
      const type = this.context.dataType();
      const code = place.node === undefined ? FALSE : this.flowAt(place.node);
      if (!isDatum)
        return segments.length === place.used
          ? integer(truth(code))
          : fail('type/mismatch', span, "The datum at a node is written with '#'.");
      const datum: Value = {
        kind: 'datum',
        type,
        scalars: scalarsOfNumber(type, plus([code, constant(-1)])),
        isDefined: truth(code),
      };
      return this.steps(selectors.slice(starts[place.used] ?? selectors.length)).reduce(read, datum);
    }
    if (place.kind === 'circuit')
      return fail(
        'type/mismatch',
        segments.at(-1)!.span,
        'This is a circuit. Name a proposition or a variable of an instance in it.',
      );
    if (isDatum || place.used === segments.length)
      return mismatch(isDatum ? "a node after '#'" : 'a proposition or a variable', { kind: 'part', part: 0 }, span);
    return this.member(place.instance, segments[place.used], selectors.slice(starts[place.used] + 1));
  }

  /** Whether the path starts at an instance or a node of the circuit. */
  private isPlace({ head, call }: Path): boolean {
    const isExport = head.binding === 'predefined' && (head.text === 'source' || head.text === 'sink');
    return !call && (isExport || (head.binding === 'local' && !this.locals.has(head.text)));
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

  private follow({ index, targets }: Pointer, path: Path): Value {
    const pointer = asInteger(this.value(index), index.span);
    const options = new Map<number, Value>();
    for (const target of targets) {
      this.followed.set(index, target);
      options.set(target, this.path(path));
    }
    this.followed.delete(index);
    return readAmong(options, pointer, path.span);
  }

  private refusePointer(path: Path, stars: readonly number[] | undefined): void {
    const pointer = this.pointerIn(path, stars);
    if (pointer)
      fail(
        'type/mismatch',
        pointer.index.span,
        'This index depends on the state, but here it must be fixed. Use forall or exists, and compare its variable with the index.',
      );
  }

  private placeOf(path: Path): { segments: Segment[]; starts: number[]; place: Place } {
    if (!this.stars && path.selectors.some(({ kind }) => kind === 'all'))
      fail(
        'type/mismatch',
        path.span,
        'A star stands only inside count(…), weak(…) or strong(…). Elsewhere use forall or exists.',
      );
    const { segments, starts } = this.segmentsOf(path, this.stars);
    return { segments, starts, place: this.places.find(segments) };
  }

  private forEachStar<T>(starred: Path, evaluate: () => T): T[] {
    this.refusePointer(starred, undefined);
    const outer = this.stars;
    const results = this.places.expansions(this.segmentsOf(starred, undefined).segments).map(stars => {
      this.stars = stars;
      return evaluate();
    });
    this.stars = outer;
    return results;
  }

  /** `enabled(x)`, `moves(x)`, or `weak` or `strong` with one such `x` or with two conditions. */
  private fairnessCall({ head, selectors, isDatum, span }: Path, given: readonly Expression[]): Formula {
    const isConstraint = head.text === 'weak' || head.text === 'strong';
    const refuse = (): never =>
      fail(
        'type/mismatch',
        span,
        `${head.text} takes one instance, circuit or node, such as ${head.text}(client[0])${isConstraint ? `, or two conditions: ${head.text}(request, response)` : ''}.`,
      );
    if (isDatum || selectors.length > 0) refuse();
    const participants = (): Participant[] =>
      (given.length === 1 ? this.participantsOf(given[0]) : undefined) ?? refuse();
    if (!isConstraint) return atom(head.text === 'moves' ? this.moves(participants()) : this.enabled(participants()));
    const isStrong = head.text === 'strong';
    const constraint = (): Formula =>
      formulaOfConstraint(
        given.length === 2
          ? { request: this.condition(given[0]), response: this.condition(given[1]), isStrong }
          : this.fairnessTo(participants(), isStrong),
      );
    const starred = given.map(firstStarred).find(path => path !== undefined);
    return starred ? junction('and', this.forEachStar(starred, constraint)) : constraint();
  }

  /** A circuit takes part where any of its instances does. None if the expression names no such thing. */
  private participantsOf(expression: Expression): Participant[] | undefined {
    if (expression.kind !== 'path' || expression.isDatum || !this.isPlace(expression)) return undefined;
    this.refusePointer(expression, this.stars);
    const { segments, place } = this.placeOf(expression);
    if (place.used < segments.length) return undefined;
    if (place.kind === 'node') return place.node === undefined ? [] : [{ node: place.node }];
    return (place.kind === 'circuit' ? place.instances : [place.instance]).map(instance => ({ instance }));
  }

  private fairnessTo(participants: readonly Participant[], isStrong: boolean): FairnessConstraint {
    return { request: this.enabled(participants), response: this.moves(participants), isStrong };
  }

  private enabled(participants: readonly Participant[]): Term {
    return or(participants.map(participant => this.observations.termFor({ kind: 'enabled', participant }, 1)));
  }

  private moves(participants: readonly Participant[]): Term {
    return or(
      participants.map(own =>
        'node' in own ? this.flowAt(own.node) : this.observations.termFor({ kind: 'moves', instance: own.instance }, 1),
      ),
    );
  }

  private flowAt(node: number): Term {
    return this.observations.termFor({ kind: 'flow', node }, this.netlist.dataCount);
  }

  private member(instance: number, { name, span }: Segment, rest: readonly Selector[]): Value {
    const { component } = this.netlist.instances[instance];
    const { isStateful, automaton } = behaviourOf(component, this.context.budget);
    // Quotients keep no trace of an instance that has one state.
    const observed = (term: Term): Term =>
      isStateful ? this.observations.ofInstance(instance, term) : constant(automaton.valueOf(term, 0));
    const own = component.variables.find(candidate => candidate.name === name);
    if (own) {
      const scalars = scalarsOf(own.type).map(({ low, high }, at) =>
        observed(variable(own.offset + at, Math.max(-low, high))),
      );
      return this.steps(rest).reduce(read, { kind: 'datum', type: own.type, scalars, isDefined: TRUE });
    }
    const [call] = rest;
    const values =
      call?.kind === 'call' ? call.arguments.map(argument => requireKnown(this.value(argument), argument.span)) : [];
    const condition = component.unfold?.(name, values, span);
    if (condition && rest.length === (call?.kind === 'call' ? 1 : 0)) return integer(observed(truth(condition)));
    const known = [...component.variables, ...component.propositions].map(member => member.name);
    return fail(
      'name/unknown',
      span,
      `${textOfValue(component.prototype!)} has no proposition or variable '${name}' of this form.${didYouMean(closestName(name, known))}`,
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
    const { scalars, isDefined } = asInteger(this.value(expression), expression.span);
    return isConstant(scalars[0]) && isTrue(isDefined) ? scalars[0].value : undefined;
  }

  private quantified(expression: Quantified): Formula {
    const { quantifier } = expression;
    const parts = this.forEachValue(expression, body => this.formula(body));
    const terms = parts.map(asTerm);
    const { count, size, others } = this.observations.gather(terms.filter(term => term !== undefined));
    const ungathered = new Set(others);
    const rest = parts.filter((_, at) => !terms[at] || ungathered.has(terms[at]));
    return quantifier === 'forall'
      ? junction('and', [atom(equal(count, constant(size))), ...rest])
      : junction('or', [atom(count), ...rest]);
  }
}

function isFairnessCall({ head, call }: Path): boolean {
  return call !== undefined && head.binding === 'predefined' && FAIRNESS_FUNCTIONS.includes(head.text);
}

function firstStarred(expression: Expression): Path | undefined {
  if (expression.kind === 'path' && expression.selectors.some(({ kind }) => kind === 'all')) return expression;
  return childrenOf(expression)
    .map(firstStarred)
    .find(path => path !== undefined);
}
