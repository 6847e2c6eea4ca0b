// Reads the .reo files of the Extensible Coordination Tools, which are Eclipse XMI.
import { parseXml, XmlElement, XmlError } from '@rgrove/parse-xml';
import { isStackOverflow } from '../../core/budget.js';
import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import { MAX_FILE_CHARACTERS } from '../../core/files.js';
import { offsetOfCodePoint, type Span } from '../../core/text.js';
import { FILE_TOO_LONG } from '../../syntax/messages.js';
import type { Drawing, DrawnConnector, DrawnNode, DrawnPart } from '../drawing.js';

const MAX_DEPTH = 500;
const TOO_DEEP = `Elements nest more than ${MAX_DEPTH} deep.`;

export function readEct(uri: string, text: string): Drawing | Diagnostic {
  const invalid = (start: number, message: string): Diagnostic =>
    diagnostic('convert/invalid', { uri, start, end: Math.min(start + 1, text.length) }, message);
  const exceeded = (message: string): Diagnostic => diagnostic('limit/exceeded', { uri, start: 0, end: 1 }, message);
  if (text.length > MAX_FILE_CHARACTERS) return exceeded(FILE_TOO_LONG);
  let root: XmlElement;
  try {
    root = parseXml(text, { includeOffsets: true }).root!;
  } catch (error) {
    if (isStackOverflow(error)) return exceeded(TOO_DEEP);
    if (!(error instanceof XmlError)) throw error;
    return invalid(
      offsetOfCodePoint(text, error.pos),
      `This is not well-formed XML: ${error.message.split(' (line')[0]}.`,
    );
  }
  if (nestsTooDeep(root)) return exceeded(TOO_DEEP);
  const modules = [root, ...childrenOf(root)].filter(({ name }) => /:(Module|Network)$/.test(name));
  if (modules.length !== 1)
    return invalid(root.start, `An ECT file has one Module element, and this has ${modules.length}.`);

  const spanOf = ({ start, name }: XmlElement): Span => ({ uri, start, end: start + name.length + 1 });
  const nodes = new Map<string, DrawnNode>();
  const unresolved: XmlElement[] = [];
  const connectorElements: [XmlElement, string][] = [];
  const collect = (parent: XmlElement, path: string): void => {
    for (const tag of ['connectors', 'subConnectors']) {
      childrenOf(parent, tag).forEach((element, at) => {
        connectorElements.push([element, `${path}/@${tag}.${at}`]);
        collect(element, `${path}/@${tag}.${at}`);
      });
    }
  };
  collect(modules[0], '');
  const nodesOf = connectorElements.map(([connector, path]) =>
    childrenOf(connector, 'nodes').map((element, at) => {
      const node = {
        name: element.attributes.name,
        kind: (element.attributes.type ?? 'replicate').toLowerCase(),
        span: spanOf(element),
      };
      // Without ids, a reference is a path such as //@connectors.0/@nodes.2.
      nodes.set(element.attributes['xmi:id'] ?? `${path}/@nodes.${at}`, node);
      return node;
    }),
  );
  const partOf = (element: XmlElement): DrawnPart => {
    const [source, sink] = ['sourceEnds', 'sinkEnds'].map(tag =>
      childrenOf(element, tag).map(end => {
        const { node: reference, name } = end.attributes;
        const node = reference === undefined ? undefined : nodes.get(reference.replace(/^\/\d*(?=\/@)/, ''));
        if (reference !== undefined && !node) unresolved.push(end);
        return { name, node };
      }),
    );
    const properties = new Map(
      childrenOf(element, 'properties').map(({ attributes }) => [attributes.key, attributes.value]),
    );
    const kind = (element.attributes['xmi:type'] ?? element.attributes['xsi:type'] ?? 'Component').replace(/.*:/, '');
    return {
      kind,
      name: element.attributes.name,
      isFull: element.attributes.full === 'true',
      properties,
      source,
      sink,
      span: spanOf(element),
    };
  };
  const connectors = connectorElements.map(([element], at): DrawnConnector => ({
    name: element.attributes.name,
    nodes: nodesOf[at],
    parts: [...childrenOf(element, 'primitives'), ...childrenOf(element, 'foreignPrimitives')].map(partOf),
  }));
  const components = childrenOf(modules[0], 'components').map(partOf);
  return unresolved.length > 0
    ? invalid(
        unresolved[0].start,
        `This end is on the node '${unresolved[0].attributes.node}', which the file does not have.`,
      )
    : { connectors, components };
}

function nestsTooDeep(root: XmlElement): boolean {
  let level = [root];
  for (let depth = 0; depth <= MAX_DEPTH; depth++) level = level.flatMap(element => childrenOf(element));
  return level.length > 0;
}

function childrenOf({ children }: XmlElement, name?: string): XmlElement[] {
  return children.filter(
    (child): child is XmlElement => child instanceof XmlElement && (name === undefined || child.name === name),
  );
}
