// The instances and nodes that the hints on near misses are about.
import { groupBy, range } from '../../core/collections.js';
import { spanKey, type Span } from '../../core/text.js';
import { nearMissDiagnostic, witnessDiagnostics } from '../advice/symmetry-diagnostics.js';
import type { Subject } from '../analysis/built-model.js';
import type { Groups } from '../analysis/symmetry/detect.js';
import type { Session } from '../session.js';

export interface Oddity {
  readonly message: string;
  readonly span: Span;
}

/** By vertex. A sub-circuit that is blamed as a whole passes the blame to all its instances. */
export function odditiesOf(session: Session, subject: Subject, symmetry: Groups): Map<number, Oddity> {
  const { instances, nodes, placements } = symmetry.netlist;
  const oddities = new Map<number, Oddity>();
  const hinted = new Set(session.circuits.flatMap(own => (own.declaration.kind === 'circuit' ? [own.definition] : [])));
  const nodesIn = groupBy(nodes.keys(), node => nodes[node].home);
  for (const [parent, children] of groupBy(placements, placement => placement.parent)) {
    const layout = parent?.part.definition ?? subject.definition;
    if (layout.kind !== 'layout' || !hinted.has(layout)) continue;
    for (const nearMiss of session.nearMissesOf({ ...subject, definition: layout })) {
      const { parts, span } = nearMiss.suspicion;
      const oddity = { message: nearMissDiagnostic(nearMiss).message, span };
      // Of the parts that a hint mentions, those on its line are the odd ones.
      const blamed = parts.map(part => children[part]);
      const marked = blamed.filter(({ part }) => spanKey(part.creation.prototype.span) === spanKey(span));
      for (const { firstInstance, instanceCount } of marked.length > 0 ? marked : blamed)
        for (const offset of range(instanceCount)) oddities.set(firstInstance + offset, oddity);
      for (const node of parts.length === 0 ? (nodesIn.get(parent) ?? []) : [])
        if (nodes[node].own!.origins.some(origin => spanKey(origin.span) === spanKey(span)))
          oddities.set(instances.length + node, oddity);
    }
  }
  if (oddities.size === 0)
    witnessDiagnostics(symmetry, session.model!.globals.dataType()).forEach((hint, at) =>
      oddities.set(symmetry.witnesses[at].instance, hint),
    );
  return oddities;
}
