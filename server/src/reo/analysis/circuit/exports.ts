import type { Edit, Span } from '../../../core/text.js';
import { DIRECTIONS, type Direction, type Path } from '../../model.js';
import { fail, ModelError, type Problem } from '../model-error.js';
import { endName, type Export, type LayoutNode, type Part } from './layout.js';

export interface ExportSlot {
  readonly node: number;
  readonly span: Span;
}

/** A circuit exports a node through which data would both enter and leave. */
export class MixedExport extends ModelError {
  constructor(
    problems: readonly Problem[],
    /** The joins that put ends into those nodes. One of them may run the wrong way. */
    readonly suspects: readonly Path[],
  ) {
    super(problems);
  }
}

export function checkedExports(
  slots: Readonly<Record<Direction, ReadonlyMap<number, ExportSlot>>>,
  parts: readonly Part[],
  nodes: readonly LayoutNode[],
): Export[] {
  const exports = DIRECTIONS.flatMap(direction =>
    [...slots[direction]]
      .sort(([a], [b]) => a - b)
      .map(([index, slot], place) => {
        if (index !== place)
          fail(
            'circuit/export',
            slot.span,
            `${direction}[${index}] is exported, but ${direction}[${place}] is not. Number them from 0, without gaps.`,
          );
        return { ...slot, direction, name: `${direction}[${index}]` };
      }),
  );
  const opposite = ({ direction }: Export): Direction => (direction === 'source' ? 'sink' : 'source');
  const mixed = exports.filter(exported => nodes[exported.node].ends[opposite(exported)].length > 0);
  if (mixed.length > 0) {
    const problems = mixed.map((exported): Problem => {
      const { name, direction, node, span } = exported;
      const culprit = endName(parts, nodes[node].ends[opposite(exported)][0]);
      const what = nodes[node].ends[direction].length > 0 ? 'a mixed node' : `a ${opposite(exported)} node`;
      const why =
        direction === 'source'
          ? `${culprit} writes to it, but only the environment may write to a source`
          : `${culprit} reads from it, but only the environment may read from a sink`;
      return { code: 'circuit/mixed-export', span, message: `${name} is ${what}: ${why}.` };
    });
    throw new MixedExport(problems, [...new Set(mixed.flatMap(({ node }) => nodes[node].joins))]);
  }
  const nameOfNode = new Map<number, string>();
  for (const { node, name, span } of exports) {
    if (nameOfNode.has(node))
      fail(
        'circuit/export',
        span,
        `${nameOfNode.get(node)} and ${name} are one node. Give each a node of its own, and connect them with SYNC channels.`,
      );
    nameOfNode.set(node, name);
  }
  return exports;
}

/** For `join(a.source, b.sink)`, the edits that make it `join(a.sink, b.source)`. */
export function reversal({ call }: Path, textAt: (span: Span) => string): Edit[] | undefined {
  const members = (call ?? []).map(argument => {
    const member =
      argument.kind === 'path' ? argument.selectors.find(selector => selector.kind === 'member') : undefined;
    return member && { ...member.span, end: argument.span.end };
  });
  const [first, second] = members;
  if (members.length !== 2 || !first || !second) return undefined;
  return [
    { span: first, text: textAt(second) },
    { span: second, text: textAt(first) },
  ];
}
