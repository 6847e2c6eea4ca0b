import { range } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import { formatCount } from '../../../core/wording.js';
import {
  DIRECTIONS,
  type Expression,
  type Module,
  type Path,
  type Proposition,
  type Reference,
  type Transition,
} from '../../model.js';
import { argumentCountProblem } from '../../port-lists.js';
import { LIMITS } from '../limits.js';
import { fail } from '../model-error.js';
import { fit } from '../values/conversion.js';
import { Evaluator, type Context } from '../values/evaluator.js';
import { overlap, read, write, type Step } from '../values/selection.js';
import {
  and,
  atMost,
  equal,
  FALSE,
  ifElse,
  isFalse,
  isTrue,
  not,
  or,
  plus,
  TRUE,
  variable,
  type Term,
} from '../values/terms.js';
import { scalarsOf, scalarsOfNumber, typeText, valueCount, type Bounds } from '../values/types.js';
import {
  asInteger,
  integer,
  mismatch,
  textOfValue,
  type Datum,
  type PortValue,
  type Prototype,
  type Value,
} from '../values/value.js';
import { dynamicsKey, type CompiledTransition, type Component, type Dynamics, type End } from './component.js';

export function compileModule(module: Module, prototype: Prototype, context: Context): Component {
  const locals = new Map(module.parameters.map((parameter, at) => [parameter.text, prototype.arguments[at]]));
  return new ModuleCompiler(module, context, locals).compile(prototype);
}

class ModuleCompiler extends Evaluator {
  private readonly ends: End[] = [];
  private readonly scalars: Bounds[] = [];
  private readonly variables: Component['variables'][number][] = [];
  private memberValues: ReadonlyMap<string, Value> = new Map();
  private mayReadPorts = false;
  private readsParameter = false;

  constructor(
    private readonly module: Module,
    context: Context,
    locals: Map<string, Value>,
  ) {
    super(context, locals);
  }

  compile(prototype: Prototype): Component {
    const { module, ends, scalars, variables } = this;
    this.declareVariables();
    this.declarePorts();
    const initial = and([
      ...this.initialValues(),
      ...module.initialConditions.map(condition => this.condition(condition)),
    ]);
    const propositions = module.propositions
      .filter(({ parameters }) => parameters.length === 0)
      .map(({ name, condition }) => ({ name: name.text, condition: this.condition(condition) }));
    const transitions = module.transitions.map(transition => this.transition(transition));
    const dynamics: Dynamics = { ends, scalars, dataCount: valueCount(this.context.dataType()), initial, transitions };
    const unfold: Component['unfold'] = (text, values, span) => {
      const proposition = module.propositions.find(({ name }) => name.text === text);
      return proposition && this.unfold(proposition, values, span).scalars[0];
    };
    return { ...dynamics, kind: 'component', prototype, variables, propositions, unfold, key: dynamicsKey(dynamics) };
  }

  protected override named(reference: Reference): Value {
    const { text, binding, span } = reference;
    if (binding === 'predefined' && text === 'epsilon') {
      this.requireFlow(span, "'epsilon'");
      return { kind: 'list', items: [] };
    }
    const proposition = this.propositionNamed(reference);
    if (proposition) return this.unfold(proposition, [], span);
    const value = super.named(reference);
    if (value.kind === 'port') this.requireFlow(span, `The port '${text}'`);
    this.readsParameter ||= binding === 'local' && this.module.parameters.some(parameter => parameter.text === text);
    return value;
  }

  protected override path(path: Path): Value {
    if (!path.isDatum) return super.path(path);
    const steps = this.steps(path.selectors);
    let port = this.named(path.head);
    if (port.kind === 'port' && port.isArray && steps.length > 0) port = read(port, steps.shift()!);
    if (port.kind !== 'port' || port.isArray || path.call) return mismatch("a port after '#'", port, path.span);
    return steps.reduce(read, this.datumAt(port));
  }

  protected override call(path: Path, given: readonly Expression[]): Value {
    const proposition = this.propositionNamed(path.head);
    if (proposition)
      return this.unfold(
        proposition,
        given.map(argument => this.value(argument)),
        path.span,
      );
    if (path.head.binding !== 'predefined' || path.head.text !== 'IF') return super.call(path, given);
    const problem = argumentCountProblem('IF', ['condition'], given.length, '()');
    return problem ? fail('type/mismatch', path.span, problem) : integer(this.condition(given[0]));
  }

  /** A port means that it fires, and a set of ports that exactly those fire. */
  protected override asCondition(value: Value, span: Span): Term {
    if (value.kind === 'port' && !value.isArray)
      return or(value.options.map(({ port, when }) => and([when, this.fires(port)])));
    if (value.kind !== 'list') return super.asCondition(value, span);
    this.requireFlow(span, 'A set of ports');
    const ports = value.items.map(item =>
      item.kind === 'port' ? item : mismatch('only ports in this set', item, span),
    );
    const conditions = this.ends.map((): Term[] => []);
    for (const { port, when } of ports.flatMap(({ options }) => options)) conditions[port].push(when);
    const allExist = ports.map(({ options, isArray }) => (isArray ? TRUE : or(options.map(({ when }) => when))));
    return and([
      ...allExist,
      ...conditions.map((when, port) => ifElse(or(when), this.fires(port), not(this.fires(port)))),
    ]);
  }

  private requireFlow(span: Span, subject: string): void {
    if (!this.mayReadPorts)
      fail(
        'type/mismatch',
        span,
        `${subject} speaks of data flow, which only an I/O guard -[ ]-> and an assignment can read.`,
      );
  }

  private fires(port: number): Term {
    return variable(this.scalars.length + port, 1);
  }

  private datumAt(port: PortValue): Datum {
    const type = this.context.dataType();
    const numbers = port.options.map(({ port, when }) =>
      ifElse(when, variable(this.scalars.length + this.ends.length + port, valueCount(type)), FALSE),
    );
    const isDefined = or(port.options.map(({ port, when }) => and([when, this.fires(port)])));
    return { kind: 'datum', type, scalars: scalarsOfNumber(type, plus(numbers)), isDefined };
  }

  private propositionNamed({ text, binding }: Reference): Proposition | undefined {
    return binding === 'local' && !this.locals.has(text)
      ? this.module.propositions.find(({ name }) => name.text === text)
      : undefined;
  }

  private unfold({ name, parameters, condition }: Proposition, values: readonly Value[], span: Span): Datum {
    const problem = argumentCountProblem(
      name.text,
      parameters.map(({ text }) => text),
      values.length,
      '()',
    );
    if (problem) fail('type/mismatch', span, problem);
    return this.withLocals(() => {
      // A choice of the calling transition must not hide a name that the proposition reads.
      for (const [text, value] of this.memberValues) this.locals.set(text, value);
      parameters.forEach(({ text }, at) => this.locals.set(text, values[at]));
      return integer(this.context.nested(span, () => this.condition(condition)));
    });
  }

  private withLocals<T>(compute: () => T): T {
    const saved = new Map(this.locals);
    const result = compute();
    this.locals.clear();
    for (const [name, value] of saved) this.locals.set(name, value);
    return result;
  }

  private declareVariables(): void {
    for (const { name, type: written } of this.module.variables) {
      const type = this.boundedType(written);
      const offset = this.scalars.length;
      const scalars = scalarsOf(type).map(bounds =>
        variable(this.scalars.push(bounds) - 1, Math.max(-bounds.low, bounds.high)),
      );
      if (this.scalars.length > LIMITS.scalarsInModule)
        fail(
          'limit/exceeded',
          name.span,
          `The module's variables have more than ${formatCount(LIMITS.scalarsInModule)} elements.`,
        );
      this.variables.push({ name: name.text, type, offset });
      this.locals.set(name.text, { kind: 'datum', type, scalars, isDefined: TRUE });
    }
  }

  private declarePorts(): void {
    for (const { name, direction, length } of DIRECTIONS.flatMap(side =>
      this.module.ports.filter(port => port.direction === side),
    )) {
      const count = length ? this.number(length) : 1;
      if (count < 0) fail('value/out-of-range', name.span, `'${name.text}' cannot have ${count} ports.`);
      if (this.ends.length + count > LIMITS.portsInModule)
        fail('limit/exceeded', name.span, `The module has more than ${formatCount(LIMITS.portsInModule)} ports.`);
      const options = range(count).map(at => ({
        port: this.ends.push({ name: length ? `${name.text}[${at}]` : name.text, direction }) - 1,
        when: TRUE,
      }));
      this.locals.set(name.text, { kind: 'port', options, isArray: length !== undefined });
    }
    this.memberValues = new Map(this.locals);
  }

  private initialValues(): Term[] {
    return this.module.variables.flatMap(({ name, initial }) => {
      if (!initial) return [];
      const { type, scalars } = this.locals.get(name.text) as Datum;
      const value = this.value(initial);
      const fitted = fit(value, type, initial.span);
      if (isFalse(fitted.isInRange))
        fail(
          'value/out-of-range',
          initial.span,
          `The initial value ${textOfValue(value)} of '${name.text}' is outside ${typeText(type)}.`,
        );
      return [fitted.isDefined, ...scalars.map((scalar, at) => equal(scalar, fitted.scalars[at]))];
    });
  }

  private transition(transition: Transition): CompiledTransition {
    this.readsParameter = false;
    const conditions: Term[] = [];
    const compiled = this.withLocals(() => {
      const choices = transition.choices.map((choice, at) => {
        const [low, high] = [choice.low, choice.high].map(bound => asInteger(this.value(bound), bound.span));
        const bounds = { low: low.scalars[0], high: high.scalars[0] };
        const chosen = variable(
          this.scalars.length + 2 * this.ends.length + at,
          Math.max(bounds.low.magnitude, bounds.high.magnitude),
        );
        conditions.push(low.isDefined, high.isDefined, atMost(bounds.low, chosen), atMost(chosen, bounds.high));
        this.locals.set(choice.name.text, integer(chosen));
        return bounds;
      });
      if (transition.stateGuard) conditions.unshift(this.condition(transition.stateGuard));
      this.mayReadPorts = true;
      if (transition.flowGuard) conditions.push(this.condition(transition.flowGuard));
      const effect = this.effect(transition, conditions);
      this.mayReadPorts = false;
      return { choices, ...effect };
    });
    return { ...compiled, guard: and(conditions), readsParameter: this.readsParameter };
  }

  /** Every right side reads the old state. */
  private effect({ updates }: Transition, conditions: Term[]): Pick<CompiledTransition, 'next' | 'ranges'> {
    const written = new Map<number, { value: Datum; paths: Step[][] }>();
    const ranges = updates.map(({ target, value, span }) => {
      const name = target.head.text;
      const index = this.variables.findIndex(candidate => candidate.name === name);
      const isVariable =
        index >= 0 && !target.isDatum && !target.call && this.locals.get(name) === this.memberValues.get(name);
      if (!isVariable)
        fail('type/mismatch', target.span, `Only a state variable can be assigned, and '${name}' is none.`);
      const old = this.locals.get(name) as Datum;
      const { value: current, paths } = written.get(index) ?? { value: old, paths: [] };
      const steps = this.steps(target.selectors);
      const fitted = write(current, steps, this.value(value), value.span);
      const clash = or(paths.map(path => overlap(old, path, steps)));
      if (isTrue(clash)) fail('name/duplicate', target.span, `This transition assigns '${name}' twice.`);
      written.set(index, { value: { ...fitted, isDefined: TRUE }, paths: [...paths, steps] });
      conditions.push(fitted.isDefined, not(clash));
      return { holds: fitted.isInRange, variable: index, span };
    });
    const next = [...written].flatMap(([index, { value }]) =>
      value.scalars.map((term, at) => ({ scalar: this.variables[index].offset + at, value: term })),
    );
    return {
      next: next.filter(({ scalar, value }) => value.operation !== 'variable' || value.value !== scalar),
      ranges,
    };
  }
}
