import { getOrAdd, groupBy } from '../../core/collections.js';
import { diagnostic, hasErrors, type Diagnostic } from '../../core/diagnostic.js';
import type { Drawing, DrawnConnector, DrawnNode, DrawnPart } from '../drawing.js';
import { DIRECTIONS, type Direction } from '../model.js';
import { portList } from '../port-lists.js';
import { Identifiers } from './reduction/writing.js';

/** By ECT's name: the builtin, and how many source and sink ends it has. */
const CHANNELS = new Map<string, readonly [string, number, number]>([
  ['Sync', ['SYNC', 1, 1]],
  ['LossySync', ['LOSSYSYNC', 1, 1]],
  ['FIFO', ['FIFO1', 1, 1]],
  ['SyncDrain', ['SYNCDRAIN', 2, 0]],
  ['AsyncDrain', ['ASYNCDRAIN', 2, 0]],
  ['SyncSpout', ['SYNCSPOUT', 0, 2]],
  ['AsyncSpout', ['ASYNCSPOUT', 0, 2]],
]);

/** RSL for a drawing. There is no text if anything in it cannot be translated. */
export function importDrawing(drawing: Drawing): { text?: string; diagnostics: Diagnostic[] } {
  const importer = new Importer(drawing);
  const text = importer.write();
  return { text: hasErrors(importer.diagnostics) ? undefined : text, diagnostics: importer.diagnostics };
}

class Importer {
  readonly diagnostics: Diagnostic[] = [];
  private readonly globals = new Identifiers([...[...CHANNELS.values()].map(([name]) => name), 'FIFO1_FULL']);
  /** The connectors that components are instances of. The others together are the main circuit. */
  private readonly templates = new Map<DrawnConnector, string>();

  constructor(private readonly drawing: Drawing) {
    for (const component of drawing.components) {
      const template = this.templateOf(component);
      if (template) getOrAdd(this.templates, template, () => this.globals.fresh(template.name!));
    }
  }

  write(): string {
    const { connectors, components } = this.drawing;
    const circuits = [...this.templates].map(([connector, name]) => this.circuit(name, [connector], []));
    const main = this.circuit(
      'main',
      connectors.filter(connector => !this.templates.has(connector)),
      components,
    );
    return `${['// Imported from ECT by Symlens.', '#include "builtin"', ...circuits, main].join('\n\n')}\n`;
  }

  private templateOf({ properties }: DrawnPart): DrawnConnector | undefined {
    return this.drawing.connectors.find(({ name }) => name !== undefined && `#${name}` === properties.get('type'));
  }

  /** The nodes that only the environment can write to, or read from. */
  private boundary({ nodes, parts }: Pick<DrawnConnector, 'nodes' | 'parts'>, direction: Direction): DrawnNode[] {
    const [own, opposite] = [direction, direction === 'source' ? 'sink' : 'source'].map(
      side => new Set(parts.flatMap(part => part[side as Direction].map(end => end.node))),
    );
    return nodes.filter(node => own.has(node) && !opposite.has(node));
  }

  private circuit(name: string, connectors: readonly DrawnConnector[], components: readonly DrawnPart[]): string {
    const identifiers = new Identifiers([...this.templates.values()]);
    const nodes = connectors.flatMap(connector => connector.nodes);
    const names = new Map(nodes.map((node, at) => [node, identifiers.fresh(node.name || `n${at + 1}`)]));
    const isTerminal = ({ kind }: DrawnPart): boolean => kind === 'Reader' || kind === 'Writer';
    const inner = components.filter(component => !isTerminal(component));
    const parts = [...connectors.flatMap(connector => connector.parts), ...inner];
    const nameOf = (node: DrawnNode | undefined, user: DrawnPart): string => {
      if (node && !names.has(node))
        this.refuse(user, `This ${user.kind} has an end in a connector that is also used as a component's type.`);
      return (node && names.get(node)) ?? 'NULL';
    };
    for (const node of nodes)
      if (node.kind !== 'route' && node.kind !== 'replicate')
        this.refuse(
          node,
          `The ${node.kind} node ${names.get(node)} has no translation: RSL has replicate and route nodes.`,
        );

    const exports = DIRECTIONS.flatMap(direction => {
      const terminals = components.filter(({ kind }) => kind === (direction === 'source' ? 'Writer' : 'Reader'));
      const attached = terminals.flatMap(terminal =>
        [...terminal.source, ...terminal.sink].flatMap(({ node }) => (node ? [{ node, terminal }] : [])),
      );
      const [atNode, boundary] = [groupBy(attached, ({ node }) => node), this.boundary({ nodes, parts }, direction)];
      const opposed = new Set(
        components
          .filter(component => isTerminal(component) && !terminals.includes(component))
          .flatMap(own => [...own.source, ...own.sink].map(end => end.node)),
      );
      const limited = terminals.find(({ properties }) => Number(properties.get('requests') ?? -1) >= 0);
      if (limited)
        this.diagnostics.push(
          diagnostic(
            'convert/note',
            limited.span,
            `${limited.kind}s become exported nodes, so their limits on requests are dropped.`,
          ),
        );
      return [
        ...attached,
        ...boundary.filter(node => !atNode.has(node)).map(node => ({ node, terminal: undefined })),
      ].map(({ node, terminal }, at) => {
        const [exported, own] = [`${direction}[${at}]`, terminal ? nameOf(node, terminal) : names.get(node)!];
        const canBeTheNode = boundary.includes(node) && !opposed.has(node) && (atNode.get(node)?.length ?? 1) === 1;
        return canBeTheNode
          ? `  ${exported} = ${own};`
          : `  new SYNC(${direction === 'source' ? `${exported}; ${own}` : `${own}; ${exported}`});`;
      });
    });
    const creations = (own: readonly DrawnPart[]): string[] =>
      own.flatMap(part => this.creation(part, identifiers, node => nameOf(node, part)) ?? []);
    const sections = [
      nodes.map(node => `  ${names.get(node)} = ${node.kind === 'route' ? 'ROUTE_NODE' : 'NODE'};`),
      ...connectors.map(connector => [
        ...(connectors.length > 1 && connector.name ? [`  // ${connector.name.replace(/\s+/g, ' ')}`] : []),
        ...creations(connector.parts),
      ]),
      creations(inner),
      exports,
    ];
    return `CIRCUIT ${name} {\n${sections
      .filter(lines => lines.length > 0)
      .map(lines => lines.join('\n'))
      .join('\n\n')}\n}`;
  }

  private creation(
    part: DrawnPart,
    identifiers: Identifiers,
    nameOf: (node: DrawnNode | undefined) => string,
  ): string | undefined {
    const template = this.templateOf(part);
    const label = `${part.kind}${part.name ? ` '${part.name}'` : ''} on ${[...part.source, ...part.sink].map(end => nameOf(end.node)).join(', ') || 'no node'}`;
    if (template) {
      const [source, sink] = DIRECTIONS.map(side => {
        const ports = this.boundary(template, side);
        const stray = part[side].find(end => !ports.some(port => port.name === end.name));
        if (stray)
          this.refuse(part, `The ${label} has an end '${stray.name}', but ${template.name} has no such ${side} node.`);
        return ports.map(port => nameOf(part[side].find(end => end.name === port.name)?.node));
      });
      return `  ${identifiers.fresh(part.name || 'part')} = new ${this.templates.get(template)}${portList({ source, sink })};`;
    }
    const [builtin, sources, sinks] = CHANNELS.get(part.kind) ?? [];
    if (part.source.length !== sources || part.sink.length !== sinks) {
      this.refuse(
        part,
        builtin
          ? `The ${label} has the wrong number of ends.`
          : `The ${label} has no translation. Only ${[...CHANNELS.keys()].join(', ')} and components whose type is a connector do.`,
      );
      return undefined;
    }
    const [source, sink] = DIRECTIONS.map(side => part[side].map(end => nameOf(end.node)));
    return `  ${part.kind === 'FIFO' ? `${identifiers.fresh(part.name || 'buffer')} = ` : ''}new ${part.isFull ? 'FIFO1_FULL<0>' : builtin}${portList({ source, sink })};`;
  }

  private refuse({ span }: DrawnPart | DrawnNode, message: string): void {
    this.diagnostics.push(diagnostic('convert/unsupported', span, message));
  }
}
