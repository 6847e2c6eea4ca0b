// What is known of a dynamic tree, as lenses, inlay hints and hovers.
import type { Advice, Hover } from '../../core/advice.js';
import { formatCount, formatNumber } from '../../core/wording.js';
import { isSettled, type Estimate, type ModelSize } from '../analysis/dynamic/estimate.js';
import type { StructuralSymmetry } from '../analysis/symmetry/structure.js';
import type { FaultTree } from '../model.js';
import { estimateInWords, sizeInWords } from './dynamic-reports.js';
import { gatesWithLenses, joined, orbitLine, placesOf } from './findings.js';

export interface DynamicFindings {
  readonly tree: FaultTree;
  readonly text: string;
  readonly top: number;
  readonly time: number;
  /** By element. */
  readonly estimates: Map<number, Estimate>;
  symmetry?: StructuralSymmetry;
  size?: ModelSize;
  mttf?: Estimate;
}

/** `gapOf` says why a gate has no figure. */
export function dynamicPresentationOf(
  findings: DynamicFindings,
  gapOf: (gate: number) => string,
): Pick<Advice, 'lenses' | 'inlays' | 'hovers' | 'highlights'> {
  const { tree, text, top, symmetry } = findings;
  const { elements } = tree;
  const places = placesOf(tree, [...elements.keys()], text);
  const orbits = symmetry?.orbits ?? [];
  const lines = new Map(gatesWithLenses(tree, top).map(gate => [gate, gateLine(findings, gate, gapOf(gate))] as const));
  const lenses = [...lines].map(([gate, title]) => ({
    span: elements[gate].nameSpan,
    title,
    reportsOn: elements[gate].name,
  }));
  const orbitLines = new Map(
    orbits.flatMap(orbit => {
      const line = orbitLine(tree, orbit, symmetry!.complete);
      return orbit.map(member => [member, line] as const);
    }),
  );
  const hovers = [...places].flatMap(([element, spans]): Hover[] => {
    const markdown = [orbitLines.get(element), lines.get(element)].filter(Boolean).join('\n\n');
    return markdown ? [{ spans, markdown }] : [];
  });
  const inlays = orbits
    .filter(([first]) => elements[first].kind === 'event')
    .flatMap(orbit =>
      orbit.map(event => ({ span: elements[event].span, label: `orbit of ${formatCount(orbit.length)}` })),
    );
  const highlights = orbits
    .map(orbit => orbit.flatMap(member => places.get(member)!))
    .map(spans => ({ spans, mates: spans }));
  return { lenses, inlays, hovers, highlights };
}

function gateLine({ top, time, estimates, symmetry, size, mttf }: DynamicFindings, gate: number, gap: string): string {
  const estimate = estimates.get(gate);
  const figure = estimate
    ? `P(${formatNumber(time, 15)}) ${isSettled(estimate) ? '=' : 'is'} ${estimateInWords(estimate)}`
    : gap;
  if (gate !== top) return figure;
  return joined([
    figure,
    mttf && mttf.least.low < Infinity && `MTTF ${estimateInWords(mttf)}`,
    size && sizeInWords(size),
    symmetry &&
      symmetry.order > 1n &&
      `group order ${symmetry.complete ? '' : 'at least '}${formatCount(symmetry.order)}`,
  ]);
}
