import { groupBy, range } from '../../core/collections.js';
import type { Bars } from '../../core/picture.js';
import { formatCount, formatNumber, listed } from '../../core/wording.js';
import { namesOf } from '../advice/cut-set-words.js';
import type { Facts } from './facts.js';

const MOST_BARS = 30;

export function importanceBars(facts: Facts, isFolded: boolean): Bars | undefined {
  const { session, notes } = facts;
  const { tree, time, events } = session;
  const measures = facts.hasProbability() ? facts.find('importance', budget => session.importance(budget)) : undefined;
  if (!measures) return undefined;
  if (measures.some(({ criticality }) => Number.isNaN(criticality))) {
    notes.push('No event is critical, because the top event cannot happen.');
    return undefined;
  }
  const orbits = facts.orbits();
  const keyOf = (at: number): string =>
    isFolded && orbits.numberOf.has(events[at])
      ? `${orbits.numberOf.get(events[at])} ${Math.fround(measures[at].criticality)}`
      : `${at}`;
  const bars = [...groupBy(range(events.length), keyOf).values()].map(places => {
    const members = places.map(at => events[at]);
    const names = namesOf(tree, members);
    const { criticality, birnbaum } = measures[places[0]];
    return {
      id: `:${names[0]}`,
      value: Math.abs(criticality),
      label: [criticality < 0 ? `${names[0]} (negative)` : names[0]],
      description: `${listed(names)}: criticality ${formatNumber(criticality)}, Birnbaum ${formatNumber(birnbaum)}.`,
      spans: members.map(event => tree.elements[event].span),
      orbit: orbits.numberOf.get(members[0]),
      copies: members.length > 1 ? formatCount(members.length) : undefined,
    };
  });
  bars.sort((a, b) => Math.fround(b.value) - Math.fround(a.value));
  if (bars.some(({ copies }) => copies)) notes.push('A bar with ×n gives the value of each of n events.');
  if (bars.length > MOST_BARS) notes.push(`These are the ${MOST_BARS} longest of ${formatCount(bars.length)} bars.`);
  return {
    kind: 'bars',
    axis: `Criticality at time ${formatNumber(time, 15)}`,
    bars: bars.slice(0, MOST_BARS),
    orbits: orbits.legend,
  };
}
