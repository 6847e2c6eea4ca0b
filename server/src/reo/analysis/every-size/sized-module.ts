// Compiles a module that depends on the size once for all sizes, with the size as one more variable.
import { range } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import type { Expression, Module, TypeExpression, Variable } from '../../model.js';
import { LIMITS } from '../limits.js';
import { ModelError } from '../model-error.js';
import { compileModule } from '../module/compile.js';
import { dynamicsKey, type Component } from '../module/component.js';
import { Evaluator, type Context } from '../values/evaluator.js';
import {
  and,
  atMost,
  conjunctsOf,
  constant,
  equal,
  isConstant,
  isTrue,
  variable,
  variablesOf,
  within as isWithin,
  type Term,
} from '../values/terms.js';
import { asInteger, integer, type Prototype, type Value } from '../values/value.js';
import type { SizedCreation } from './pool-loops.js';
import type { Sizes } from './sizes.js';
import { isReference, kindOf, within } from './syntax.js';
import { refuse } from './undecided.js';

/** The first scalar of a sized module, and the first variable of a counter system. */
export const SIZE = variable(0, LIMITS.integer);

/** An integer variable whose range depends on the size. Its terms read the size alone. */
export interface Register {
  readonly scalar: number;
  readonly low: Term;
  readonly high: Term;
  /** None if it may start anywhere in its range. */
  readonly initial?: Term;
}

export interface SizedModule {
  /** Its guards keep the registers in their ranges. Its initial condition is that of the other scalars. */
  readonly component: Component;
  readonly registers: readonly Register[];
  readonly span: Span;
}

/** `prototype` is what the creation gave at some size. */
export function sizedModule(sizes: Sizes, creation: SizedCreation, prototype: Prototype): SizedModule {
  try {
    return compiled(sizes, creation, prototype);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return refuse(
      `${creation.module.name.text} depends on ${sizes.name} other than in conditions, assignments and the ranges of integer variables`,
      error.problems[0]?.span,
    );
  }
}

/** For compiling a property. It has several states, so that nothing that is read from it is taken for a constant. */
export function withoutSteps({ component }: SizedModule): Component {
  const others = component.scalars.slice(1).map(({ low }, at) => equal(variable(at + 1, Math.abs(low)), constant(low)));
  const dynamics = { ...component, transitions: [], initial: and([isWithin(SIZE, 1, 2), ...others]) };
  return { ...dynamics, key: dynamicsKey(dynamics) };
}

function compiled(sizes: Sizes, creation: SizedCreation, prototype: Prototype): SizedModule {
  const { module, sizeNames } = creation;
  const { span } = module.name;
  const context = sizes.contextWith(SIZE);
  const caller = new Evaluator(context, new Map(sizeNames.map(name => [name, integer(SIZE)])));
  const values = prototype.arguments.map((value, at) => {
    const argument = creation.varyingArguments.get(at);
    return argument ? integer(definedNumber(caller, argument)) : value;
  });
  const locals = new Map(module.parameters.map(({ text }, at) => [text, values[at]]));
  requireFixedIndices(sizes, creation);
  const bounds = [undefined, ...module.variables.map(({ type }) => varyingBounds(sizes, type, context, locals))];
  const size: Variable = { name: { text: '#size', span }, type: rangeFrom(1, span), span };
  const variables = [size, ...module.variables].map((own, at) =>
    bounds[at] ? { ...own, type: rangeFrom(-LIMITS.integer, own.type.span) } : own,
  );
  const wide = compileModule({ ...module, variables }, { ...prototype, arguments: values }, context);
  const ranged = bounds.flatMap((own, at) => (own ? [{ ...own, scalar: wide.variables[at].offset }] : []));
  const { registers, initial } = withInitialValues(sizes, module, ranged, wide.initial);
  const unbounded = new Set([SIZE.value, ...registers.map(({ scalar }) => scalar)]);

  const transitions = wide.transitions.map((transition, at) => {
    if (transition.choices.some(({ low, high }) => reads(low, unbounded) || reads(high, unbounded)))
      refuse(`the range of a choice depends on ${sizes.name}`, module.transitions[at].span);
    // A value out of range disables the step.
    const areInRange = registers.flatMap(({ scalar, low, high }) =>
      transition.next.flatMap(({ scalar: assigned, value }) =>
        assigned === scalar ? [atMost(low, value), atMost(value, high)] : [],
      ),
    );
    const others = transition.ranges.filter(own => !bounds[own.variable]).map(({ holds }) => holds);
    return { ...transition, guard: and([transition.guard, ...areInRange, ...others]), ranges: [] };
  });
  const dynamics = { ...wide, initial, transitions };
  return { component: { ...dynamics, key: dynamicsKey(dynamics) }, registers, span };
}

/** Takes the initial values of the registers out of the initial condition. Other uses of the size could leave no start. */
function withInitialValues(
  sizes: Sizes,
  module: Module,
  registers: readonly Register[],
  condition: Term,
): { registers: Register[]; initial: Term } {
  const unbounded = new Set([SIZE.value, ...registers.map(({ scalar }) => scalar)]);
  const values = new Map<number, Term>();
  const conjuncts = conjunctsOf(condition);
  for (const { operation, operands } of conjuncts.filter(conjunct => reads(conjunct, unbounded))) {
    const [target, value] = operands;
    const isValue =
      operation === 'equal' &&
      target.operation === 'variable' &&
      registers.some(({ scalar }) => scalar === target.value && !values.has(scalar)) &&
      [...variablesOf(value)].every(read => read === SIZE.value);
    if (!isValue)
      refuse(
        `the start of ${module.name.text} depends on ${sizes.name} other than by the initial value of a variable whose range does`,
        (module.initialConditions[0] ?? module.name).span,
      );
    values.set(target.value, value);
  }
  return {
    registers: registers.map(register => ({ ...register, initial: values.get(register.scalar) })),
    initial: and(conjuncts.filter(conjunct => !reads(conjunct, unbounded))),
  };
}

/** None unless the type is a range that changes with the size. */
function varyingBounds(
  sizes: Sizes,
  type: TypeExpression,
  context: Context,
  locals: Map<string, Value>,
): { low: Term; high: Term } | undefined {
  if (type.kind === 'named' && type.reference.binding === 'global') {
    const declaration = sizes.program.declarations.get(type.reference.id);
    return declaration?.kind === 'type' ? varyingBounds(sizes, declaration.type, context, new Map()) : undefined;
  }
  if (type.kind !== 'range') return undefined;
  const [low, high] = [type.low, type.high].map(bound => definedNumber(new Evaluator(context, locals), bound));
  return isConstant(low) && isConstant(high) ? undefined : { low, high };
}

/** At one size, a constant index outside its array is an error in the model. As a variable it would only be undefined. */
function requireFixedIndices(sizes: Sizes, { module, varyingArguments }: SizedCreation): void {
  const parameters = range(module.parameters.length).flatMap(at =>
    varyingArguments.has(at) ? [module.parameters[at].text] : [],
  );
  const varying = within(module)
    .filter(node => kindOf(node) === 'index')
    .flatMap(within)
    .filter(isReference)
    .find(own => sizes.isVarying(own) || (own.binding === 'local' && parameters.includes(own.text)));
  if (varying) refuse(`an index depends on ${sizes.name}`, varying.span);
}

function definedNumber(evaluator: Evaluator, expression: Expression): Term {
  const { scalars, isDefined } = asInteger(evaluator.value(expression), expression.span);
  return isTrue(isDefined) ? scalars[0] : refuse('at some size this number may have no value', expression.span);
}

function rangeFrom(low: number, span: Span): TypeExpression {
  const bound = (value: number): Expression => ({ kind: 'integer', value, span });
  return { kind: 'range', low: bound(low), high: bound(LIMITS.integer), span };
}

function reads(term: Term, variables: ReadonlySet<number>): boolean {
  return [...variablesOf(term)].some(read => variables.has(read));
}
