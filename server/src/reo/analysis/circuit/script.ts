import { getOrAdd } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import { formatCount } from '../../../core/wording.js';
import {
  DIRECTIONS,
  type Circuit,
  type Creation,
  type Direction,
  type Expression,
  type Path,
  type Reference,
  type Statement,
} from '../../model.js';
import { portCountProblem } from '../../port-lists.js';
import { LIMITS } from '../limits.js';
import { fail, ModelError } from '../model-error.js';
import { Evaluator, type Context } from '../values/evaluator.js';
import { StepsExhausted } from '../values/globals.js';
import { read } from '../values/selection.js';
import { isTrue, type Term } from '../values/terms.js';
import { mismatch, requireKnown, textOfValue, type Prototype, type Value } from '../values/value.js';
import { checkedExports, type ExportSlot } from './exports.js';
import {
  elementKey,
  instanceCountOf,
  loopText,
  type Element,
  type Definition,
  type Layout,
  type LoopValues,
  type NodeOrigin,
  type PartEnd,
} from './layout.js';
import { memberOf } from './members.js';
import { Wiring } from './wiring.js';

export type Instantiate = (prototype: Prototype, site: Span) => Definition;

/** One element of a script variable. Every variable is an array, and `f` is `f[0]`. */
interface Place {
  readonly key: string;
  readonly name: string;
  readonly indices: readonly number[];
}

type Joinable = PartEnd | { node: number };

/** Runs one circuit's statements. */
export class Script extends Evaluator {
  private readonly wiring = new Wiring();
  private readonly elements = new Map<string, Value>();
  private readonly exports: Record<Direction, Map<number, ExportSlot>> = { source: new Map(), sink: new Map() };
  private readonly mentions = new Map<Path, number[]>();
  private instanceCount = 0;
  private loops?: LoopValues;
  private site?: Span;
  private statement!: Statement;
  private outermost!: Statement;

  constructor(
    private readonly circuit: Circuit,
    private readonly own: Prototype,
    context: Context,
    private readonly instantiate: Instantiate,
  ) {
    super(context, new Map(circuit.parameters.map((parameter, at) => [parameter.text, own.arguments[at]])));
  }

  run(): Layout {
    try {
      for (this.outermost of this.circuit.body) this.execute(this.outermost);
      return this.finish();
    } catch (error) {
      if (error instanceof ModelError)
        error.frames.push({ prototype: textOfValue(this.own), loopValues: loopText(this.loops), site: this.site });
      throw error;
    }
  }

  protected override asCondition(value: Value, span: Span): Term {
    return super.asCondition(requireKnown(value, span), span);
  }

  protected override named(reference: Reference): Value {
    const { binding, text, span } = reference;
    if (binding === 'local' && !this.locals.has(text)) return this.elements.get(text) ?? super.named(reference);
    if (binding !== 'predefined') return super.named(reference);
    if (text === 'NULL') return { kind: 'null' };
    if (text !== 'NODE' && text !== 'ROUTE_NODE') return super.named(reference);
    return {
      kind: 'node',
      node: this.wiring.addNode(text === 'NODE' ? 'replicate' : 'route', this.origin(span, true)),
    };
  }

  protected override call(path: Path, given: readonly Expression[]): Value {
    if (path.head.binding !== 'predefined' || path.head.text !== 'join') return super.call(path, given);
    const members = given.flatMap(argument => this.joinable(argument) ?? []);
    if (given.length === 0) fail('type/mismatch', path.span, 'join needs ends or nodes to join.');
    return { kind: 'node', node: this.wiring.join(members, this.origin(path.span), path) };
  }

  protected override path(path: Path, mayCreateNode: boolean = false): Value {
    if (!this.isVariable(path)) return super.path(path);
    const whole = this.elements.get(path.head.text);
    if (whole?.kind === 'list' || (whole?.kind === 'datum' && whole.type.kind === 'array')) return super.path(path);
    if (whole?.kind === 'datum' && path.selectors.length === 0) return whole;
    const place = this.placeOf(path);
    const rest = path.selectors.slice(place.indices.length);
    const isNode =
      mayCreateNode &&
      rest.length === 0 &&
      (exportDirection(path) !== undefined || this.circuit.nodeVariables.includes(path.head.text));
    const value =
      this.elements.get(place.key) ??
      (isNode ? this.newNode(path, place) : fail('value/undefined', path.span, `${place.name} has no value yet.`));
    if (value.kind !== 'part') return this.steps(rest).reduce(read, value);
    this.mention(path, value.part);
    return rest.length === 0 ? value : memberOf(this.wiring.parts[value.part], value.part, this.steps(rest));
  }

  protected override create(creation: Creation): Value {
    const prototype = this.prototype(creation.prototype);
    this.site = creation.prototype.span;
    const definition = this.instantiate(prototype, this.site);
    this.site = undefined;
    this.instanceCount += Math.max(1, instanceCountOf(definition));
    if (this.instanceCount > LIMITS.instances)
      fail(
        'limit/exceeded',
        creation.span,
        `The circuit has more than the limit of ${formatCount(LIMITS.instances)} instances.`,
      );
    const part = this.wiring.addPart({ prototype, definition, creation, statement: this.statement, loops: this.loops });
    const { connections } = creation;
    if (!connections) return { kind: 'part', part };
    const names = (side: Direction): string[] =>
      definition.ends.filter(end => end.direction === side).map(end => end.name);
    const ports = { source: names('source'), sink: names('sink') };
    const problem = portCountProblem(prototype.declaration.name.text, ports, connections, connections.isDivided);
    if (problem) fail('circuit/port-count', connections.span, problem);
    for (const side of DIRECTIONS) {
      connections[side].forEach((argument, at) => {
        const end = side === 'source' ? at : ports.source.length + at;
        const other = this.joinable(argument);
        if (other) this.wiring.join([other, { part, end }], this.origin(argument.span));
        else this.wiring.parts[part].leftOpen.push(end);
      });
    }
    return { kind: 'part', part };
  }

  private execute(statement: Statement): void {
    this.context.step(statement.span);
    this.statement = statement;
    switch (statement.kind) {
      case 'block':
        return statement.body.forEach(inner => this.execute(inner));
      case 'loop':
        return this.loop(statement);
      case 'assignment':
        return this.assign(statement.target, statement.value);
      case 'evaluation':
        return void this.value(statement.value);
      case 'conditional': {
        const taken =
          statement.branches.find(({ condition }) => isTrue(this.condition(condition)))?.body ?? statement.otherwise;
        return taken && this.execute(taken);
      }
    }
  }

  private loop({ start, condition, step, body, header }: Statement & { kind: 'loop' }): void {
    const outer = this.loops;
    const counter = [start, step].find(part => part?.kind === 'assignment')?.target.head.text;
    let rounds = 0;
    try {
      if (start) this.execute(start);
      for (; !condition || isTrue(this.condition(condition)); rounds++) {
        const value = counter === undefined ? undefined : this.elements.get(counter);
        if (counter !== undefined && value) this.loops = { counter, value, outer };
        this.execute(body);
        if (step) this.execute(step);
      }
    } catch (error) {
      // A short inner loop may just have been running when an endless outer one used up the steps.
      if (!(error instanceof StepsExhausted) || rounds ** 2 < LIMITS.scriptSteps / 10) throw error;
      this.site = undefined;
      fail(
        'limit/exceeded',
        header,
        `${StepsExhausted.MESSAGE} This loop had run ${formatCount(rounds)} times; check that it ends, and that its bound is not too large.`,
      );
    }
    this.loops = outer;
  }

  private assign(target: Path, expression: Expression): void {
    const { text } = target.head;
    const place = this.isVariable(target) ? this.placeOf(target) : undefined;
    if (!place || place.indices.length < target.selectors.length) {
      fail(
        'type/mismatch',
        target.span,
        this.locals.has(text)
          ? `The parameter '${text}' cannot be assigned.`
          : 'Only a variable can be assigned. To connect an end, use join(a, b).',
      );
    }
    if (exportDirection(target)) {
      const member =
        this.joinable(expression) ?? mismatch('an end or a node to export', { kind: 'null' }, expression.span);
      const earlier = this.elements.get(place.key) as { node: number } | undefined;
      return this.store(target, place, {
        kind: 'node',
        node: this.wiring.join(earlier ? [earlier, member] : [member], this.origin(this.statement.span)),
      });
    }
    const value = requireKnown(
      expression.kind === 'path' ? this.valueOrNewNode(expression) : this.value(expression),
      expression.span,
    );
    this.store(target, place, value);
  }

  private store(target: Path, place: Place, value: Value): void {
    const direction = exportDirection(target);
    if (direction && place.indices.length > 1) fail('circuit/export', target.span, `'${direction}' takes one index.`);
    if (value.kind === 'node') {
      this.wiring.nameNode(value.node, place.name);
      if (direction)
        getOrAdd(this.exports[direction], place.indices[0] ?? 0, () => ({ node: value.node, span: target.span }));
    }
    if (value.kind === 'part') {
      const part = this.wiring.parts[value.part];
      part.name ||= place.name;
      part.variable ??= target.head.text;
      this.mention(target, value.part);
    }
    this.elements.set(place.key, value);
  }

  private isVariable(path: Path): boolean {
    const { head, call, isDatum } = path;
    return (
      !call &&
      !isDatum &&
      ((head.binding === 'local' && !this.locals.has(head.text)) || exportDirection(path) !== undefined)
    );
  }

  private placeOf({ head, selectors }: Path): Place {
    const indices: number[] = [];
    let name = head.text;
    for (const selector of selectors) {
      if (selector.kind !== 'index') break;
      const index = this.number(selector.index);
      if (index < 0)
        fail('value/out-of-range', selector.index.span, `The index ${index} of '${head.text}' is negative.`);
      indices.push(index);
      name += `[${index}]`;
    }
    return { key: indices.at(-1) === 0 ? elementKey(head.text, indices) : name, name, indices };
  }

  private newNode(path: Path, place: Place): Value {
    const value: Value = { kind: 'node', node: this.wiring.addNode('replicate', this.origin(path.span)) };
    this.store(path, place, value);
    return value;
  }

  private valueOrNewNode(path: Path): Value {
    return this.isVariable(path) ? this.path(path, true) : this.value(path);
  }

  /** None for NULL. */
  private joinable(expression: Expression): Joinable | undefined {
    const value = expression.kind === 'path' ? this.valueOrNewNode(expression) : this.value(expression);
    if (value.kind === 'null') return undefined;
    return value.kind === 'node' || value.kind === 'end'
      ? value
      : mismatch('a channel end or a node', value, expression.span);
  }

  private origin(span: Span, isExplicit: boolean = false): NodeOrigin {
    return { span, isExplicit, outermost: this.outermost };
  }

  private mention(path: Path, part: number): void {
    const parts = getOrAdd(this.mentions, path, () => []);
    if (parts.at(-1) !== part) parts.push(part);
  }

  private finish(): Layout {
    const { parts, nodes, numberOf } = this.wiring.finish();
    for (const slots of Object.values(this.exports))
      for (const [index, slot] of slots) slots.set(index, { ...slot, node: numberOf(slot.node) });
    const ends = checkedExports(this.exports, parts, nodes);
    for (const { node, name } of ends) nodes[node] = { ...nodes[node], name };
    const elements = new Map<string, Element>();
    for (const [key, value] of this.elements) {
      if (value.kind === 'part') elements.set(key, value);
      if (value.kind === 'node') elements.set(key, { kind: 'node', node: numberOf(value.node) });
    }
    return {
      kind: 'layout',
      elements,
      circuit: this.circuit,
      prototype: this.own,
      parts,
      nodes,
      ends,
      instanceCount: this.instanceCount,
      mentions: this.mentions,
    };
  }
}

function exportDirection({ head }: Path): Direction | undefined {
  return head.binding === 'predefined' && (head.text === 'source' || head.text === 'sink') ? head.text : undefined;
}
