import { groupBy, unique } from '../../../core/collections.js';
import { diagnostic, type Diagnostic } from '../../../core/diagnostic.js';
import { closestName, listed } from '../../../core/wording.js';
import { argumentFor, endName, endsOfNode, type Layout, type PartEnd } from './layout.js';

/** Ends at a node that is not exported and lacks a writer or a reader. The environment may use those unseen. */
export function openEnds(layout: Layout): Diagnostic[] {
  const { parts, nodes } = layout;
  const exported = new Set(layout.ends.map(end => end.node));
  const open = nodes
    .filter(({ ends }, node) => !exported.has(node) && (ends.source.length === 0 || ends.sink.length === 0))
    .flatMap(endsOfNode)
    .filter(({ part, end }) => !parts[part].leftOpen.includes(end));
  return [...groupBy(open, ({ part }) => parts[part].creation)].map(([creation, ends]) => {
    const names = listed(
      ends.map(end => endName(parts, end)),
      4,
    );
    const [isOpen, them] = ends.length === 1 ? ['is open', 'it'] : ['are open', 'them'];
    const message = `${names} ${isOpen}: the environment may use ${them} at any time, unseen. Join or export ${them}, or write NULL in the port list if that is meant.`;
    return diagnostic('circuit/open-end', creation.prototype.span, message, { fixes: respellings(layout, ends[0]) });
  });
}

/** A misspelt name in a port list makes a new node, so it shows as an open end. */
function respellings({ parts, nodes, circuit }: Layout, { part, end }: PartEnd): Diagnostic['fixes'] {
  const argument = argumentFor(parts[part], end);
  if (argument?.kind !== 'path' || !circuit.nodeVariables.includes(argument.head.text)) return [];
  const names = unique(nodes.flatMap(({ name }) => name?.replace(/\[.*/, '') ?? []));
  const suggestion = argument.head.text.length > 2 ? closestName(argument.head.text, names) : undefined;
  return suggestion === undefined
    ? []
    : [
        {
          title: `Change '${argument.head.text}' to '${suggestion}'`,
          edits: [{ span: argument.head.span, text: suggestion }],
        },
      ];
}
