// The cut sets up to symmetry, each with the shapes that it lights.
import { sum, take } from '../../core/collections.js';
import type { Row, Table } from '../../core/picture.js';
import { counted, formatCount, formatNumber, listed } from '../../core/wording.js';
import { choicesInWords, namesOf } from '../advice/cut-set-words.js';
import { cheapestSets } from '../analysis/best-sets.js';
import { failedLiterals } from '../analysis/circuit.js';
import { countCutSets } from '../analysis/cut-set-counts.js';
import { cutSetOrbits, type CutSetOrbit } from '../analysis/symmetry/cut-set-orbits.js';
import type { Facts } from './facts.js';
import type { Spot } from './unfolding.js';

const MOST_ROWS = 100;

export function cutSetTable(facts: Facts, spots: readonly Spot[]): Table | undefined {
  const { session, notes, useSymmetry } = facts;
  const total = facts.find('the cut sets', budget => countCutSets(session.cutSets(budget), budget));
  if (total === undefined) return undefined;
  const symmetry = useSymmetry ? facts.find('the symmetry', budget => session.symmetry(budget)) : undefined;
  const orbits: CutSetOrbit[] = [];
  facts.find('the rest of the table', budget => {
    if (symmetry && symmetry.blocks.length > 0) return take(cutSetOrbits(symmetry, budget), MOST_ROWS, orbits);
    for (const set of take(
      cheapestSets(session.cutSets(budget), () => 1, budget),
      MOST_ROWS,
    ))
      orbits.push({ choices: set.map(event => ({ count: 1, among: [event] })), size: 1n });
    return orbits;
  });
  const covered = orbits.reduce((sets, { size }) => sets + size, 0n);
  notes.push(
    covered === total
      ? `The table's ${counted(orbits.length, 'row')} hold all ${counted(total, 'minimal cut set')}.`
      : `The table holds the ${formatCount(covered)} shortest of ${counted(total, 'minimal cut set')}.`,
  );
  return {
    columns: ['Cut set', 'Order', 'Sets', 'Probability of the lit set'],
    rows: orbits.map(orbit => rowOf(facts, orbit, spots)),
  };
}

function rowOf(facts: Facts, orbit: CutSetOrbit, spots: readonly Spot[]): Row {
  const { tree, logic, chanceOf } = facts.session;
  const events = orbit.choices.flatMap(({ count, among }) => among.slice(0, count));
  const order = sum(orbit.choices.map(({ count }) => count));
  const probability = events.reduce((product, event) => product * chanceOf(event).failed, 1);
  const [touched, hasFailed] = [facts.above(events), failedLiterals(logic.circuit, new Set(events))];
  const isLit = ({ members, state }: Spot): boolean =>
    members.some((own, at) => (state === 'open' && at === 0 ? hasFailed(logic.literals.get(own)!) : touched.has(own)));
  return {
    id: listed(namesOf(tree, events), Infinity),
    cells: [
      { text: choicesInWords(tree, orbit) || 'no event: the top has failed from the start' },
      { text: `${order}`, rank: order },
      { text: formatCount(orbit.size), rank: Math.min(Number(orbit.size), Number.MAX_VALUE) },
      Number.isNaN(probability)
        ? { text: 'none', rank: -1 }
        : { text: formatNumber(probability, 3), rank: probability },
    ],
    lit: spots.filter(isLit).map(({ id }) => id),
  };
}
