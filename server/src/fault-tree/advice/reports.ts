// Results as the command line gives them: JSON fields, and lines for people.
import type { SizeCounts } from '../../bdd/counting.js';
import type { Json } from '../../core/formalism.js';
import { orbitRows, someRows, type Row, type Section } from '../../core/sections.js';
import { counted, formatCount, formatNumber, listed } from '../../core/wording.js';
import type { PairwiseSymmetry } from '../analysis/pairs/pairwise.js';
import type { CutSetOrbit } from '../analysis/symmetry/cut-set-orbits.js';
import type { TreeSymmetry } from '../analysis/symmetry/detect.js';
import type { FaultTree } from '../model.js';
import { namesOf, orbitInWords, orderInWords } from './cut-set-words.js';
import type { EventImportance, ListedCutSet } from './tables.js';

export const DIGITS = 6;

/** JSON has no infinite number. */
export function jsonNumber(value: number | undefined): Json {
  return value === Infinity ? 'Infinity' : value === undefined || Number.isNaN(value) ? null : value;
}

export function numberSection(field: string, label: string, value: number | undefined): Section {
  return {
    fields: { [field]: jsonNumber(value) },
    summary: value === undefined ? [] : [[label, formatNumber(value, DIGITS)]],
  };
}

export interface CutSetFindings {
  count?: bigint;
  byOrder?: SizeCounts;
  singlePoints?: readonly number[];
  likeliest?: readonly ListedCutSet[];
  orbits?: readonly CutSetOrbit[];
}

export const NO_CUT_SETS: Section = {
  fields: { cutSets: { count: null, byOrder: null, singlePoints: null } },
  summary: [],
};

export function cutSetSection(
  tree: FaultTree,
  { count, byOrder, singlePoints, likeliest, orbits }: CutSetFindings,
): Section {
  const orders = byOrder?.counts.flatMap((own, at) => (own > 0n ? { order: byOrder.least + at, count: own } : []));
  const fields = {
    count: count?.toString() ?? null,
    byOrder: orders ? Object.fromEntries(orders.map(own => [own.order, `${own.count}`])) : null,
    singlePoints: singlePoints ? namesOf(tree, singlePoints) : null,
    ...(likeliest && {
      likeliest: likeliest.map(set => ({ events: set.events, probability: jsonNumber(set.probability) })),
    }),
    ...(orbits && {
      orbits: orbits.map(orbit => ({
        choices: orbit.choices.map(choice => ({ count: choice.count, among: namesOf(tree, choice.among) })),
        size: `${orbit.size}`,
        text: orbitInWords(tree, orbit),
      })),
    }),
  };
  const summary: Row[] = [];
  const addList = (label: string, lines: readonly string[]): void =>
    lines.forEach((line, at) => summary.push([at === 0 ? label : '', line]));
  if (count !== undefined) summary.push(['minimal cut sets', formatCount(count)]);
  if (orders?.[0]?.order === 0) summary.push(['of order 0', 'the top holds while nothing has failed']);
  else if (orders?.length)
    summary.push([
      'by order',
      listed(
        orders.map(own => `${formatCount(own.count)} of ${own.order}`),
        12,
      ),
    ]);
  if (singlePoints) summary.push(['single points of failure', listed(namesOf(tree, singlePoints), 12) || 'none']);
  if (orbits?.length) {
    const rest = orbits.reduce((left, { size }) => left - size, count!);
    const more = rest > 0n ? [`and ${counted(rest, 'more set')}`] : [];
    addList('up to symmetry', [...orbits.map(orbit => orbitInWords(tree, orbit)), ...more]);
  }
  addList(
    'most likely',
    (likeliest ?? []).map(set => `${formatNumber(set.probability!)}: ${set.events.join(', ') || 'no failure'}`),
  );
  return { fields: { cutSets: fields }, summary };
}

export function modulesSection(tree: FaultTree, modules: readonly number[]): Section {
  const names = namesOf(tree, modules);
  return { fields: { modules: names }, summary: names.length > 0 ? [['modules', listed(names)]] : [] };
}

export function symmetrySection(tree: FaultTree, symmetry: TreeSymmetry): Section {
  const orbits = symmetry.orbits.map(orbit => namesOf(tree, orbit));
  const { order, complete } = symmetry;
  return {
    fields: { symmetry: { order: `${order}`, orbits, orbitSizes: orbits.map(orbit => orbit.length), complete } },
    summary: [['group order', orderInWords(symmetry)], ...orbitRows(orbits)],
  };
}

export function pairsSection(tree: FaultTree, pairs: PairwiseSymmetry): Section {
  const swaps = pairs.swaps.map(members => namesOf(tree, members));
  const negatedSwaps = pairs.negatedSwaps.map(sides => sides.map(side => namesOf(tree, side)));
  const mark = pairs.isProved ? '' : ' (not proved)';
  const rows = [
    ...someRows(swaps, 'swaps', names => [`swap${mark}`, listed(names)]),
    ...someRows(negatedSwaps, 'negated swaps', ([left, right]) => [
      `swap with negation${mark}`,
      left[0] === right[0] ? `any two of ${listed(left)}` : `${listed(left)} with ${listed(right)}`,
    ]),
  ];
  return {
    fields: { pairs: { swaps, negatedSwaps, proved: pairs.isProved } },
    summary: rows.length > 0 ? rows : [['swaps', pairs.isProved ? 'none' : 'none found']],
  };
}

export function importanceSection(events: readonly EventImportance[] | undefined): Section {
  const rowOf = (own: EventImportance): Json => ({
    event: own.event,
    probability: jsonNumber(own.probability),
    birnbaum: jsonNumber(own.birnbaum),
    criticality: jsonNumber(own.criticality),
    fussellVesely: jsonNumber(own.fussellVesely),
    raw: jsonNumber(own.achievementWorth),
    rrw: jsonNumber(own.reductionWorth),
  });
  return { fields: { importance: events?.map(rowOf) ?? null }, summary: [] };
}
