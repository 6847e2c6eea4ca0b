// Hovers, inlay hints and highlights for the parts of one subject.
import type { Advice, Hover, Inlay, OrbitHighlight } from '../../core/advice.js';
import type { Outcome } from '../../core/budget.js';
import { getOrAdd, groupBy, unique } from '../../core/collections.js';
import type { Span } from '../../core/text.js';
import { counted, formatCount, listed, markdownCode, markdownText, namesInBrief } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { placementName, type Placement } from '../analysis/circuit/netlist.js';
import type { CircuitCounts } from '../analysis/planner/counting.js';
import { placementOrbits, statefulCount, type Groups } from '../analysis/symmetry/detect.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import { groupInWords, orderInWords } from './group-words.js';
import { searchInWords } from './searches.js';

export type Counting = Outcome<CircuitCounts> | 'pending' | 'off';

type Orbit = readonly Placement[];

const MOST_ORBITS_SHOWN = 4;

export class OrbitAdvice {
  private readonly orbitOf: Orbit[];
  /** The places in the open file that name parts, grouped by the orbits of those parts. */
  private readonly places: { spans: Span[]; orbits: Orbit[] }[];

  constructor(
    private readonly subject: Subject,
    private readonly symmetry: CircuitSymmetry,
    private readonly uri: string,
    private readonly steps?: CircuitSymmetry,
  ) {
    const { placements } = symmetry.netlist;
    const sets = placementOrbits(symmetry);
    const orbits = groupBy(placements, ({ index }) => sets.find(index));
    this.orbitOf = placements.map(({ index }) => orbits.get(sets.find(index))!);
    const orbitsAt = new Map<Span, Set<Orbit>>();
    for (const [parent, children] of groupBy(placements, placement => placement.parent)) {
      const layout = parent?.part.definition ?? subject.definition;
      if (layout.kind !== 'layout' || layout.circuit.span.uri !== uri) continue;
      const note = (span: Span, { index }: Placement): unknown =>
        getOrAdd(orbitsAt, span, () => new Set<Orbit>()).add(this.orbitOf[index]);
      for (const child of children) note(child.part.creation.prototype.head.span, child);
      for (const [path, parts] of layout.mentions) for (const part of parts) note(path.head.span, children[part]);
    }
    const groups = groupBy(orbitsAt, ([, own]) => [...own].map(([first]) => first.index).join());
    this.places = [...groups.values()].map(entries => ({
      spans: entries.map(([span]) => span),
      orbits: [...entries[0][1]],
    }));
  }

  advice(counting: Counting): Pick<Advice, 'hovers' | 'inlays' | 'highlights'> {
    return { hovers: this.hovers(counting), inlays: this.inlays(), highlights: this.highlights() };
  }

  hovers(counting: Counting): Hover[] {
    const { subject, symmetry } = this;
    const about = [
      groupParagraph(subject, symmetry),
      stepsParagraph(this.steps),
      statesParagraph(counting, symmetry),
      `**Searched:** ${markdownText(searchInWords(symmetry))}`,
    ].filter(text => text !== '');
    const hover = (spans: readonly Span[], orbits: readonly Orbit[]): Hover => ({
      spans,
      markdown: [...orbitParagraphs(orbits, symmetry), ...about].join('\n\n'),
    });
    const ofParts = this.places.filter(
      ({ orbits }) => orbits.some(([{ parent }]) => !parent) || orbits.some(orbit => orbit.length > 1),
    );
    return [
      hover([subject.declaration.name.span], this.chiefOrbits()),
      ...ofParts.map(({ spans, orbits }) => hover(spans, orbits)),
    ];
  }

  private inlays(): Inlay[] {
    const { declaration } = this.subject;
    const label = (orbits: readonly Orbit[]): string[] => {
      const sizes = unique(orbits.map(orbit => orbit.length)).sort((a, b) => b - a);
      return sizes[0] > 1 ? [`${sizes.length > 1 ? 'orbits' : 'orbit'} of ${listed(sizes.map(formatCount), 3)}`] : [];
    };
    if (declaration.kind === 'alias')
      return label(this.chiefOrbits()).map(text => ({ span: declaration.span, label: text }));
    const own = this.symmetry.netlist.placements.filter(placement => !placement.parent && this.hasStates(placement));
    return [...groupBy(own, ({ part }) => part.statement)].flatMap(([{ span }, placements]) =>
      label(placements.map(({ index }) => this.orbitOf[index])).map(text => ({ span, label: text })),
    );
  }

  private highlights(): OrbitHighlight[] {
    const spansOf = new Map<Orbit, Span[][]>();
    for (const { spans, orbits } of this.places)
      for (const orbit of orbits) getOrAdd(spansOf, orbit, () => []).push(spans);
    return this.places
      .filter(({ orbits }) => orbits.some(orbit => orbit.length > 1))
      .map(({ spans, orbits }) => ({ spans, mates: unique(orbits.flatMap(orbit => spansOf.get(orbit)!)).flat() }));
  }

  private chiefOrbits(): Orbit[] {
    return unique(this.orbitOf).filter(orbit => orbit.length > 1 && this.hasStates(orbit[0]));
  }

  private hasStates(placement: Placement): boolean {
    return statefulCount(placement, this.symmetry.isStateful) > 0;
  }
}

function orbitParagraphs(orbits: readonly Orbit[], { complete }: Groups): string[] {
  const members = (parts: Orbit): string => listed(namesInBrief(parts.map(placementName)).map(markdownCode));
  const proper = orbits.filter(orbit => orbit.length > 1).sort((a, b) => b.length - a.length);
  const alone = orbits.filter(orbit => orbit.length === 1).flat();
  return [
    ...proper
      .slice(0, MOST_ORBITS_SHOWN)
      .map(orbit => `**Orbit of ${complete ? '' : 'at least '}${formatCount(orbit.length)}:** ${members(orbit)}`),
    ...(proper.length > MOST_ORBITS_SHOWN ? [`And ${counted(proper.length - MOST_ORBITS_SHOWN, 'more orbit')}.`] : []),
    ...(alone.length > 0 && complete ? [`**Orbit of 1${alone.length > 1 ? ' each' : ''}:** ${members(alone)}`] : []),
  ];
}

function groupParagraph({ label }: Subject, symmetry: Groups): string {
  const { order, orderWithInterface, groupWithInterface, complete } = symmetry;
  const heading = `**Symmetry of ${markdownText(label)}:**`;
  const cutShort = complete ? '' : ' The search was cut short, so there may be more.';
  const blocked =
    orderWithInterface > order
      ? ` With exported nodes permuted, the order is ${orderInWords(symmetry, groupWithInterface)}.`
      : '';
  if (order === 1n) return `${heading} none found.${blocked}${cutShort}`;
  const written = orderInWords(symmetry);
  const size = written.includes('!') ? ` ≈ ${formatCount(order)}` : '';
  return `${heading} ${markdownText(groupInWords(symmetry))}. Group order ${written}${size}.${blocked}${cutShort}`;
}

function stepsParagraph(steps: Groups | undefined): string {
  if (!steps) return '';
  const words = markdownText(groupInWords(steps));
  return `**Symmetry of the steps alone:** ${words}. Group order ${orderInWords(steps)}. The initial state tells the copies apart.`;
}

function statesParagraph(counting: Counting, { order }: Groups): string {
  if (counting === 'off') return '';
  if (counting === 'pending') return '**States:** being counted…';
  if (counting.kind === 'out-of-budget') return `**States:** not counted, because ${counting.reason}.`;
  const { reachable, orbits, deadlocks } = counting.value;
  const sizes =
    order > 1n && orbits !== undefined
      ? `${formatCount(reachable)} before reduction, ${formatCount(orbits)} after`
      : `${formatCount(reachable)} reachable`;
  return `**States:** ${sizes}. ${deadlocks === 0n ? 'No deadlock' : counted(deadlocks, 'deadlock')}.`;
}
