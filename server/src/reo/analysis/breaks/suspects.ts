// The expressions that treat an id as more than a name, each with an edit after which it no longer does.
import { getOrAdd, groupBy, range, unique } from '../../../core/collections.js';
import { encloses, insertion, spanKey, textAt, type Edit, type Snapshot, type Span } from '../../../core/text.js';
import type { Expression, Module } from '../../model.js';
import type { CircuitKind, IdCircuit } from '../ids/id-circuit.js';
import { parameterIn, type Meeting, type Operand } from '../ids/meetings.js';
import type { Slot } from '../ids/slots.js';
import { ModelError } from '../model-error.js';
import { valueCountOf } from '../rules/rule.js';
import { Evaluator } from '../values/evaluator.js';
import type { Globals } from '../values/globals.js';
import { valueText, type Bounds } from '../values/types.js';
import { isKnownInteger, textOfValue, type Value } from '../values/value.js';

export type Fault = 'order' | 'literal' | 'arithmetic' | 'start';

export interface Suspect {
  readonly fault: Fault;
  readonly span: Span;
  readonly kind: SuspectKind;
  /** The id that a literal names. */
  readonly value?: number;
  readonly edits: readonly Edit[];
}

/** Values that might be ids: a kind of the circuit, or the arguments of a parameter that differs in every copy. */
export interface SuspectKind extends Bounds {
  /** Equal for the kinds that the copies of a module have at the same place. */
  readonly key: string;
  /** None for a parameter that meets no variable, datum or index. */
  readonly home?: { readonly instance: number; readonly slot: number; readonly kind: CircuitKind };
  readonly slot?: Slot;
}

/** Of two copies with different arguments, the parameter is more often a mode than an id. */
const FEWEST_COPIES_FOR_A_PARAMETER = 3;
const FRESH_NAME = 'anyIdAtAll';

export function suspectsIn(circuit: IdCircuit, globals: Globals, snapshot: Snapshot): Suspect[] {
  const { instances } = circuit.netlist;
  const keys = new Map<CircuitKind, string>();
  const byModule = groupBy(range(instances.length), instance => instances[instance].component.prototype?.declaration);
  const readers = [...byModule].flatMap(([module, copies]) =>
    module?.kind === 'module' && !module.isLibrary
      ? [new ModuleReader(circuit, module, copies, keys, globals, snapshot)]
      : [],
  );
  const naming = new Set(readers.flatMap(reader => reader.namingKinds()));
  const suspects = readers
    .flatMap(reader => reader.suspects())
    .filter(({ kind }) => !kind.home || naming.has(kind.key));
  return [...groupBy(suspects, ({ span, value }) => `${spanKey(span)} ${value}`).values()].map(([first]) => first);
}

/** Reads the first copy of a module for all of them, since they share their text. */
class ModuleReader {
  private readonly meetings: readonly Meeting[];

  constructor(
    private readonly circuit: IdCircuit,
    private readonly module: Module,
    private readonly copies: readonly number[],
    private readonly keys: Map<CircuitKind, string>,
    private readonly globals: Globals,
    private readonly snapshot: Snapshot,
  ) {
    this.meetings = circuit.instances[copies[0]].slots.meetings;
  }

  /** A copy gets its id as an argument or as its place in an array. Message tags come neither way. */
  namingKinds(): string[] {
    const { slots } = this.circuit.instances[this.copies[0]].slots;
    const indices = range(slots.length).filter(slot => slots[slot].role === 'index');
    const given = this.meetings.filter(({ operands }) =>
      operands.some(({ expression }) => parameterIn(expression, this.module) >= 0),
    );
    const met = given.flatMap(({ operands }) => operands.flatMap(({ slot }) => slot ?? []));
    return [...indices, ...met].flatMap(slot => this.kindAt(slot)?.key ?? []);
  }

  suspects(): Suspect[] {
    return this.meetings.flatMap(meeting => {
      const at = meeting.operands.findIndex(operand => this.kindOf(operand));
      // Only the initial value of a variable is read at the start. `has := id == 0` places a token, and is no fault.
      if (at < 0 || (!meeting.transition && meeting.kind !== 'start')) return [];
      const id = meeting.operands[at];
      const kind = this.kindOf(id)!;
      const other = meeting.operands[at === 0 ? 1 : 0];
      if (meeting.kind === 'arithmetic') return this.arithmetic(meeting, id, kind);
      if (meeting.kind === 'order') return this.order(meeting, id, other, kind);
      return this.literal(meeting, id, other, kind);
    });
  }

  private order({ span, operands, chain }: Meeting, id: Operand, other: Operand, kind: SuspectKind): Suspect[] {
    const bound = this.valueOf(other, kind);
    if (bound === undefined) {
      const [a, b] = operands.map(({ expression }) => this.textOf(expression));
      return [{ fault: 'order', span, kind, edits: [{ span, text: `(${a} == ${b} | ${a} != ${b})` }] }];
    }
    // `owner >= 0` asks only whether there is an owner.
    const [operator] = chain?.kind === 'chain' ? chain.operators : [];
    const isBelow = (operator === '<' || operator === '>=') === (operands[0] === id);
    const firstAbove = isBelow ? bound : bound + 1;
    if (firstAbove <= kind.low || firstAbove > kind.high) return [];
    return [{ fault: 'order', span, kind, edits: [this.madeTrue(span, id)] }];
  }

  private arithmetic({ span }: Meeting, id: Operand, kind: SuspectKind): Suspect[] {
    const around = this.meetings.filter(other => encloses(other.span, span));
    const sums = around.filter(other => other.kind === 'arithmetic');
    const wrapsRound = ({ chain, operands }: Meeting): boolean =>
      chain?.kind === 'chain' &&
      chain.operators.at(-1) === '%' &&
      this.valueOf(operands.at(-1)!, kind) === valueCountOf(kind);
    // `(i + 1) % N` is how a ring is written.
    if (sums.some(wrapsRound)) return [];
    const whole = sums.at(-1)!.span;
    const test = around.find(
      ({ kind: own, operands }) =>
        (own === 'equality' || own === 'order') && operands.some(operand => this.valueOf(operand, kind) !== undefined),
    );
    const edit = test ? this.madeTrue(test.span, id) : { span: whole, text: this.textOf(id.expression) };
    return [{ fault: 'arithmetic', span: whole, kind, edits: [edit] }];
  }

  private literal(meeting: Meeting, id: Operand, other: Operand, kind: SuspectKind): Suspect[] {
    const value = this.valueOf(other, kind);
    if (value === undefined || value < kind.low || value > kind.high) return [];
    const edits = this.withoutLiteral(meeting, id, other.expression.span, kind);
    return edits
      ? [{ fault: meeting.kind === 'start' ? 'start' : 'literal', span: meeting.span, kind, value, edits }]
      : [];
  }

  private withoutLiteral(meeting: Meeting, id: Operand, span: Span, kind: SuspectKind): Edit[] | undefined {
    const { transition } = meeting;
    if (meeting.kind === 'start') {
      // Without a value for nobody the variable is a token, which has to start somewhere.
      const { bounds, type } = this.circuit.instances[this.copies[0]].slots.slots[id.slot!] ?? {};
      const nobody = bounds && [bounds.low, bounds.high].find(value => value < kind.low || value > kind.high);
      return nobody === undefined ? undefined : [{ span, text: valueText(type!, [nobody]) }];
    }
    if (meeting.kind === 'index') {
      if (!encloses(transition!.span, span)) return undefined;
      const choice = `${FRESH_NAME}${span.start} in ${kind.low}..${kind.high}`;
      const [first] = transition!.choices;
      const declared = first
        ? insertion(span.uri, first.name.span.start, `${choice}, `)
        : insertion(span.uri, transition!.span.start, `choose ${choice}: `);
      return [declared, { span, text: `${FRESH_NAME}${span.start}` }];
    }
    if (meeting.kind === 'equality' && id.selector === undefined) return [this.madeTrue(meeting.span, id)];
    return [{ span, text: textAt(this.snapshot, id.expression.span) + (id.selector ?? '') }];
  }

  /** The id is still read, so that its kind stays what it was. */
  private madeTrue(span: Span, { expression }: Operand): Edit {
    return { span, text: `(${this.textOf(expression)} == ${this.textOf(expression)})` };
  }

  private kindOf({ expression, slot }: Operand): SuspectKind | undefined {
    if (slot !== undefined) return this.kindAt(slot);
    const parameter = parameterIn(expression, this.module);
    if (parameter < 0) return undefined;
    const given = this.copies.map(copy => this.argumentsOf(copy)[parameter]);
    if (given.length < 2 || unique(given.map(textOfValue)).length < given.length) return undefined;
    const met = this.meetings
      .filter(({ kind }) => kind !== 'arithmetic' && kind !== 'order')
      .filter(({ operands }) => operands.some(own => parameterIn(own.expression, this.module) === parameter))
      .flatMap(({ operands }) =>
        operands.flatMap(own => (own.slot === undefined ? [] : (this.kindAt(own.slot) ?? []))),
      );
    if (met.length > 0) return met[0];
    if (given.length < FEWEST_COPIES_FOR_A_PARAMETER || !given.every(isKnownInteger)) return undefined;
    const values = given.map(({ scalars }) => scalars[0].value).sort((a, b) => a - b);
    return { key: `${this.module.id} <${parameter}>`, low: values[0], high: values.at(-1)! };
  }

  /** A phase or a counter that stays inside its module is no id. */
  private kindAt(slot: number): SuspectKind | undefined {
    const [instance] = this.copies;
    const {
      slots: { slots, leaders },
      tree,
      kinds,
    } = this.circuit.instances[instance];
    const kind = kinds.get(tree.kinds.get(leaders[slot])!);
    if (!kind || kind.isPrivate) return undefined;
    // The slots of variables and ports come first, so an edit of a rule leaves their numbers as they are.
    const first = leaders.indexOf(leaders[slot]);
    const key = getOrAdd(this.keys, kind, () => `${this.module.id} ${first}`);
    return { key, low: kind.low, high: kind.high, home: { instance, slot: first, kind }, slot: slots[first] };
  }

  /** Of an operand that is the same constant in every copy. */
  private valueOf({ expression, slot }: Operand, kind: SuspectKind): number | undefined {
    if (slot !== undefined) return undefined;
    const [first, last] = [this.copies[0], this.copies.at(-1)!].map(copy => this.constantIn(expression, copy));
    if (!first || !last || textOfValue(first) !== textOfValue(last)) return undefined;
    if (isKnownInteger(first)) return first.scalars[0].value;
    const type = kind.slot?.type;
    return type?.kind === 'enum' && type.literals.includes(textOfValue(first))
      ? type.literals.indexOf(textOfValue(first))
      : undefined;
  }

  private constantIn(expression: Expression, copy: number): Value | undefined {
    const given = this.argumentsOf(copy);
    const locals = new Map(this.module.parameters.map(({ text }, at) => [text, given[at]]));
    try {
      return new Evaluator(this.globals, locals).value(expression);
    } catch (error) {
      if (error instanceof ModelError) return undefined;
      throw error;
    }
  }

  private argumentsOf(copy: number): readonly Value[] {
    return this.circuit.netlist.instances[copy].component.prototype!.arguments;
  }

  private textOf({ span }: Expression): string {
    return `(${textAt(this.snapshot, span)})`;
  }
}
