// Trains of a dynamic tree that look like copies with one slip. This is guesswork: the group judges each repair.
import type { Budget } from '../../../core/budget.js';
import { compareValues, groupBy, sum, unique } from '../../../core/collections.js';
import { inputsOf, hasOutput } from '../../model.js';
import { align, namesake, tagsFrom, type Alignment, type Pair, type Slip, type Surroundings } from './alignment.js';
import type { DrawnGroup } from './drawn-group.js';
import { areTelling, commonestTags, stemOf, tagsBetween, type Tags } from './name-tags.js';
import { thresholdOf, type Outline } from './outline.js';
import { LEAST_TAGGED_SHARE, likelierSide, MOST_ELEMENTS_COMPARED, NAMES_SAMPLED, type NearMiss } from './slips.js';
import { LARGEST_TRAIN, membersOf, NEIGHBOURS } from './train-pairs.js';

/** Inner trains come first. */
export function* dynamicSuspicions(group: DrawnGroup, surroundings: Surroundings, budget: Budget): Generator<NearMiss> {
  const { outline } = group;
  const { elements } = outline.tree;
  const sizes = new Float64Array(elements.length);
  for (const element of outline.order) sizes[element] = 1 + sum(inputsOf(elements[element]).map(own => sizes[own]));
  let compared = 0;
  for (const { trains, isClear } of pairsToCompare(group)) {
    const [smaller, larger] = trains.map(train => sizes[train]).sort((a, b) => a - b);
    if (larger > LARGEST_TRAIN || larger > 2 * smaller) continue;
    if ((compared += smaller + larger) > MOST_ELEMENTS_COMPARED) return;
    budget.tick(smaller + larger);
    const [first, second] = trains.map(train =>
      [train, ...inputsOf(elements[train]).slice(0, NAMES_SAMPLED)].map(element => elements[element].name),
    );
    const tags = commonestTags(first, second);
    const alignment = align(surroundings, trains, tags);
    if (!alignment) continue;
    const tagged = alignment.pairs
      .filter(([a, b]) => tagsBetween(elements[a].name, elements[b].name).join() === tags.join())
      .map(([a]) => elements[a].name);
    const isNamedAlike = tagged.length >= LEAST_TAGGED_SHARE * alignment.pairs.length;
    // Two trains that agree are evidence against a third. Of two alone, only the names can tell.
    const [stem, otherStem] = trains.map(train => stemOf(elements[train]));
    if (!isNamedAlike || !(areTelling(tagged, tags) || (stem === otherStem && (isClear || tagged.length > 1))))
      continue;
    const found = alignment.slip ? [alignment] : slipsBeside(outline, surroundings, alignment, tags);
    for (const { slip, partners } of found) {
      if (!slip || isOfFirstInput(outline, slip)) continue;
      const oddSide = isClear ? 1 : likelierSide(outline.tree, slip, tags);
      yield { trains, tags, slip, partners, isNamedAlike, oddSide, isClear };
    }
  }
}

/** The second has no mirror image. It is clearly the odd one if the first has. */
function* pairsToCompare(group: DrawnGroup): Generator<{ trains: Pair; isClear: boolean }> {
  const { outline } = group;
  const { elements } = outline.tree;
  for (const gate of outline.gates) {
    if (thresholdOf(outline.gate(gate)) === undefined) continue;
    const trains = unique([...outline.gate(gate).inputs, ...membersOf(outline, gate)]).sort((a, b) =>
      compareValues(elements[a].name, elements[b].name),
    );
    const loners = trains.filter(train => group.orbitOf(train).length === 1);
    const models = [...groupBy(trains, train => group.orbitOf(train)[0]).values()]
      .filter(({ length }) => length > 1)
      .slice(0, NEIGHBOURS);
    for (const loner of loners)
      for (const [model] of models)
        if (elements[model].kind === elements[loner].kind) yield { trains: [model, loner], isClear: true };
    const gates = loners.filter(loner => outline.isGate(loner));
    for (const [at, first] of gates.entries())
      for (const second of gates.slice(at + 1, at + 1 + NEIGHBOURS)) yield { trains: [first, second], isClear: false };
  }
}

/** In the dependencies and restrictions that act on two trains which are otherwise alike. */
function* slipsBeside(
  outline: Outline,
  surroundings: Surroundings,
  { pairs, partners }: Alignment,
  tags: Tags,
): Generator<Pick<Alignment, 'slip' | 'partners'>> {
  const seen = new Set<number>();
  for (const pair of pairs)
    for (const [side, input] of pair.entries())
      for (const gate of outline.parents[input]) {
        if (hasOutput(outline.gate(gate)) || outline.gate(gate).inputs.includes(pair[1 - side])) continue;
        const twin = namesake(surroundings, gate, tagsFrom(side, tags));
        if (twin === undefined) yield { slip: { kind: 'input', gates: [gate, gate], side, input }, partners };
        if (twin === undefined || seen.has(gate) || hasOutput(outline.gate(twin))) continue;
        seen.add(gate).add(twin);
        const beside = align(surroundings, side === 0 ? [gate, twin] : [twin, gate], tags);
        if (beside) yield beside;
      }
}

/** A primary or a trigger is not something that one train has and the other lacks. */
function isOfFirstInput(outline: Outline, slip: Slip): boolean {
  if (slip.kind !== 'input') return false;
  const { type, inputs } = outline.gate(slip.gates[slip.side]);
  return (type.operator === 'spare' || type.operator === 'dependency') && inputs[0] === slip.input;
}
