// What is known of a tree, as lenses, inlay hints and hovers.
import type { Advice, Hover, Lens } from '../../core/advice.js';
import { getOrAdd } from '../../core/collections.js';
import type { Span } from '../../core/text.js';
import { counted, formatCount, formatNumber, listed, markdownCode } from '../../core/wording.js';
import type { GateFigures } from '../analysis/gate-figures.js';
import type { Importance } from '../analysis/importance.js';
import type { TreeSymmetry } from '../analysis/symmetry/detect.js';
import type { FaultTree } from '../model.js';
import { namesOf, orderInWords } from './cut-set-words.js';

/** By element, where it is a map. Anything may be missing, for lack of time or of probabilities. */
export interface Findings {
  readonly tree: FaultTree;
  readonly text: string;
  readonly time: number;
  /** The elements at or below the top, each after its inputs. */
  readonly reached: readonly number[];
  readonly modules: ReadonlySet<number>;
  readonly figures: Map<number, Partial<GateFigures>>;
  readonly importance: Map<number, Importance & { fussellVesely?: number }>;
  singlePoints?: ReadonlySet<number>;
  symmetry?: TreeSymmetry;
  mttf?: number;
  /** What to say of a gate that has no figures. */
  readonly gap: string;
}

/** An editor slows down with more. The other gates still have their hover. */
export const MOST_LENSES = 2000;
export const NOT_ANALYSED = 'No figures: this tree has parts that are not analysed';

export function presentationOf(findings: Findings): Pick<Advice, 'lenses' | 'inlays' | 'hovers' | 'highlights'> {
  const { tree, reached, importance, symmetry } = findings;
  const places = placesOf(tree, reached, findings.text);
  const orbits = symmetry?.orbits ?? [];
  const orbitOf = new Map(orbits.flatMap(orbit => orbit.map(event => [event, orbit] as const)));
  const orbitLines = new Map(orbits.map(orbit => [orbit, orbitLine(tree, orbit, symmetry!.complete)]));
  const events = reached.filter(element => tree.elements[element].kind === 'event');
  const inlays = events.flatMap(event => {
    const share = importance.get(event)?.criticality ?? NaN;
    const parts = [
      orbitOf.has(event) && `orbit of ${formatCount(orbitOf.get(event)!.length)}`,
      !Number.isNaN(share) && `criticality ${formatNumber(share, 3)}`,
    ];
    return parts.some(Boolean) ? { span: tree.elements[event].span, label: joined(parts) } : [];
  });
  const hovers = reached.flatMap((element): Hover[] => {
    const lines =
      tree.elements[element].kind === 'gate'
        ? [gateLine(findings, element)]
        : [orbitLines.get(orbitOf.get(element)!), ...eventLines(findings, element)];
    const markdown = lines.filter(Boolean).join('\n\n');
    return markdown ? [{ spans: places.get(element)!, markdown }] : [];
  });
  const highlights = orbits
    .map(orbit => orbit.flatMap(event => places.get(event)!))
    .map(spans => ({ spans, mates: spans }));
  return { lenses: lensesOf(findings), inlays, hovers, highlights };
}

export function joined(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ');
}

/** Where each element's name stands, without quotes. */
export function placesOf({ elements }: FaultTree, reached: readonly number[], text: string): Map<number, Span[]> {
  const places = new Map<number, Span[]>();
  for (const element of reached) {
    const own = elements[element];
    getOrAdd(places, element, () => []).push(own.nameSpan);
    if (own.kind !== 'gate') continue;
    own.inputSpans.forEach((span, at) => {
      const name = text[span.start] === '"' ? { ...span, start: span.start + 1, end: span.end - 1 } : span;
      getOrAdd(places, own.inputs[at], () => []).push(name);
    });
  }
  return places;
}

/** Breadth first from the top, so that it is the lowest gates of a huge tree that go without. */
export function gatesWithLenses(tree: FaultTree, top: number): number[] {
  const shown = new Set([top]);
  for (const element of shown) {
    const own = tree.elements[element];
    for (const input of own.kind === 'gate' ? own.inputs : [])
      if (tree.elements[input].kind === 'gate' && shown.size < MOST_LENSES) shown.add(input);
  }
  return [...shown];
}

function lensesOf(findings: Findings): Lens[] {
  const { tree, reached } = findings;
  return gatesWithLenses(tree, reached.at(-1)!).map(element => {
    const { nameSpan, name } = tree.elements[element];
    return { span: nameSpan, title: gateLine(findings, element), reportsOn: name };
  });
}

function gateLine({ figures, modules, reached, time, symmetry, mttf, gap }: Findings, gate: number): string {
  const { probability = NaN, cutSets } = figures.get(gate) ?? {};
  const isTop = gate === reached.at(-1);
  return joined([
    !Number.isNaN(probability) && `P(${formatNumber(time, 15)}) = ${formatNumber(probability)}`,
    cutSets === undefined ? gap : counted(cutSets, 'cut set'),
    !isTop && modules.has(gate) && 'module',
    isTop && mttf !== undefined && mttf < Infinity && `MTTF ${formatNumber(mttf)}`,
    isTop && symmetry && symmetry.order > 1n && `group order ${orderInWords(symmetry)}`,
  ]);
}

export function orbitLine(tree: FaultTree, orbit: readonly number[], isComplete: boolean): string {
  const size = `${isComplete ? '' : 'at least '}${formatCount(orbit.length)}`;
  return `**Orbit of ${size}:** ${listed(namesOf(tree, orbit).map(markdownCode), 8)}`;
}

function eventLines({ importance, singlePoints, time }: Findings, event: number): (string | undefined)[] {
  const own = importance.get(event);
  const measures: [string, number | undefined][] = [
    [`P(${formatNumber(time, 15)})`, own?.probability],
    ['Birnbaum', own?.birnbaum],
    ['Criticality', own?.criticality],
    ['Fussell-Vesely', own?.fussellVesely],
    ['RAW', own?.achievementWorth],
    ['RRW', own?.reductionWorth],
  ];
  const known = measures.filter(([, value = NaN]) => !Number.isNaN(value));
  return [
    singlePoints?.has(event) ? '**Single point of failure.**' : undefined,
    joined(known.map(([name, value]) => `${name} **${formatNumber(value!)}**`)),
  ];
}
