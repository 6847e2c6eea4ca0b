// Turns formulas into gates. A nested formula, and each connective that the model lacks, needs gates of its own.
import { getOrAdd } from '../../core/collections.js';
import type { Span } from '../../core/text.js';
import { counted } from '../../core/wording.js';
import type { StaticType } from '../model.js';
import { headingOf, type ElementList } from './elements.js';
import type { Declaration, Kind, NameTable } from './names.js';
import { tagSpan, valueSpan, wholeSpan, type Checker, type Tag } from './tag.js';

interface Input {
  readonly index: number;
  readonly span: Span;
}

interface Formula {
  readonly type: StaticType;
  readonly inputs: readonly Input[];
}

const AND: StaticType = { operator: 'and' };
const OR: StaticType = { operator: 'or' };
const NOT: StaticType = { operator: 'not' };
const XOR: StaticType = { operator: 'xor' };
const FAULTY: Formula = { type: OR, inputs: [] };

const KINDS: readonly Kind[] = ['gate', 'basic-event', 'house-event'];
const LEAVES = new Set([...KINDS, 'event', 'constant']);
const CONNECTIVES = new Map<string, { readonly arity?: number; readonly attributes?: readonly string[] }>([
  ['and', {}],
  ['or', {}],
  ['xor', {}],
  ['nand', {}],
  ['nor', {}],
  ['not', { arity: 1 }],
  ['iff', {}],
  ['imply', { arity: 2 }],
  ['atleast', { attributes: ['min'] }],
  ['cardinality', { attributes: ['min', 'max'] }],
]);

export class FormulaReader {
  /** By declaration: whether some formula refers to it. */
  readonly isUsed: Uint8Array;
  private readonly constants = new Map<boolean, number>();
  private owner!: Declaration;
  private nestedCount = 0;

  constructor(
    private readonly events: NameTable,
    private readonly list: ElementList,
    private readonly check: Checker,
  ) {
    this.isUsed = new Uint8Array(events.declarations.length);
  }

  defineGate(declaration: Declaration): void {
    this.owner = declaration;
    this.nestedCount = 0;
    const tag = this.check.only(declaration.tag, 'formula');
    const { type, inputs } = tag ? this.read(tag) : FAULTY;
    this.list.elements[declaration.index] = {
      kind: 'gate',
      ...headingOf(declaration),
      type,
      typeSpan: tagSpan(tag ?? declaration.tag),
      inputs: inputs.map(({ index }) => index),
      inputSpans: inputs.map(({ span }) => span),
    };
  }

  private read(tag: Tag): Formula {
    const { check } = this;
    const { name, children } = tag;
    if (LEAVES.has(name)) return { type: OR, inputs: [this.readInput(tag)] };
    const connective = CONNECTIVES.get(name);
    if (!connective) return check.unexpected(tag, 'a formula', [...CONNECTIVES.keys(), ...LEAVES]) ?? FAULTY;
    check.allow(tag, connective.attributes ?? []);
    const inputs = children.map(child => this.readInput(child));
    if (inputs.length !== (connective.arity ?? Math.max(1, inputs.length))) {
      const message = `<${name}> has ${counted(inputs.length, 'input')}, and takes ${connective.arity ?? '1 or more'}.`;
      return check.report('tree/inputs', tagSpan(tag), message) ?? FAULTY;
    }
    switch (name) {
      case 'and':
        return { type: AND, inputs };
      case 'or':
        return { type: OR, inputs };
      case 'not':
        return { type: NOT, inputs };
      case 'xor':
        return { type: XOR, inputs };
      case 'nand':
        return this.negation({ type: AND, inputs }, tag);
      case 'nor':
        return this.negation({ type: OR, inputs }, tag);
      case 'iff':
        // A chain, since the format calls it associative: it holds if an even number of inputs are false.
        return inputs.length % 2 === 0 ? this.negation({ type: XOR, inputs }, tag) : { type: XOR, inputs };
      case 'imply':
        return { type: OR, inputs: [this.nest({ type: NOT, inputs: [inputs[0]] }, tag), inputs[1]] };
      default:
        return this.readCount(tag, inputs);
    }
  }

  private readCount(tag: Tag, inputs: readonly Input[]): Formula {
    const size = inputs.length;
    const least = this.check.integer(tag, 'min');
    const most = tag.name === 'cardinality' ? this.check.integer(tag, 'max') : size;
    if (least === undefined || most === undefined) return FAULTY;
    if (least < 0 || least > Math.min(most, size)) {
      const bound = most < size ? `its max, ${most}` : `its ${counted(size, 'input')}`;
      const message = `The min of <${tag.name}> is ${least}, and must be between 0 and ${bound}.`;
      return this.check.report('tree/vote-count', valueSpan(tag, 'min'), message) ?? FAULTY;
    }
    const vote = (least: number): Formula => ({ type: { operator: 'vote', least }, inputs });
    if (most >= size) return least > 0 ? vote(least) : { type: OR, inputs: [...inputs, this.constant(true, tag)] };
    const notTooMany = this.negation(vote(most + 1), tag);
    return least === 0 ? notTooMany : { type: AND, inputs: [this.nest(vote(least), tag), this.nest(notTooMany, tag)] };
  }

  private readInput(tag: Tag): Input {
    if (!LEAVES.has(tag.name)) return this.nest(this.read(tag), tag);
    if (tag.name === 'constant') return this.constant(this.check.truth(tag) ?? false, tag);
    const isTyped = tag.name !== 'event';
    this.check.leaf(tag, isTyped ? ['name'] : ['name', 'type']);
    const kind = isTyped ? (tag.name as Kind) : this.check.choice(tag, 'type', KINDS);
    const target = this.events.resolve(tag, this.owner.scope, kind);
    if (!target) return this.constant(false, tag);
    this.isUsed[target.index] = 1;
    return { index: target.index, span: valueSpan(tag, 'name') };
  }

  private negation(formula: Formula, tag: Tag): Formula {
    return { type: NOT, inputs: [this.nest(formula, tag)] };
  }

  private nest({ type, inputs }: Formula, tag: Tag): Input {
    const span = tagSpan(tag);
    const index = this.list.add({
      kind: 'gate',
      name: this.list.freshName(`${this.owner.name}_${++this.nestedCount}`),
      nameSpan: span,
      span: wholeSpan(tag),
      type,
      typeSpan: span,
      inputs: inputs.map(({ index }) => index),
      inputSpans: inputs.map(({ span }) => span),
      isAnonymous: true,
    });
    return { index, span };
  }

  private constant(isTrue: boolean, tag: Tag): Input {
    const span = tagSpan(tag);
    const index = getOrAdd(this.constants, isTrue, () =>
      this.list.add({ kind: 'house', name: this.list.freshName(String(isTrue)), nameSpan: span, span, isTrue }),
    );
    return { index, span };
  }
}
