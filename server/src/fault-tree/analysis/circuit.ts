import { isStatic, type FaultTree, type Gate } from '../model.js';

/** A node's number times two, plus one if it is negated. Node 0 is the constant. */
export type Literal = number;

export const NEVER: Literal = 0;
export const ALWAYS: Literal = 1;

export interface CircuitNode {
  readonly kind: 'constant' | 'event' | 'and' | 'xor' | 'vote';
  /** In the order written, which suggests the order of variables. */
  readonly inputs: readonly Literal[];
  /** The element of an event, or the threshold of a vote. */
  readonly value: number;
}

export const negated = (literal: Literal): Literal => literal ^ 1;

/** The logic of a static tree, with constants folded and equal gates shared. Inputs come before their gates. */
export class Circuit {
  readonly nodes: CircuitNode[] = [{ kind: 'constant', inputs: [], value: 0 }];
  private readonly known = new Map<string | number, Literal>();

  event(element: number): Literal {
    return this.intern(element, { kind: 'event', inputs: [], value: element });
  }

  and(literals: readonly Literal[]): Literal {
    const inputs = new Set(literals);
    inputs.delete(ALWAYS);
    for (const input of inputs) if (input === NEVER || inputs.has(negated(input))) return NEVER;
    return inputs.size < 2 ? ([...inputs][0] ?? ALWAYS) : this.gate('and', [...inputs], 0);
  }

  or(literals: readonly Literal[]): Literal {
    return negated(this.and(literals.map(negated)));
  }

  xor(literals: readonly Literal[]): Literal {
    const inputs = new Set<Literal>();
    let flip = 0;
    for (const literal of literals) {
      flip ^= literal & 1;
      if (literal > ALWAYS && !inputs.delete(literal & ~1)) inputs.add(literal & ~1);
    }
    return flip ^ (inputs.size < 2 ? ([...inputs][0] ?? NEVER) : this.gate('xor', [...inputs], 0));
  }

  vote(threshold: number, literals: readonly Literal[]): Literal {
    const inputs = literals.filter(literal => literal > ALWAYS);
    const least = threshold - literals.filter(literal => literal === ALWAYS).length;
    if (least <= 0 || least > inputs.length) return least <= 0 ? ALWAYS : NEVER;
    if (least === 1) return this.or(inputs);
    return least === inputs.length ? this.and(inputs) : this.gate('vote', inputs, least);
  }

  /** A node of another circuit, on inputs of this one. */
  like({ kind, value }: CircuitNode, inputs: readonly Literal[]): Literal {
    if (kind === 'constant' || kind === 'event') return kind === 'event' ? this.event(value) : NEVER;
    return kind === 'vote' ? this.vote(value, inputs) : this[kind](inputs);
  }

  /** By node, how many times the roots and the gates below them use it. */
  usesBelow(roots: readonly Literal[]): Int32Array {
    const uses = new Int32Array(this.nodes.length);
    for (const root of roots) uses[root >> 1]++;
    for (let node = uses.length - 1; node > 0; node--)
      if (uses[node] > 0) for (const input of this.nodes[node].inputs) uses[input >> 1]++;
    return uses;
  }

  private gate(kind: CircuitNode['kind'], inputs: Literal[], value: number): Literal {
    return this.intern(`${kind}${value} ${inputs.toSorted((a, b) => a - b).join()}`, { kind, inputs, value });
  }

  private intern(key: string | number, node: CircuitNode): Literal {
    let literal = this.known.get(key);
    if (literal === undefined) this.known.set(key, (literal = (this.nodes.push(node) - 1) << 1));
    return literal;
  }
}

/** One function of the basic events. */
export interface Logic {
  readonly circuit: Circuit;
  readonly root: Literal;
}

export interface TreeLogic extends Logic {
  /** By element, for those at or below the top. */
  readonly literals: ReadonlyMap<number, Literal>;
}

/** The elements at or below one, each after its inputs. */
export function elementsBelow({ elements }: FaultTree, top: number): number[] {
  const order: number[] = [];
  const seen = new Set([top]);
  const path = [{ element: top, next: 0 }];
  while (path.length > 0) {
    const step = path[path.length - 1];
    const own = elements[step.element];
    const input = own.kind === 'gate' ? own.inputs[step.next++] : undefined;
    if (input === undefined) order.push(path.pop()!.element);
    else if (!seen.has(input)) path.push({ element: input, next: 0 });
    if (input !== undefined) seen.add(input);
  }
  return order;
}

/** Every gate at or below the top must be static. */
export function logicOf(tree: FaultTree, top: number, circuit: Circuit = new Circuit()): TreeLogic {
  const literals = new Map<number, Literal>();
  for (const element of elementsBelow(tree, top)) {
    const own = tree.elements[element];
    const inputs = own.kind === 'gate' ? own.inputs.map(input => literals.get(input)!) : [];
    literals.set(
      element,
      own.kind === 'gate'
        ? gateLiteral(circuit, own.type, inputs)
        : own.kind === 'event'
          ? circuit.event(element)
          : Number(own.isTrue),
    );
  }
  return { circuit, root: literals.get(top)!, literals };
}

export function gateLiteral(circuit: Circuit, type: Gate['type'], inputs: readonly Literal[]): Literal {
  if (!isStatic(type)) throw new Error(`A ${type.spelling} gate is no Boolean function.`);
  if (type.operator === 'vote') return circuit.vote(type.least, inputs);
  return type.operator === 'not' ? negated(inputs[0]) : circuit[type.operator](inputs);
}

/** Adds a copy of the function to its circuit, with some events in the place of others. */
export function renameEvents({ circuit, root }: Logic, images: ReadonlyMap<number, number>): Literal {
  const uses = circuit.usesBelow([root]);
  const copies = new Int32Array(uses.length);
  const copy = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  uses.forEach((count, node) => {
    const own = circuit.nodes[node];
    if (count === 0) return;
    copies[node] =
      own.kind === 'event'
        ? circuit.event(images.get(own.value) ?? own.value)
        : circuit.like(own, own.inputs.map(copy));
  });
  return copy(root);
}

/** Tells which literals hold when just these events have failed. */
export function failedLiterals({ nodes }: Circuit, events: ReadonlySet<number>): (literal: Literal) => boolean {
  const values = new Uint8Array(nodes.length);
  const holds = (literal: Literal): boolean => values[literal >> 1] !== (literal & 1);
  nodes.forEach(({ kind, inputs, value }, node) => {
    const count = inputs.filter(holds).length;
    const byKind = {
      constant: false,
      event: events.has(value),
      and: count === inputs.length,
      xor: count % 2 === 1,
      vote: count >= value,
    };
    values[node] = Number(byKind[kind]);
  });
  return holds;
}
