// Guesses which integers of a module hold the same kind of thing: those that meet in an assignment, an equality or an
// index. Nothing here needs to be right, since every symmetry that it suggests is proved on the module's rules.
import type { Span } from '../../../core/text.js';
import { DisjointSets } from '../../../core/collections.js';
import type { Declaration, Expression, Module, Name, Path, Transition } from '../../model.js';
import type { Component } from '../module/component.js';
import { BOOL, scalarsOf, typeText, type Type } from '../values/types.js';
import type { Meeting, Mention, Operand } from './meetings.js';
import { slotsIn, stemOf, type ModuleSlots, type Shape, type Slot } from './slots.js';

const MOST_NESTED_CALLS = 4;

export function slotsOf(
  component: Component,
  dataType: Type,
  declarations: ReadonlyMap<string, Declaration>,
): ModuleSlots {
  return new Inference(component, dataType, declarations).result();
}

type Scope = ReadonlyMap<string, Shape | undefined>;

class Inference {
  private readonly slots: Slot[] = [];
  private readonly kinds = new DisjointSets();
  private readonly members = new Map<string, Shape>();
  private readonly portData = new Map<string, Shape>();
  private readonly readData = new Set<number>();
  private readonly meetings: Meeting[] = [];
  private readonly mentions: Mention[] = [];
  private readonly module?: Module;
  private transition?: Transition;
  private depth = 0;

  constructor(
    private readonly component: Component,
    dataType: Type,
    private readonly declarations: ReadonlyMap<string, Declaration>,
  ) {
    const declaration = component.prototype?.declaration;
    this.module = declaration?.kind === 'module' ? declaration : undefined;
    for (const { name, type } of component.variables) this.members.set(name, this.shapeOf(type, name, 'value'));
    for (const end of component.ends) {
      const name = stemOf(end.name);
      if (this.portData.has(name)) continue;
      const length = component.ends.filter(other => stemOf(other.name) === name).length;
      const index =
        name === end.name ? undefined : this.add({ bounds: { low: 0, high: length - 1 }, path: name, role: 'index' });
      this.members.set(name, { index });
      this.portData.set(name, this.shapeOf(dataType, `#${name}`, 'datum'));
    }
  }

  result(): ModuleSlots {
    const { component, module, slots, kinds, members, portData, readData, meetings, mentions } = this;
    if (module) this.readModule(module);
    // Glue that the user did not write passes data on.
    else for (const end of component.ends) this.unify(this.datumAt(stemOf(end.name)), portData.values().next().value);
    return {
      slots,
      leaders: slots.map((_, slot) => kinds.find(slot)),
      variables: component.variables.map(({ name }) => members.get(name)!),
      data: component.ends.map(({ name }) => portData.get(stemOf(name))!),
      readData,
      meetings,
      mentions,
    };
  }

  private readModule({ ports, variables, initialConditions, transitions }: Module): void {
    const { members } = this;
    for (const { name } of ports) this.mention(name, members.get(name.text), this.portData.get(name.text));
    for (const { name, initial } of variables) {
      this.mention(name, members.get(name.text));
      const target: Path = {
        kind: 'path',
        head: { ...name, binding: 'local', id: name.text },
        isDatum: false,
        selectors: [],
        span: name.span,
      };
      if (initial) this.meet(target, initial, members, { ...name.span, end: initial.span.end }, 'start');
    }
    for (const condition of initialConditions) this.visit(condition, members);
    for (const transition of transitions) {
      const { choices, stateGuard, flowGuard, updates } = transition;
      this.transition = transition;
      const scope = new Map(members);
      for (const { name } of choices) scope.set(name.text, this.bound(name));
      for (const guard of [stateGuard, flowGuard]) if (guard) this.visit(guard, scope);
      for (const { target, value, span } of updates) this.meet(target, value, scope, span, 'assignment');
    }
  }

  /** None for a constant or a truth value. */
  private visit(expression: Expression, scope: Scope): Shape | undefined {
    switch (expression.kind) {
      case 'path':
        return this.path(expression, scope);
      case 'chain':
        return this.chain(expression, scope);
      case 'prefixed':
        return this.visit(expression.operand, scope) && expression.operator === '-' ? this.temporary() : undefined;
      case 'quantified':
        this.visit(expression.body, new Map(scope).set(expression.variable.text, this.bound(expression.variable)));
        return undefined;
      case 'selection': {
        this.visit(expression.condition, scope);
        const [first, second] = [expression.whenTrue, expression.whenFalse].map(own => this.visit(own, scope));
        this.unify(first, second);
        return first ?? second;
      }
      case 'list':
        return { fields: new Map(expression.items.map((item, at) => [`${at}`, this.visit(item, scope) ?? {}])) };
      default:
        return undefined;
    }
  }

  private chain(chain: Expression & { kind: 'chain' }, scope: Scope): Shape | undefined {
    const { operators, operands, span } = chain;
    const [operator] = operators;
    if (operator === '==' || operator === '!=') {
      operators.forEach((_, at) => this.meet(operands[at], operands[at + 1], scope, span, 'equality'));
      return undefined;
    }
    const shapes = operands.map(operand => this.visit(operand, scope));
    if (['&', '|', '->', '<=>'].includes(operator)) return undefined;
    const isArithmetic = '+-*/%'.includes(operator);
    const met = operands.map((expression, at) => ({ expression, slot: shapes[at]?.slot }));
    this.record({ kind: isArithmetic ? 'arithmetic' : 'order', span, operands: met, chain });
    // Two things that are put in order are of one kind, which lets a hint name that kind.
    if (!isArithmetic) this.unify(shapes[0], shapes[1]);
    return isArithmetic && shapes.some(shape => shape !== undefined) ? this.temporary() : undefined;
  }

  private meet(left: Expression, right: Expression, scope: Scope, span: Span, kind: Meeting['kind']): void {
    const [first, second] = [this.visit(left, scope), this.visit(right, scope)];
    this.unify(first, second);
    for (const operands of pairsOf(left, first, right, second)) this.record({ kind, span, operands });
  }

  private path(path: Path, scope: Scope): Shape | undefined {
    const { head, isDatum, call, selectors } = path;
    const isMember = head.binding === 'local' && scope.has(head.text);
    let shape = isMember
      ? scope.get(head.text)
      : this.called(
          path,
          (call ?? []).map(own => this.visit(own, scope)),
        );
    if (isDatum && isMember) {
      const datum = this.datumAt(head.text);
      shape = shape?.index === undefined ? datum : { index: shape.index, element: datum };
    }
    for (const selector of selectors) {
      if (selector.kind === 'member') {
        shape = shape?.fields?.get(selector.name);
        for (const slot of slotsIn(shape ?? {}))
          this.mentions.push({ text: selector.name, span: selector.span, isField: true, slot });
      }
      if (selector.kind !== 'index') continue;
      const index = this.visit(selector.index, scope);
      this.unify(index, { slot: shape?.index });
      const operands = [
        { expression: path, slot: shape?.index },
        { expression: selector.index, slot: index?.slot },
      ];
      this.record({ kind: 'index', span: path.span, operands });
      // A constant table that a variable picks from is a function of that variable.
      shape = shape ? shape.element : index && this.temporary();
    }
    return shape;
  }

  /** A function or a proposition is read as if its body stood here. */
  private called({ head }: Path, given: readonly (Shape | undefined)[]): Shape | undefined {
    const global = head.binding === 'global' ? this.declarations.get(head.id) : undefined;
    const proposition =
      head.binding === 'local' ? this.module?.propositions.find(own => own.name.text === head.text) : undefined;
    const [names, body] =
      global?.kind === 'function'
        ? [global.parameters.map(({ name }) => name), global.body]
        : [proposition?.parameters ?? [], proposition?.condition];
    if (!body || this.depth >= MOST_NESTED_CALLS) return given.some(shape => shape) ? this.temporary() : undefined;
    const scope = new Map<string, Shape | undefined>(proposition ? this.members : []);
    names.forEach(({ text }, at) => scope.set(text, given[at]));
    this.depth++;
    const result = this.visit(body, scope);
    this.depth--;
    return result;
  }

  private datumAt(port: string): Shape | undefined {
    const shape = this.portData.get(port);
    for (const slot of shape ? slotsIn(shape) : []) this.readData.add(slot);
    return shape;
  }

  private unify(a: Shape | undefined, b: Shape | undefined): void {
    if (!a || !b) return;
    if (a.element && b.element) this.unify({ slot: a.index }, { slot: b.index });
    if (a.element ?? b.element) {
      // A list gives each element, and one value fills them all.
      const [array, other] = a.element ? [a, b] : [b, a];
      const isList = other.fields?.has('0') ?? false;
      for (const item of isList ? other.fields!.values() : [other.element ?? other]) this.unify(array.element, item);
    } else if (a.fields && b.fields) {
      const others = [...b.fields.values()];
      [...a.fields.values()].forEach((field, at) => this.unify(field, others[at]));
    } else if (a.slot !== undefined && b.slot !== undefined) {
      if (this.slots[a.slot].enumeration === this.slots[b.slot].enumeration) this.kinds.union(a.slot, b.slot);
    }
  }

  private shapeOf(type: Type, path: string, role: 'value' | 'datum'): Shape {
    if (type.kind === 'array') {
      const index = this.add({
        bounds: { low: 0, high: type.length - 1 },
        path,
        role: role === 'value' ? 'index' : role,
      });
      return { index, element: this.shapeOf(type.element, `${path}[…]`, role) };
    }
    if (type.kind === 'struct' || type.kind === 'union')
      return {
        fields: new Map(type.fields.map(own => [own.name, this.shapeOf(own.type, `${path}.${own.name}`, role)])),
      };
    const enumeration = type.kind === 'enum' ? typeText(type) : undefined;
    const own = type === BOOL && role === 'value' ? 'truth' : role;
    return { slot: this.add({ bounds: scalarsOf(type)[0], path, role: own, enumeration, type }) };
  }

  private record(meeting: Meeting): void {
    this.meetings.push({ ...meeting, transition: this.transition });
  }

  private mention({ text, span }: Name, ...shapes: (Shape | undefined)[]): void {
    for (const slot of shapes.flatMap(shape => slotsIn(shape ?? {})))
      this.mentions.push({ text, span, isField: false, slot });
  }

  /** Of a name that `choose` or a quantifier binds. */
  private bound(name: Name): Shape {
    const shape = this.temporary();
    this.mention(name, shape);
    return shape;
  }

  private temporary(): Shape {
    return { slot: this.add({ role: 'temporary' }) };
  }

  private add(slot: Slot): number {
    this.slots.push(slot);
    return this.kinds.add();
  }
}

/** A list meets a struct or an array item by item, and one value meets every element of an array. */
function pairsOf(
  left: Expression,
  first: Shape | undefined,
  right: Expression,
  second: Shape | undefined,
): Operand[][] {
  if (left.kind === 'list' && right.kind !== 'list') return pairsOf(right, second, left, first);
  const operand = (expression: Expression, shape: Shape | undefined, selector?: string): Operand => ({
    expression,
    slot: (shape?.element ?? shape)?.slot,
    selector,
  });
  if (right.kind !== 'list') return [[operand(left, first), operand(right, second)]];
  const fields = [...(first?.fields ?? [])];
  return right.items.map((item, at) => [
    fields[at] ? operand(left, fields[at][1], `.${fields[at][0]}`) : operand(left, first?.element, `[${at}]`),
    operand(item, second?.fields?.get(`${at}`)),
  ]);
}
