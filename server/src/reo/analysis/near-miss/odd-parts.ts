// Parts and nodes that sit where their peers sit, but are of another kind.
import { groupBy, Numbering, range, unique } from '../../../core/collections.js';
import { lineNumber } from '../../../core/text.js';
import { counted, listed } from '../../../core/wording.js';
import { GraphBuilder } from '../../../groups/graph.js';
import { refine } from '../../../groups/refinement.js';
import { nodeName, type Layout } from '../circuit/layout.js';
import { textOfValue } from '../values/value.js';
import { isOutnumbered, type Repair, type Scene, type Suspicion } from './suspicion.js';

const PEER_GROUPS_TRIED = 2;

export function oddParts(scene: Scene): Suspicion[] {
  const { parts, nodes } = scene.layout;
  const places = placesOf(scene.layout);
  const partCells = groupBy(range(parts.length), part => places[part]);
  const nodeCells = groupBy(
    range(nodes.length).filter(node => nodes[node].ends.source.length > 1),
    node => places[parts.length + node],
  );
  return [
    ...[...partCells.values()]
      .flatMap(cell =>
        outnumbered(
          cell,
          part => scene.colours[part],
          part => parts[part].creation,
        ),
      )
      .map(({ odd, peers }) => otherPrototype(scene, odd, peers)),
    ...[...nodeCells.values()]
      .flatMap(cell =>
        outnumbered(
          cell,
          node => nodes[node].kind,
          node => nodes[node].origins[0].span.start,
        ),
      )
      .map(({ odd, peers }) => otherNodeKind(scene, odd, peers)),
  ];
}

/** Colours that tell parts and nodes apart by their place in the wiring alone. */
function placesOf({ parts, nodes, ends }: Layout): Int32Array {
  const builder = new GraphBuilder(parts.length + nodes.length);
  const palette = new Numbering<string>();
  parts.forEach(({ definition, nodes: own }, part) => {
    for (const [node, ports] of groupBy(range(own.length), end => own[end])) {
      builder.addEdge(part, parts.length + node, palette.of(ports.map(end => definition.ends[end].direction).join()));
    }
  });
  const colours = new Int32Array(parts.length + nodes.length).fill(1, parts.length);
  for (const { node } of ends) colours[parts.length + node] = 2;
  return refine({ graph: builder.build(), colours }).colours;
}

function outnumbered(
  cell: readonly number[],
  kindOf: (item: number) => unknown,
  siteOf: (item: number) => unknown,
): { odd: number[]; peers: number[] }[] {
  const kinds = [...groupBy(cell, kindOf).values()].sort((a, b) => b.length - a.length);
  return kinds.flatMap(minority => {
    const sites = [...groupBy(minority, siteOf).values()];
    const majorities = kinds
      .slice(0, PEER_GROUPS_TRIED)
      .filter(peers => isOutnumbered(minority.length, peers.length, sites.length < minority.length));
    return sites.flatMap(odd => majorities.map(peers => ({ odd, peers })));
  });
}

function otherPrototype(scene: Scene, odd: readonly number[], peers: readonly number[]): Suspicion {
  const { parts } = scene.layout;
  const [part, peer] = [parts[odd[0]], parts[peers[0]]];
  const { span } = part.creation.prototype;
  const [own, usual] = [textOfValue(part.prototype), textOfValue(peer.prototype)];
  const spellings = unique([scene.textOf(peer.creation.prototype.span), usual]).filter(
    text => text !== scene.textOf(span),
  );
  const line = firstDifferentLine(scene, part, peer);
  const subject =
    part.variable === undefined
      ? 'This'
      : listed(
          odd.map(index => parts[index].name),
          3,
        );
  return {
    span,
    parts: odd,
    changesBehaviour: part.definition.kind === 'component',
    difference: `${subject} ${odd.length > 1 && part.variable ? 'are' : 'is'} ${own}, where ${counted(peers.length, 'peer')} are ${usual}${line ? ` (the two differ on line ${line.number})` : ''}`,
    related: [
      { span: peer.creation.prototype.span, message: `A peer, which is ${usual}.` },
      ...(line ? [{ span: line.span, message: `${usual} has no such line.` }] : []),
    ],
    repairs: spellings.map(text => ({
      title: `Change ${own} to ${usual}, like its peers`,
      edits: [{ span, text }],
      addedParts: 0,
    })),
  };
}

/** Where a pasted declaration has drifted from the one that it was copied from. */
function firstDifferentLine(
  scene: Scene,
  part: Layout['parts'][number],
  peer: Layout['parts'][number],
): { span: Suspicion['span']; number: number } | undefined {
  const [own, usual] = [part.prototype.declaration, peer.prototype.declaration];
  if (own === usual || own.isLibrary || usual.isLibrary) return undefined;
  const linesOf = (text: string): RegExpExecArray[] => [...text.matchAll(/\S[^\r\n]*/g)].slice(1);
  const bare = (line: string): string => line.replace(/\/\/.*|\s/g, '');
  const usualLines = new Set(['', ...linesOf(scene.textOf(usual.span)).map(([line]) => bare(line))]);
  const ownLines = linesOf(scene.textOf(own.span));
  const different = ownLines.filter(([line]) => !usualLines.has(bare(line)));
  if (different.length === 0 || 2 * different.length > ownLines.length) return undefined;
  const start = own.span.start + different[0].index;
  return {
    span: { ...own.span, start, end: start + different[0][0].length },
    number: lineNumber(scene.snapshot.get(own.span.uri)!, start),
  };
}

function otherNodeKind(scene: Scene, odd: readonly number[], peers: readonly number[]): Suspicion {
  const { nodes } = scene.layout;
  const { kind, origins, name } = nodes[odd[0]];
  const usual = nodes[peers[0]].kind;
  const word = usual === 'route' ? 'ROUTE_NODE' : 'NODE';
  const shownName = nodeName(scene.layout, odd[0]);
  const title = `Make ${shownName} a ${usual} node, like its peers`;
  const explicit = [
    ...new Map(origins.filter(origin => origin.isExplicit).map(({ span }) => [span.start, span])).values(),
  ];
  const repairs: Repair[] = [];
  if (explicit.length > 0) repairs.push({ title, edits: explicit.map(span => ({ span, text: word })), addedParts: 0 });
  else if (name)
    repairs.push({
      title,
      edits: [scene.insertBefore(origins[0].outermost.span, `${name} = ${word};`)],
      addedParts: 0,
    });
  return {
    span: explicit[0] ?? origins[0].span,
    parts: [],
    difference: `${shownName} is a ${kind} node, where ${counted(peers.length, 'peer')} are ${usual} nodes`,
    related: [{ span: nodes[peers[0]].origins[0].span, message: `A peer, which is a ${usual} node.` }],
    repairs,
  };
}
