// The labels, orbits and notes that tell the view of an automaton from that of its quotient.
import { getOrAdd, groupBy } from '../../core/collections.js';
import type { Shape } from '../../core/picture.js';
import { counted, formatCount } from '../../core/wording.js';
import { orbitsOf } from '../../groups/group.js';
import { orderInWords } from '../advice/group-words.js';
import type { Excerpt } from '../analysis/states/excerpt.js';
import type { Stepper } from '../analysis/states/stepper.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import type { StateWords } from './automaton-states.js';

/** What a view adds to the states of an excerpt. */
interface Look {
  readonly states: readonly Pick<Shape, 'label' | 'description' | 'orbit' | 'copies'>[];
  readonly orbits: readonly string[];
  readonly notes: readonly string[];
}

export function unreducedLook(
  { states, isWhole }: Excerpt,
  words: StateWords,
  reduced: Stepper,
  symmetry: CircuitSymmetry,
): Look {
  const [orbits, numbers, families] = [[] as string[], new Map<string, number | undefined>(), familiesOf(symmetry)];
  return {
    states: states.map(({ state }) => ({
      label: words.label(state, states[0].state),
      description: words.description(state),
      orbit: getOrAdd(numbers, reduced.orbitKey(state), () => {
        const size = reduced.orbitSize(state);
        return size > 1n
          ? orbits.push(
              `${counted(size, 'state')} ${symmetry.ids ? 'such as one with' : 'with'} ${words.countsInOneLine(state, families)}`,
            ) - 1
          : undefined;
      }),
    })),
    orbits,
    notes: isWhole
      ? [
          `${counted(states.length, 'reachable state')}${orbits.length > 0 ? ` in ${counted(numbers.size, 'orbit')}` : ''}.`,
        ]
      : [],
  };
}

export function quotientLook(
  { states, isWhole }: Excerpt,
  words: StateWords,
  reduced: Stepper,
  symmetry: CircuitSymmetry,
): Look {
  const families = familiesOf(symmetry);
  const hasSymmetry = symmetry.order > 1n;
  const sizes = states.map(({ state }) => reduced.orbitSize(state));
  const counts = states.map(({ state }) => words.counts(state, families));
  const alike = groupBy(counts, lines => lines.join());
  const isAmbiguous = counts.map(lines => alike.get(lines.join())!.length > 1);
  const total = sizes.reduce((sofar, size) => sofar + size, 0n);
  const [group, orbits] = [`group of order ${orderInWords(symmetry)}`, counted(states.length, 'orbit')];
  const extent = isWhole
    ? `A ${group} leaves ${orbits} for ${counted(total, 'reachable state')}.`
    : `Drawn: ${orbits} under a ${group}, with ${formatCount(total)} of the reachable states.`;
  return {
    states: states.map(({ state }, at) => ({
      label: hasSymmetry && !isAmbiguous[at] ? counts[at] : words.label(state, states[0].state),
      description:
        sizes[at] > 1n
          ? `An orbit of ${counted(sizes[at], 'state')}, such as ${words.description(state)}`
          : words.description(state),
      copies: hasSymmetry ? formatCount(sizes[at]) : undefined,
    })),
    orbits: [],
    notes: hasSymmetry
      ? [
          extent,
          ...(symmetry.ids ? ['The ids in a label are those of one state of its orbit.'] : []),
          ...(isAmbiguous.includes(true)
            ? ['Where orbits have the same counts, each is labelled by one of its states.']
            : []),
        ]
      : ['With no symmetry to use, the quotient is the automaton itself.'],
  };
}

/** The orbits of the instances that have several states. */
function familiesOf({ group, netlist, isStateful }: CircuitSymmetry): number[][] {
  return orbitsOf(group, netlist.instances.length).filter(orbit => isStateful(orbit[0]));
}
