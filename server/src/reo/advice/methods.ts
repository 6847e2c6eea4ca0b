// Says how a verdict was reached, and why in that way.
import { counted, formatCount } from '../../core/wording.js';
import { formatOrder, shapesOf } from '../../groups/shape.js';
import { behaviourOf } from '../analysis/module/behaviour.js';
import type { Situation } from '../analysis/planner/situation.js';
import type { Verdict } from '../analysis/planner/verify.js';

/** Follows the number of states in a summary. */
export function meansInWords({ method, group, order, builder }: Verdict): string {
  if (method === 'unreduced') return '';
  if (method === 'partial symmetry') return ', by partial symmetry';
  if (method === 'folded ids') return ', with the ids folded into the copies';
  if (order === 1n) return ', by renaming data values';
  const { netlist, budget } = builder;
  const isStateful = (point: number): boolean =>
    point < netlist.instances.length && behaviourOf(netlist.instances[point].component, budget).isStateful;
  return `, by a group of order ${formatOrder(shapesOf(group, isStateful))}`;
}

const WITHOUT_QUOTIENT: Record<Situation, string> = {
  'symmetry off': 'symmetry is switched off',
  'no symmetry': 'no symmetry was found that could save states',
  'anonymous copies': 'the property tells the copies apart',
  'linked copies': 'that finished before a search of the states up to symmetry',
  'many linked copies': 'that finished before a search of the states up to symmetry',
  'loose copies': 'the copies are so loosely joined that this is quicker than listing their states',
  'few loose copies': 'that finished before a search of the states up to symmetry',
  ring: 'turning a ring saves too little to pay for listing its states',
};

export function methodInWords(verdict: Verdict): string {
  const { parts, checkedParts, holds } = verdict;
  const spared = `Of its ${formatCount(parts)} parts, ${counted(checkedParts, 'was', 'were')} checked, and the others mirror ${checkedParts === 1 ? 'it' : 'them'}.`;
  return [choiceInWords(verdict), ...(holds && checkedParts < parts ? [spared] : [])].join(' ');
}

function choiceInWords({ method, engine, situation }: Verdict): string {
  if (method === 'counters')
    return 'The copies in each state were counted, since neither the circuit nor the property tells them apart.';
  if (method === 'partial symmetry')
    return 'The copies were treated alike wherever the one instance that tells them apart allows it.';
  if (method === 'folded ids')
    return 'Each copy was given what others keep for it, which makes decision diagrams small, since the orbits are too many to list.';
  if (method === 'orbits')
    return situation === 'linked copies' || situation === 'many linked copies'
      ? 'One state of each orbit was visited, since the copies have ids, ports or fairness of their own.'
      : 'One state of each orbit was visited, since there are few enough to list.';
  return engine === 'search'
    ? 'Every state was visited, since the property leaves no symmetry, and this finished before the decision diagrams.'
    : `All states were checked at once in decision diagrams, since ${WITHOUT_QUOTIENT[situation]}.`;
}
