// Ways to undo a slip, and the proof that the trains are then interchangeable.
import { attempt, type Budget } from '../../../core/budget.js';
import type { BasicEvent, FaultTree, Gate } from '../../model.js';
import { elementsBelow, logicOf } from '../circuit.js';
import { areEquivalent } from '../solution.js';
import { roleOf } from '../symmetry/structure.js';
import { align, namesake, tagsFrom, type Surroundings } from './alignment.js';
import { changedTree, type GateChange } from './changes.js';
import { mirrorNames } from './name-tags.js';
import type { NearMiss } from './slips.js';

const PROOF_SECONDS = 0.25;

export interface Repair {
  readonly change: GateChange;
  /** The input that the gate gains. */
  readonly added?: number;
  /** That input, if it has yet to be defined. It follows the tree's elements, and has the spans of the one it mirrors. */
  readonly newEvent?: BasicEvent;
}

/** Makes the gate on one side like the other. */
export function repairOf(surroundings: Surroundings, miss: NearMiss, side: number): Repair | undefined {
  const { elements } = surroundings.tree;
  const { slip } = miss;
  const gate = slip.gates[side];
  const { inputs } = elements[gate] as Gate;
  const replacing = (place: number, by: number[]): GateChange => ({ gate, replaced: new Map([[place, by]]) });
  const other = elements[slip.gates[1 - side]] as Gate;
  if (slip.kind === 'type') return { change: { gate, type: other.type, replaced: new Map() } };
  if (slip.kind === 'order')
    return {
      change: { gate, replaced: new Map(slip.places.map((place, at) => [place, [inputs[slip.places[1 - at]]]])) },
    };
  if (slip.kind === 'borrowed') return { change: replacing(inputs.indexOf(slip.input), [slip.own]), added: slip.own };
  if (slip.side === side) return { change: replacing(inputs.lastIndexOf(slip.input), []) };
  const place = other.inputs.indexOf(slip.input);
  const goesLast = place >= inputs.length || roleOf(other, place) === roleOf(other, inputs.length);
  const adding = (added: number): Repair => ({
    change: goesLast ? replacing(inputs.length - 1, [inputs.at(-1)!, added]) : replacing(place, [added, inputs[place]]),
    added,
  });
  const tags = tagsFrom(slip.side, miss.tags);
  const partner = miss.partners.get(slip.input) ?? namesake(surroundings, slip.input, tags);
  if (partner !== undefined) return adding(partner);
  const model = elements[slip.input];
  const [name, rival] = miss.isNamedAlike ? mirrorNames(model.name, tags) : [];
  if (name === undefined) return adding(slip.input);
  if (model.kind !== 'event' || rival !== undefined || surroundings.named(name) !== undefined) return undefined;
  return { ...adding(elements.length), newEvent: { ...model, name } };
}

/** None if the repair would close a cycle. */
export function repairedTree(tree: FaultTree, { change, added, newEvent }: Repair): FaultTree | undefined {
  const repaired = changedTree(newEvent ? { ...tree, elements: [...tree.elements, newEvent] } : tree, change);
  return added !== undefined && elementsBelow(repaired, added).includes(change.gate) ? undefined : repaired;
}

/** Whether, after the repair, swapping the trains' events is proved to keep the function of the top. */
export function restoresSymmetry(
  surroundings: Surroundings,
  top: number,
  { trains, tags }: NearMiss,
  repair: Repair,
  budget: Budget,
): boolean {
  const { tree, named } = surroundings;
  const { added, newEvent } = repair;
  const repaired = repairedTree(tree, repair);
  if (!repaired) return false;
  const namedNow = (name: string): number | undefined => (name === newEvent?.name ? added : named(name));
  const alignment = align({ ...surroundings, tree: repaired, named: namedNow }, trains, tags);
  if (!alignment || alignment.slip) return false;
  const plain = logicOf(repaired, top);
  const swapped = logicOf(withEventsSwapped(repaired, alignment.partners), top, plain.circuit);
  const outcome = attempt(() => {
    const areEqual = (a: number, b: number): boolean =>
      a === b || areEquivalent({ ...plain, root: a }, b, repaired.elements.length, budget.withSeconds(PROOF_SECONDS));
    const [first, second] = trains;
    return areEqual(plain.literals.get(first)!, swapped.literals.get(second)!) && areEqual(plain.root, swapped.root);
  });
  budget.check();
  return outcome.kind === 'result' && outcome.value;
}

function withEventsSwapped(tree: FaultTree, partners: ReadonlyMap<number, number>): FaultTree {
  const image = (input: number): number =>
    tree.elements[input].kind === 'event' ? (partners.get(input) ?? input) : input;
  const elements = tree.elements.map(own => (own.kind === 'gate' ? { ...own, inputs: own.inputs.map(image) } : own));
  return { ...tree, elements };
}
