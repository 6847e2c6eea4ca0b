// Parts that are like their peers, but have one end connected differently.
import { getOrAdd, groupBy, range } from '../../../core/collections.js';
import type { Edit } from '../../../core/text.js';
import { counted } from '../../../core/wording.js';
import { DIRECTIONS, type Expression } from '../../model.js';
import { portList } from '../../port-lists.js';
import { endName, endsOfNode, nodeName, type PartEnd } from '../circuit/layout.js';
import { textOfValue } from '../values/value.js';
import { isOutnumbered, type Repair, type Scene, type Suspicion } from './suspicion.js';

const SMALLEST_FAMILY = 3;
const HUBS_TRIED = 2;
const PARTNERS_TRIED = 2;
const MOST_ODD_ENDS = 4;

export function oddWiring(scene: Scene): Suspicion[] {
  const search = new WiringSearch(scene);
  return familiesOf(scene).flatMap(family =>
    scene.layout.parts[family[0]].nodes.flatMap((_, end) => search.among(family.map(part => ({ part, end })))),
  );
}

/** Parts that behave alike: those of one array, and then all of them. */
function familiesOf({ layout, colours }: Scene): number[][] {
  return [...groupBy(range(colours.length), part => colours[part]).values()]
    .flatMap(alike => [
      ...[...groupBy(alike, part => layout.parts[part].variable).values()].filter(array => array.length < alike.length),
      alike,
    ])
    .filter(family => family.length >= SMALLEST_FAMILY);
}

/** The roles of a node's ends, sorted. */
type Signature = readonly string[];

function without(whole: Signature, part: Signature): Signature | undefined {
  const rest = [...whole];
  return part.every(role => rest.includes(role) && rest.splice(rest.indexOf(role), 1)) ? rest : undefined;
}

class WiringSearch {
  private readonly signatures = new Map<number, Signature>();
  private nodesBySignature?: Map<string, number[]>;

  constructor(private readonly scene: Scene) {}

  /** Compares the same end of every member of a family. */
  among(ends: readonly PartEnd[]): Suspicion[] {
    const byNode = [...groupBy(ends, end => this.scene.nodeAt(end)).values()].sort((a, b) => b.length - a.length);
    const loners = byNode.filter(group => group.length === 1).flat();
    const hubs = byNode.slice(0, HUBS_TRIED).filter(peers => isOutnumbered(loners.length, peers.length, false));
    const kinds = [...groupBy(loners, end => this.signatureOf(this.scene.nodeAt(end)).join()).values()].sort(
      (a, b) => b.length - a.length,
    );
    const unusual = kinds.filter(kind => isOutnumbered(kind.length, kinds[0].length, false)).flat();
    return [
      ...loners.slice(0, MOST_ODD_ENDS).flatMap(end => hubs.flatMap(peers => this.offTheHub(end, peers))),
      ...unusual.slice(0, MOST_ODD_ENDS).flatMap(end => this.unlikePeers(end, kinds[0])),
    ];
  }

  /** The peers all have this end at one node. */
  private offTheHub(end: PartEnd, peers: readonly PartEnd[]): Suspicion[] {
    const { scene } = this;
    const [node, hub] = [scene.nodeAt(end), scene.nodeAt(peers[0])];
    const channel = this.channelsAt(node, end).find(({ far }) => scene.nodeAt(far) === hub);
    if (channel) return [this.extraChannel(end, channel, peers)];
    const { source, sink } = scene.layout.nodes[node].ends;
    const isOpen = !scene.isExported(node) && (source.length === 0 || sink.length === 0);
    return this.miswired(end, hub, peers, isOpen ? this.joining(node, hub) : []);
  }

  private miswired(end: PartEnd, hub: number, peers: readonly PartEnd[], joins: readonly Repair[]): Suspicion[] {
    const { scene } = this;
    const { parts, nodes, mentions } = scene.layout;
    const hubText = scene.expressionFor(hub);
    if (hubText === undefined) return [];
    const namesOnlyThis = (argument: Expression): boolean =>
      argument.kind === 'path' && mentions.get(argument)?.join() === `${end.part}`;
    const joinedTo = nodes[scene.nodeAt(end)].joins.flatMap(({ call = [] }) =>
      call.length === 2 && call.some(namesOnlyThis) ? call.filter(other => !namesOnlyThis(other)) : [],
    );
    const listed = scene.hasOwnSite(end.part) ? scene.argumentFor(end) : undefined;
    const [argument] = listed ? [listed] : joinedTo;
    const name = endName(parts, end);
    const rewirings = argument
      ? [
          {
            title: `Connect ${name} to ${hubText}, like its peers`,
            edits: [{ span: argument.span, text: hubText }],
            addedParts: 0,
          },
        ]
      : [];
    const peersJoinLater = scene.argumentFor(peers[0]) && nodes[hub].joins.length > 0;
    return [
      {
        span: argument?.span ?? parts[end.part].creation.prototype.span,
        parts: [end.part],
        difference: `${name} is not joined to ${nodeName(scene.layout, hub)}, as it is in ${counted(peers.length, 'peer')}`,
        repairs: peersJoinLater ? [...joins, ...rewirings] : [...rewirings, ...joins],
      },
    ];
  }

  /** The peers each have this end at a node of their own, and those nodes look alike. */
  private unlikePeers(end: PartEnd, peers: readonly PartEnd[]): Suspicion[] {
    const { scene } = this;
    const { parts, nodes } = scene.layout;
    const [node, usualNode] = [scene.nodeAt(end), scene.nodeAt(peers[0])];
    const [own, usual] = [this.signatureOf(node), this.signatureOf(usualNode)];
    const lacking = without(usual, own);
    if (!lacking) {
      const closesGap = ({ near, far }: Channel): boolean =>
        without([...own, ...this.signatureOf(scene.nodeAt(far))], [scene.roleOf(near), scene.roleOf(far), ...usual])
          ?.length === 0;
      return this.channelsAt(node, end)
        .filter(closesGap)
        .map(channel => this.extraChannel(end, channel, peers));
    }
    if (scene.isExported(node)) return [];
    const span = parts[end.part].creation.prototype.span;
    this.nodesBySignature ??= groupBy(range(nodes.length), other => this.signatureOf(other).join());
    const partners = (this.nodesBySignature.get(lacking.join()) ?? []).filter(
      other => other !== node && !scene.isExported(other),
    );
    const missingJoins = partners.slice(0, PARTNERS_TRIED).map(partner => ({
      span,
      parts: [end.part, endsOfNode(nodes[partner])[0].part],
      difference: `${endName(parts, end)} is not joined to ${endName(parts, endsOfNode(nodes[partner])[0])}, though ${counted(peers.length, 'peer')} have such a join`,
      repairs: this.joining(Math.min(node, partner), Math.max(node, partner)),
    }));
    const absent =
      lacking.length === 1 ? endsOfNode(nodes[usualNode]).find(other => scene.roleOf(other) === lacking[0]) : undefined;
    return [...missingJoins, ...(absent ? this.missingPart(end, absent, peers) : [])];
  }

  /** A peer's node has a part that this one lacks, and whose other ends go to shared nodes. */
  private missingPart(end: PartEnd, model: PartEnd, peers: readonly PartEnd[]): Suspicion[] {
    const { scene } = this;
    const { parts } = scene.layout;
    const { prototype, definition, nodes, creation } = parts[model.part];
    const names = nodes.map((node, at) => {
      const isShared =
        this.signatureOf(node).filter(role => role === scene.roleOf({ part: model.part, end: at })).length > 1;
      return at === model.end
        ? scene.expressionFor(scene.nodeAt(end))
        : isShared
          ? scene.expressionFor(node)
          : undefined;
    });
    if (names.includes(undefined)) return [];
    const [source, sink] = DIRECTIONS.map(
      side => names.filter((_, at) => definition.ends[at].direction === side) as string[],
    );
    const statement = `new ${textOfValue(prototype)}${portList({ source, sink })}`;
    return [
      {
        span: parts[end.part].creation.prototype.span,
        parts: [end.part],
        difference: `${endName(parts, end)} lacks the ${textOfValue(prototype)} that ${counted(peers.length, 'peer')} have`,
        related: [{ span: creation.prototype.span, message: "A peer's." }],
        repairs: [{ title: `Add ${statement}`, edits: [scene.append(`${statement};`)], addedParts: 1 }],
      },
    ];
  }

  private extraChannel(end: PartEnd, { near, far }: Channel, peers: readonly PartEnd[]): Suspicion {
    const { scene } = this;
    const { parts } = scene.layout;
    const { statement, creation, prototype } = parts[near.part];
    const [nearText, farText] = [near, far]
      .map(side => scene.argumentFor(side))
      .map(argument => argument && scene.textOf(argument.span));
    const listed = scene.hasOwnSite(end.part) ? scene.argumentFor(end) : undefined;
    const options: Edit[][] = [];
    if (nearText && farText && scene.hasOwnSite(near.part)) {
      if (listed) options.push([scene.replaceStatement(statement.span, ''), { span: listed.span, text: farText }]);
      options.push(
        [scene.replaceStatement(statement.span, `join(${nearText}, ${farText});`)],
        [scene.replaceStatement(statement.span, `${nearText} = ${farText};`)],
      );
    }
    const channel = textOfValue(prototype);
    return {
      span: creation.prototype.span,
      parts: [end.part, near.part],
      changesBehaviour: channel !== 'SYNC',
      difference: `${endName(parts, end)} goes through a ${channel}, where ${counted(peers.length, 'peer')} are joined directly`,
      repairs: options.map(edits => ({
        title: `Remove the ${channel}, and join ${endName(parts, end)} directly`,
        edits,
        addedParts: -1,
      })),
    };
  }

  private joining(a: number, b: number): Repair[] {
    const [first, second] = [a, b].map(node => this.scene.expressionFor(node));
    const join = `join(${first}, ${second})`;
    return first && second ? [{ title: `Add ${join}`, edits: [this.scene.append(`${join};`)], addedParts: 0 }] : [];
  }

  /** The other parts at a small node that have one source and one sink. */
  private channelsAt(node: number, except: PartEnd): Channel[] {
    const { nodes, parts } = this.scene.layout;
    const ends = endsOfNode(nodes[node]);
    const isChannel = ({ part }: PartEnd): boolean =>
      part !== except.part && parts[part].definition.ends.map(({ direction }) => direction).join() === 'source,sink';
    return ends.length > MOST_ODD_ENDS
      ? []
      : ends.filter(isChannel).map(near => ({ near, far: { part: near.part, end: 1 - near.end } }));
  }

  private signatureOf(node: number): Signature {
    return getOrAdd(this.signatures, node, () =>
      endsOfNode(this.scene.layout.nodes[node])
        .map(end => this.scene.roleOf(end))
        .sort(),
    );
  }
}

interface Channel {
  readonly near: PartEnd;
  readonly far: PartEnd;
}
