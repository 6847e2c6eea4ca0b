import { closestName, didYouMean } from '../../../core/wording.js';
import type { Expression, Fairness, Path, Property, Quantified, Reference, Selector, Temporal } from '../../model.js';
import type { Definition } from '../circuit/layout.js';
import type { Netlist } from '../circuit/netlist.js';
import { fail } from '../model-error.js';
import { behaviourOf } from '../module/behaviour.js';
import { Evaluator, type Context } from '../values/evaluator.js';
import { read } from '../values/selection.js';
import {
  constant,
  equal,
  FALSE,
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
import { integer, mismatch, requireKnown, textOfValue, type Value } from '../values/value.js';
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
import { Places, type Segment } from './places.js';
import { firstStarred, PropertyPaths } from './property-paths.js';
import { temporalFormula, requireLogic } from './temporal-operators.js';

/** The fairness that a property is checked under. */
export interface Assumptions {
  readonly declarations: readonly Fairness[];
  readonly everyInstance?: 'weak' | 'strong';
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
  private readonly paths: PropertyPaths;

  constructor(
    definition: Definition,
    private readonly netlist: Netlist,
    context: Context,
  ) {
    super(context, new Map());
    this.paths = new PropertyPaths(new Places(definition, netlist), index => this.value(index));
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
    const conditions = this.paths.forEachStar(starred, () => this.condition(given[0]));
    const { count, others } = this.observations.gather(conditions);
    return integer(plus([count, ...others.map(truth)]));
  }

  protected override path(path: Path): Value {
    if (isFairnessCall(path)) return this.logical(path);
    return this.isPlace(path) ? this.paths.following(path, () => this.valueAtPlace(path)) : super.path(path);
  }

  private valueAtPlace(path: Path): Value {
    const { isDatum, selectors, span } = path;
    const { segments, starts, place } = this.paths.placeOf(path);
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
    return starred ? junction('and', this.paths.forEachStar(starred, constraint)) : constraint();
  }

  /** A circuit takes part where any of its instances does. None if the expression names no such thing. */
  private participantsOf(expression: Expression): Participant[] | undefined {
    if (expression.kind !== 'path' || expression.isDatum || !this.isPlace(expression)) return undefined;
    const { segments, place } = this.paths.placeOf(expression);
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
