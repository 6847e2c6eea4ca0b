import { groupBy } from '../../core/collections.js';
import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import { listed } from '../../core/wording.js';
import { stemOf } from '../analysis/rewrites/name-tags.js';
import { describeLaw } from '../laws.js';
import type { BasicEvent, FaultTree } from '../model.js';

/** Laws that differ only beyond the digits shown would give a message that makes no sense. */
const lawInWords = ({ law }: BasicEvent): string => describeLaw(law);

export interface OddRate {
  readonly odd: BasicEvent;
  readonly peers: readonly BasicEvent[];
}

export function oddRates(
  tree: FaultTree,
  orbits: readonly (readonly number[])[],
  text: string | undefined,
): Diagnostic[] {
  return findOddRates(tree, orbits, lawInWords).map(found => oddRateHint(found, lawInWords, text));
}

/**
 * The one member of an orbit that differs from all the others, which agree. An orbit of trains has pumps and valves
 * alike, so the same is looked for among the members with one stem.
 */
export function findOddRates(
  { elements }: FaultTree,
  orbits: readonly (readonly number[])[],
  lawOf: (event: BasicEvent) => string,
): OddRate[] {
  return orbits.flatMap(orbit => {
    const events = orbit.map(element => elements[element] as BasicEvent);
    if (events.some(({ law }) => law.kind === 'missing' || law.kind === 'unsupported')) return [];
    const byLaw = groupBy(events, lawOf);
    const isOnlyOneAlone = [...byLaw.values()].filter(alike => alike.length === 1).length === 1;
    if (!isOnlyOneAlone) return [];
    const [odd] = [...byLaw.values()].find(alike => alike.length === 1)!;
    const others = events.filter(event => event !== odd);
    const namesakes = others.filter(event => stemOf(event) === stemOf(odd));
    const peers = byLaw.size === 2 && namesakes.length < 2 ? others : namesakes;
    // A lone valve beside several pumps is not a slip.
    const isStranger = namesakes.length === 0 && groupBy(others, stemOf).size === 1;
    if (peers.length < 2 || isStranger || groupBy(peers, lawOf).size > 1) return [];
    return { odd, peers };
  });
}

/** Without the text there is no fix. */
export function oddRateHint(
  { odd, peers }: OddRate,
  lawOf: (event: BasicEvent) => string,
  text: string | undefined,
): Diagnostic {
  const [peer] = peers;
  const copy = text?.slice(peer.lawSpan.start, peer.lawSpan.end);
  const message = `'${odd.name}' has ${lawOf(odd)}, but its mirror images ${listed(
    peers.map(({ name }) => `'${name}'`),
    4,
  )} have ${lawOf(peer)}.`;
  return diagnostic('tree/odd-rate', odd.lawSpan, message, {
    related: [{ span: peer.lawSpan, message: `The law of '${peer.name}'.` }],
    fixes: copy === undefined ? [] : [{ title: `Change to ${copy}`, edits: [{ span: odd.lawSpan, text: copy }] }],
  });
}
