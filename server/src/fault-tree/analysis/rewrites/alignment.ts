// Lays two trains side by side. This is guesswork from names and shapes, and proves nothing.
import { getOrAdd, Numbering } from '../../../core/collections.js';
import { inputsOf, isStatic, type Element, type FaultTree, type Gate } from '../../model.js';
import { elementsBelow } from '../circuit.js';
import { roleOf } from '../symmetry/structure.js';
import { mirrorNames, reversed, type Tags } from './name-tags.js';
import { thresholdOf } from './outline.js';

export type Pair = readonly [number, number];

/** How two gates differ. `gates` has one of each train, and `side` picks one of them. */
export type Slip = { readonly gates: Pair } & (
  | { readonly kind: 'type' }
  /** The order of inputs matters, and the two at these places are the other way round. */
  | { readonly kind: 'order'; readonly places: Pair }
  /** Only the gate on that side has the input. */
  | { readonly kind: 'input'; readonly side: number; readonly input: number }
  /** The gate on that side lists the other train's input, and not its own. */
  | { readonly kind: 'borrowed'; readonly side: number; readonly input: number; readonly own: number }
);

export interface Alignment {
  /** Each element's partner, both ways. What the trains share is its own partner. */
  readonly partners: ReadonlyMap<number, number>;
  /** The different elements that face each other, the first train's first. */
  readonly pairs: readonly Pair[];
  readonly slip?: Slip;
}

export interface Surroundings {
  readonly tree: FaultTree;
  readonly named: (name: string) => number | undefined;
  readonly isReached: (element: number) => boolean;
}

/** The element that bears the mirror image of another's name. */
export function namesake({ tree, named }: Surroundings, element: number, tags: Tags): number | undefined {
  const { name, kind } = tree.elements[element];
  return mirrorNames(name, tags)
    .map(named)
    .find(other => other !== undefined && tree.elements[other].kind === kind);
}

export const tagsFrom = (side: number, tags: Tags): Tags => (side === 0 ? tags : reversed(tags));

/** Nothing if the trains differ in more than one place. */
export function align(surroundings: Surroundings, trains: Pair, tags: Tags): Alignment | undefined {
  return new Aligner(surroundings, trains, tags).run();
}

class Aligner {
  private readonly elements: readonly Element[];
  private readonly cones: Set<number>[];
  private readonly shapes = new Map<number, number>();
  private readonly partners = new Map<number, number>();
  private readonly pairs: Pair[] = [];
  private readonly slips: Slip[] = [];

  constructor(
    private readonly surroundings: Surroundings,
    trains: Pair,
    private readonly tags: Tags,
  ) {
    this.elements = surroundings.tree.elements;
    this.cones = trains.map(train => new Set(elementsBelow(surroundings.tree, train)));
    const numbering = new Numbering<string>();
    for (const cone of this.cones)
      for (const element of cone)
        getOrAdd(this.shapes, element, () => numbering.of(shapeKey(this.elements[element], this.shapes)));
    this.pair(trains[0], trains[1]);
  }

  run(): Alignment | undefined {
    for (const gates of this.pairs)
      if (this.elements[gates[0]].kind === 'gate' && (!this.compare(gates) || this.slips.length > 1)) return undefined;
    return { partners: this.partners, pairs: this.pairs, slip: this.slips[0] };
  }

  private compare(gates: Pair): boolean {
    const { elements, partners, cones, shapes } = this;
    const [first, second] = gates.map(gate => elements[gate] as Gate);
    if (!isSameType(first, second)) this.slips.push({ kind: 'type', gates });
    let left = [...first.inputs];
    const right = [...second.inputs];
    const match = (find: (input: number) => number | undefined): void => {
      left = left.filter(input => {
        const at = right.indexOf(find(input) ?? -1);
        if (at >= 0) this.pair(input, right.splice(at, 1)[0]);
        return at < 0;
      });
    };
    const isFree = (element: number, side: number): boolean => !partners.has(element) && !cones[1 - side].has(element);
    const matchFree = (isAlike: (a: number, b: number) => boolean): void =>
      match(a => (isFree(a, 0) ? right.find(b => isFree(b, 1) && isAlike(a, b)) : undefined));
    match(input => partners.get(input));
    match(input => {
      const other = partners.has(input) ? undefined : namesake(this.surroundings, input, this.tags);
      return other === undefined || partners.has(other) ? undefined : other;
    });
    for (const input of left.filter(own => right.includes(own))) {
      const slip = this.borrowing(gates, input);
      if (slip) this.slips.push(slip);
      else if (partners.has(input)) continue;
      else partners.set(input, input);
      left.splice(left.indexOf(input), 1);
      right.splice(right.indexOf(input), 1);
    }
    matchFree((a, b) => shapes.get(a) === shapes.get(b) && haveOneLaw(elements[a], elements[b]));
    matchFree((a, b) => shapes.get(a) === shapes.get(b));
    matchFree((a, b) => elements[a].kind === 'gate' && elements[b].kind === 'gate');
    if (left.length + right.length === 1)
      this.slips.push({ kind: 'input', gates, side: right.length, input: left[0] ?? right[0] });
    return left.length + right.length === 0 ? this.compareOrder(gates) : left.length + right.length < 2;
  }

  private compareOrder(gates: Pair): boolean {
    const [first, second] = gates.map(gate => this.elements[gate] as Gate);
    if (isStatic(first.type) || isStatic(second.type)) return true;
    const moved = first.inputs.flatMap((input, place) => {
      const there = second.inputs.indexOf(this.partners.get(input) ?? -1);
      return there < 0 || roleOf(first, place) === roleOf(first, there) ? [] : place;
    });
    if (moved.length === 2) this.slips.push({ kind: 'order', gates, places: [moved[0], moved[1]] });
    return moved.length === 0 || moved.length === 2;
  }

  /** An input of both gates is simply shared, unless a namesake lies idle or serves only the borrowing train. */
  private borrowing(gates: Pair, input: number): Slip | undefined {
    for (const side of [1, 0]) {
      const own = namesake(this.surroundings, input, tagsFrom(1 - side, this.tags));
      if (own === undefined || this.cones[1 - side].has(own)) continue;
      if (this.cones[side].has(own) || !this.surroundings.isReached(own))
        return { kind: 'borrowed', gates, side, input, own };
    }
    return undefined;
  }

  private pair(a: number, b: number): void {
    if (this.partners.has(a)) return;
    this.partners.set(a, b).set(b, a);
    this.pairs.push([a, b]);
  }
}

/** The same for elements that are drawn alike, given the numbers of their inputs' shapes. */
export function shapeKey(element: Element, shapes: ReadonlyMap<number, number>): string {
  if (element.kind !== 'gate') return element.kind;
  const inputs = inputsOf(element).map(input => shapes.get(input)!);
  return `${thresholdOf(element) ?? element.type.operator} ${inputs.sort((a, b) => a - b).join()}`;
}

export function haveOneLaw(a: Element, b: Element): boolean {
  if (a.kind !== 'event' || b.kind !== 'event') return true;
  // An expression may share its parts so often that it cannot be written out.
  if (a.law.kind === 'expression' || b.law.kind === 'expression') return a.law.kind === b.law.kind;
  return JSON.stringify(a.law) === JSON.stringify(b.law);
}

function isSameType(a: Gate, b: Gate): boolean {
  // The spellings of a spare gate all mean the same.
  const meaning = ({ type }: Gate): string => JSON.stringify({ ...type, spelling: undefined });
  if (!isStatic(a.type)) return meaning(a) === meaning(b);
  if (a.type.operator === b.type.operator && a.type.operator !== 'vote') return true;
  return thresholdOf(a) !== undefined && thresholdOf(a) === thresholdOf(b);
}
