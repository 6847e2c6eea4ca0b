import { inputsOf, type Element, type FaultTree, type Gate } from '../../model.js';
import { type Outline } from './outline.js';

export interface GateChange {
  readonly gate: number;
  readonly type?: Gate['type'];
  /** By place in the gate's list, the inputs that stand there instead. */
  readonly replaced: ReadonlyMap<number, readonly number[]>;
}

export function withoutInputs(gate: number, { inputs }: Gate, isRemoved: (input: number) => boolean): GateChange {
  return { gate, replaced: new Map(inputs.flatMap((input, place) => (isRemoved(input) ? [[place, []]] : []))) };
}

export function changedTree(tree: FaultTree, { gate, type, replaced }: GateChange): FaultTree {
  const own = tree.elements[gate] as Gate;
  const inputs = own.inputs.flatMap((input, place) => replaced.get(place) ?? input);
  const changed: Element = { ...own, type: type ?? own.type, inputs };
  return { ...tree, elements: tree.elements.with(gate, changed) };
}

/** The elements that some gate uses now, and none would after the changes and with the new elements. */
export function leftUnused(
  { tree, top, parents }: Outline,
  changes: readonly GateChange[],
  added: readonly Element[] = [],
): Set<number> {
  const changeOf = new Map(changes.map(change => [change.gate, change]));
  const gained = new Map<number, number>();
  const unused = new Set<number>();
  const gain = (element: number, uses: number): void => void gained.set(element, (gained.get(element) ?? 0) + uses);
  const drop = (element: number): void => {
    gain(element, -1);
    if (element !== top && parents[element]?.length + gained.get(element)! === 0) unused.add(element);
  };
  for (const input of added.flatMap(inputsOf)) gain(input, 1);
  for (const { replaced } of changes)
    for (const inputs of replaced.values()) for (const input of inputs) gain(input, 1);
  for (const { gate, replaced } of changes)
    for (const place of replaced.keys()) drop(inputsOf(tree.elements[gate])[place]);
  for (const element of unused)
    inputsOf(tree.elements[element]).forEach((input, place) =>
      (changeOf.get(element)?.replaced.get(place) ?? [input]).forEach(drop),
    );
  return unused;
}
