import type { Budget } from '../../../core/budget.js';
import { spanKey, type Edit, type Snapshot } from '../../../core/text.js';
import type { Layout } from '../circuit/layout.js';
import { structuralOrder, type Groups } from '../symmetry/detect.js';
import { oddParts } from './odd-parts.js';
import { oddWiring } from './odd-wiring.js';
import { Scene, type Repair, type Suspicion } from './suspicion.js';

export interface NearMiss {
  readonly suspicion: Suspicion;
  readonly repair: Repair;
  readonly before: Groups;
  readonly after: Groups;
}

/** What the layout becomes in the edited text, and its symmetry. None if that text has a new error. */
type Rebuild = (edits: readonly Edit[]) => [Layout, Groups] | undefined;

const MOST_REPAIRS_TRIED = 16;

/** Each repair is made on a copy of the text, which is then read, built and searched like any other. */
export function findNearMisses(
  layout: Layout,
  before: Groups,
  snapshot: Snapshot,
  rebuild: Rebuild,
  budget: Budget,
): NearMiss[] {
  // Without the whole group, growth might only be the luck of a second search.
  if (!before.complete && !before.isUncertified) return [];
  const scene = new Scene(layout, snapshot, budget);
  const found = new Map<string, NearMiss>();
  const tried = new Set<string>();
  for (const suspicion of [...oddParts(scene), ...oddWiring(scene)]) {
    for (const repair of suspicion.repairs) {
      const key = JSON.stringify(repair.edits);
      const isBlamed = [...found.values()].some(other =>
        other.suspicion.parts.some(part => suspicion.parts.includes(part)),
      );
      if (found.has(spanKey(suspicion.span)) || isBlamed) break;
      if (tried.has(key) || tried.size >= MOST_REPAIRS_TRIED) continue;
      tried.add(key);
      const after = symmetryAfter(repair, layout, rebuild);
      const hasGrown =
        after &&
        (after.order > before.order ||
          (suspicion.changesBehaviour &&
            after.order === before.order &&
            structuralOrder(after) > structuralOrder(before)) ||
          (after.order === before.order && after.orderWithInterface > before.orderWithInterface));
      if (hasGrown) found.set(spanKey(suspicion.span), { suspicion, repair, before, after });
    }
  }
  return [...found.values()];
}

function symmetryAfter({ edits, addedParts }: Repair, layout: Layout, rebuild: Rebuild): Groups | undefined {
  const [repaired, symmetry] = rebuild(edits) ?? [];
  return repaired?.parts.length === layout.parts.length + addedParts && repaired.ends.length === layout.ends.length
    ? symmetry
    : undefined;
}
