// The complete search, for any two functions. It leaves out only the mappings that a signature refutes.
import type { Budget } from '../../../core/budget.js';
import { compareSequences, groupBy, Numbering, range } from '../../../core/collections.js';
import { genericPoint } from '../../../core/modular.js';
import { eventsOf, unitCountOf, type Layers } from '../solution.js';
import type { Mapping } from './difference.js';
import { signatureAt } from './signatures.js';

/** By side, then by the place among its events. An event may go only to one of its colour. */
type Colours = readonly (readonly number[])[];

/** The functions must depend on equally many events. None if no mapping is accepted. */
export function searchMapping(
  functions: readonly Layers[],
  accepts: (mapping: Mapping) => boolean,
  budget: Budget,
): Mapping | undefined {
  const events = functions.map(eventsOf);
  const size = events[0].length;
  const valueOfColour = genericPoint(size + 1, 0);

  const refined = (start: Colours): Colours | undefined => {
    for (let colours = start; ;) {
      budget.tick(size + 1);
      const signatures = functions.map((own, side) => {
        const point = new Int32Array(unitCountOf(own));
        events[side].forEach((event, at) => (point[event] = valueOfColour[colours[side][at]]));
        return signatureAt(own, point, budget);
      });
      const numbering = new Numbering<string>();
      const next = colours.map((own, side) =>
        own.map((colour, at) => numbering.of(`${colour} ${signatures[side].slopes[events[side][at]]}`)),
      );
      const [first, second] = next.map(own => own.toSorted((a, b) => a - b));
      if (signatures[0].value !== signatures[1].value || compareSequences(first, second) !== 0) return undefined;
      if (numbering.size === new Set(colours[0]).size) return next;
      colours = next;
    }
  };

  function* singledOut([first, second]: Colours, place: number): Generator<Colours, void, void> {
    for (const image of range(size))
      if (second[image] === first[place]) yield [first.with(place, size), second.with(image, size)];
  }

  const path: Iterator<Colours, void>[] = [[events.map(own => own.map(() => 0))].values()];
  while (path.length > 0) {
    const next = path.at(-1)!.next();
    if (next.done) path.pop();
    const colours = next.done ? undefined : refined(next.value);
    if (!colours) continue;
    const [cells, imageCells] = colours.map(own => groupBy(range(size), at => own[at]));
    const [smallest] = [...cells.values()].filter(cell => cell.length > 1).sort((a, b) => a.length - b.length);
    if (smallest) path.push(singledOut(colours, smallest[0]));
    else {
      const mapping = new Map(events[0].map((event, at) => [event, events[1][imageCells.get(colours[0][at])![0]]]));
      if (accepts(mapping)) return mapping;
    }
  }
  return undefined;
}
