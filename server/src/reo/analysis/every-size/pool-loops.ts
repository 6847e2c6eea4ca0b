// Shows that the rounds of a pool's loops are alike. A later round can tell neither its number nor the size, keeps
// what it makes in elements of its own, and hands nothing on. All that it can do to the rest is to join nodes.
import { getOrAdd } from '../../../core/collections.js';
import type {
  Circuit,
  Creation,
  Expression,
  Module,
  Path,
  PrototypeExpression,
  Reference,
  Statement,
} from '../../model.js';
import type { Sizes } from './sizes.js';
import {
  bareName,
  countingOf,
  isAssignment,
  isPath,
  isReference,
  isVariable,
  kindOf,
  LAST_NAMED_COPY,
  literalOf,
  operandsOf,
  partsOf,
  shapeKey,
  within,
  type Assignment,
  type Loop,
} from './syntax.js';
import { refuse } from './undecided.js';

export interface LoopFacts {
  readonly loops: readonly Loop[];
  /** The arrays in which each round has elements of its own, with the key of the stride if it has several. */
  readonly owned: ReadonlyMap<string, string | undefined>;
  /** The variables that each round overwrites. */
  readonly scratch: ReadonlySet<string>;
  /** How many of the first rounds may differ from the rest. */
  readonly special: number;
  readonly sized: ReadonlyMap<Creation, SizedCreation>;
}

/** A module that changes with the size, made outside the pool's loops. Its ports are checked when it is compiled. */
export interface SizedCreation {
  readonly module: Module;
  /** By their places. They read only global names and `sizeNames`. */
  readonly varyingArguments: ReadonlyMap<number, Expression>;
  /** The circuit's parameters that are the size. */
  readonly sizeNames: readonly string[];
}

const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];

/** `handover` is a prototype that may receive the size, and is checked elsewhere. */
export function checkLoops(
  sizes: Sizes,
  circuit: Circuit,
  isSize: (reference: Reference | undefined) => boolean,
  handover?: PrototypeExpression,
): LoopFacts {
  return new LoopCheck(sizes, circuit, isSize, handover);
}

class LoopCheck implements LoopFacts {
  readonly loops: Loop[];
  readonly owned = new Map<string, string | undefined>();
  readonly scratch = new Set<string>();
  readonly sized = new Map<Creation, SizedCreation>();
  special = 1;
  /** The scratch variables that are sure to have been set since a round began or ended. */
  private fresh = new Set<string>();
  private index?: string;
  /** The keys of the bounds of the inner loops that are running, by index. */
  private readonly bounds = new Map<string, string>();

  constructor(
    private readonly sizes: Sizes,
    private readonly circuit: Circuit,
    private readonly isSize: (reference: Reference | undefined) => boolean,
    private readonly handover?: PrototypeExpression,
  ) {
    this.loops = circuit.body.filter(
      (statement): statement is Loop => statement.kind === 'loop' && isSize(bareName(countingOf(statement)?.bound)),
    );
    for (const loop of this.loops) this.findOwned(loop.body, countingOf(loop)!.index);
    for (const loop of this.loops) this.findScratch(loop, countingOf(loop)!.index);
    for (const statement of circuit.body) this.statement(statement);
  }

  private findOwned(body: Statement, index: string): void {
    for (const path of within(body).filter(isPath)) {
      const subscript = subscriptOf(path);
      const stride = strideOf(subscript, index)?.stride;
      if (this.isArray(path) && (stride || isVariable(subscript, index)))
        getOrAdd(this.owned, path.head.text, () => stride && shapeKey(stride));
    }
  }

  /** What only the first round assigns is, to the others, like what was assigned before the loop. */
  private findScratch(node: object, index: string): void {
    if (isAssignment(node) && !isExport(node.target) && !this.owned.has(node.target.head.text))
      this.scratch.add(node.target.head.text);
    const [left, right] = operandsOf('condition' in node ? (node.condition as object) : undefined, '==');
    if (kindOf(node) === undefined && isVariable(left, index) && literalOf(right) === 0) return;
    for (const part of partsOf(node)) this.findScratch(part, index);
  }

  private isArray(path: Path): boolean {
    const { binding, text } = path.head;
    return !path.call && (isExport(path) || (binding === 'local' && !this.isParameter(text)));
  }

  private isParameter(name: string): boolean {
    return this.circuit.parameters.some(({ text }) => text === name);
  }

  private statement(statement: Statement | undefined): void {
    switch (statement?.kind) {
      case undefined:
        return;
      case 'block':
        return statement.body.forEach(inner => this.statement(inner));
      case 'evaluation':
        return this.read(statement.value);
      case 'assignment':
        return this.assignment(statement);
      case 'loop':
        return this.loops.includes(statement) ? this.poolLoop(statement) : this.otherLoop(statement);
      case 'conditional':
        for (const { condition, body } of statement.branches) {
          this.read(condition);
          this.perhaps(body);
        }
        return this.perhaps(statement.otherwise);
    }
  }

  private perhaps(...statements: (Statement | undefined)[]): void {
    const before = new Set(this.fresh);
    for (const statement of statements) this.statement(statement);
    this.fresh = before;
  }

  private poolLoop(loop: Loop): void {
    this.index = countingOf(loop)!.index;
    this.fresh.clear();
    this.perhaps(loop.body);
    this.index = undefined;
  }

  private otherLoop(loop: Loop): void {
    const counting = countingOf(loop);
    this.statement(loop.start);
    if (loop.condition) this.read(loop.condition);
    if (counting) this.bounds.set(counting.index, shapeKey(counting.bound));
    this.perhaps(loop.body);
    if (counting) this.bounds.delete(counting.index);
    this.perhaps(loop.step);
  }

  private assignment({ target, value }: Assignment): void {
    const { text } = target.head;
    this.read(value);
    if (this.scratch.has(text)) {
      if (target.selectors.length > 0)
        refuse(`every round of the loop assigns the same element of ${text}`, target.span);
      this.fresh.add(text);
      return;
    }
    this.read(target);
    if (!this.owned.has(text) || isExport(target)) return;
    // A list in the first element would turn each subscript into a look-up in that list.
    const isNode =
      isPath(value) && value.head.binding === 'predefined' && /^(join|(ROUTE_)?NODE)$/.test(value.head.text);
    if (value.kind !== 'creation' && !isNode)
      refuse(`${text} is given something other than a new part or node`, value.span);
    if (this.index !== undefined && literalOf(subscriptOf(target)) !== undefined)
      refuse(`every round of the loop assigns the same element of ${text}`, target.span);
    if (this.index !== undefined && !subscriptOf(target))
      refuse(`every round of the loop assigns ${text}`, target.span);
  }

  private read(node: object): void {
    if (node === this.handover)
      return this.handover.arguments.filter(own => !this.isSize(bareName(own))).forEach(own => this.read(own));
    if (isReference(node)) return this.reference(node);
    const expression = node as Expression;
    if (expression.kind === 'creation' && this.index === undefined) return this.creation(expression);
    if (
      expression.kind === 'quantified' &&
      (this.scratch.has(expression.variable.text) || this.owned.has(expression.variable.text))
    )
      refuse(`${expression.variable.text} has two meanings`, expression.variable.span);
    const [left, right] = operandsOf(node, ...COMPARISONS);
    // Both come out the same in every round but the first, at every size from 2 on.
    if (isVariable(left, this.index) && literalOf(right) === 0) return;
    if (this.isSize(bareName(left)) && [0, 1].includes(literalOf(right)!)) return;
    if (isPath(node) && this.isArray(node) && this.owned.has(node.head.text)) {
      this.ownElement(node);
      return node.selectors.slice(subscriptOf(node) ? 1 : 0).forEach(selector => this.read(selector));
    }
    for (const part of partsOf(node)) this.read(part);
  }

  private creation(creation: Creation): void {
    const { prototype, connections } = creation;
    const varies = (node: object): boolean =>
      within(node).some(own => isReference(own) && (this.isSize(own) || this.sizes.isVarying(own)));
    const target = varies(prototype) ? this.sizes.moduleOf(prototype) : undefined;
    if (target) {
      const varyingArguments = new Map([...target.given.entries()].filter(([, argument]) => varies(argument)));
      const locals = within([...varyingArguments.values()])
        .filter(isReference)
        .filter(({ binding }) => binding === 'local');
      const other = locals.find(own => !this.isSize(own));
      if (other) refuse(`an argument is computed from both ${this.sizes.name} and ${other.text}`, other.span);
      this.sized.set(creation, { module: target.module, varyingArguments, sizeNames: locals.map(({ text }) => text) });
      for (const argument of prototype.arguments) if (!varies(argument)) this.read(argument);
    } else this.read(prototype);
    if (connections) this.read(connections);
  }

  private reference(reference: Reference): void {
    const { binding, text, span } = reference;
    const { name } = this.sizes;
    if (this.isSize(reference))
      refuse(`${text} is used other than as the bound of an outermost loop that counts from 0`, span);
    if (this.sizes.isVarying(reference)) refuse(`${text} depends on ${name}`, span);
    if (binding !== 'local') return;
    if (text === this.index) refuse(`${text} is used other than as the subscript of a copy's own variable`, span);
    if (this.owned.has(text) || (this.scratch.has(text) && !this.fresh.has(text)))
      refuse(`${text} may carry a value out of a round of the loop`, span);
  }

  private ownElement(path: Path): void {
    const { text } = path.head;
    const subscript = subscriptOf(path);
    const stride = this.owned.get(text);
    if (stride === undefined) {
      if (isVariable(subscript, this.index)) return;
      const copy = subscript ? literalOf(subscript) : 0;
      if (copy !== undefined && copy <= LAST_NAMED_COPY) return void (this.special = Math.max(this.special, copy + 1));
    }
    const own = strideOf(subscript, this.index);
    if (own && shapeKey(own.stride) === stride && this.bounds.get(own.offset) === stride && this.isFixed(own.stride))
      return;
    refuse(`this element of ${text} is neither the copy's own nor one of the first ${LAST_NAMED_COPY + 1}`, path.span);
  }

  /** Whether it is a number, or `c[i].sources` or `c[i].sinks` where every `c[i]` is made of one prototype. */
  private isFixed(stride: Expression): boolean {
    if (stride.kind === 'integer') return true;
    if (!isPath(stride) || !this.isArray(stride) || !isVariable(subscriptOf(stride), this.index)) return false;
    const [, member, further] = stride.selectors;
    const [only, other] = within(this.circuit.body)
      .filter(isAssignment)
      .filter(({ target }) => target.head.text === stride.head.text);
    if (member?.kind !== 'member' || further || other || only?.value.kind !== 'creation') return false;
    return within(only.value.prototype).every(
      node => !isReference(node) || node.binding !== 'local' || this.isParameter(node.text),
    );
  }
}

function isExport({ head }: Path): boolean {
  return head.binding === 'predefined' && (head.text === 'source' || head.text === 'sink');
}

function subscriptOf({ selectors: [first] }: Path): Expression | undefined {
  return first?.kind === 'index' ? first.index : undefined;
}

/** Of `index * stride + offset`. */
function strideOf(
  subscript: Expression | undefined,
  index?: string,
): { stride: Expression; offset: string } | undefined {
  const [product, added] = operandsOf(subscript, '+');
  const [factor, stride] = operandsOf(product, '*');
  const offset = bareName(added);
  return isVariable(factor, index) && offset?.binding === 'local' ? { stride, offset: offset.text } : undefined;
}
