import { range } from '../../../core/collections.js';
import type { CompiledTransition, Dynamics } from '../module/component.js';
import { constant, isConstant, substitute, variable, type Term } from '../values/terms.js';

const MOST_CASES = 64;

/**
 * The same steps, with one transition for each value of a small choice. A choice that indexes an array would otherwise
 * lie below the elements in the diagram, which then has a node for every value of the array.
 */
export function withChoicesSpelt(dynamics: Dynamics): Dynamics {
  const first = dynamics.scalars.length + 2 * dynamics.ends.length;
  const transitions = dynamics.transitions.flatMap((transition): CompiledTransition[] => {
    const { choices, guard, next, ranges } = transition;
    if (choices.length === 0 || !choices.every(({ low, high }) => isConstant(low) && isConstant(high)))
      return [transition];
    const sizes = choices.map(({ low, high }) => Math.max(0, high.value - low.value + 1));
    if (sizes.reduce((count, size) => count * Math.max(1, size), 1) > MOST_CASES) return [transition];
    const cases = choices.reduce<number[][]>(
      (earlier, { low }, at) => earlier.flatMap(values => range(sizes[at]).map(step => [...values, low.value + step])),
      [[]],
    );
    return cases.map(values => {
      // Diagrams do not read a term's magnitude.
      const put = (term: Term): Term =>
        substitute(term, index => (index < first ? variable(index, 0) : constant(values[index - first])));
      return {
        ...transition,
        choices: [],
        guard: put(guard),
        next: next.map(own => ({ ...own, value: put(own.value) })),
        ranges: ranges.map(own => ({ ...own, holds: put(own.holds) })),
      };
    });
  });
  return { ...dynamics, transitions };
}
