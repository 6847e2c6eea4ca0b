// The fix that removes a copied module, offered only once the edited text is seen to mean the same.
import { spanKey, type Edit } from '../core/text.js';
import { listed } from '../core/wording.js';
import type { Merging } from './advice/twins.js';
import type { BuiltModel } from './analysis/built-model.js';
import { argumentFor } from './analysis/circuit/layout.js';
import type { Component } from './analysis/module/component.js';
import type { Twin } from './analysis/twins/find.js';
import { isFaithfulMerge } from './analysis/twins/merge-check.js';
import { renamesOf } from './analysis/twins/renames.js';
import { Translation } from './analysis/twins/translation.js';
import { circuitsNaming, creationsOf, mergeProposals, type Merge } from './language/merge-modules.js';
import type { Session } from './session.js';

export function merging(session: Session, twin: Twin, components: readonly Component[]): Merging {
  const { original, copy, correspondence } = twin;
  const [kept, removed] = [original, copy].map(({ prototype }) => prototype!.declaration);
  const translation = new Translation(original, copy, correspondence);
  const obstacle = obstacleTo(session, twin, components);
  if (obstacle) return { obstacle };
  const model = session.model!;
  const edits = mergeProposals(session.reading, {
    copy: removed.span,
    original: kept.name.text,
    renames: renamesOf(twin),
    others: renumberedEnds(model, copy, translation),
    moves: movedArguments(model, copy, translation),
  }).find(proposal => {
    const after = session.rebuild(proposal);
    return after && isFaithfulMerge(model, after, twin);
  });
  return edits
    ? { fix: { title: `Merge ${removed.name.text} into ${kept.name.text}`, edits } }
    : { obstacle: 'a use of it could not be rewritten so that every circuit and property stays the same' };
}

/** What the check of the edited text would not notice. */
function obstacleTo({ model, reading }: Session, twin: Twin, components: readonly Component[]): string | undefined {
  const { declaration } = twin.copy.prototype!;
  if (components.some(other => other !== twin.copy && other.prototype!.declaration === declaration))
    return 'it is used with several lists of arguments';
  const paired = new Set(renamesOf(twin).flatMap(({ kind, from, to }) => (kind === 'proposition' && to ? [from] : [])));
  const lost = (declaration.kind === 'module' ? declaration.propositions : [])
    .map(({ name }) => name.text)
    .filter(name => !paired.has(name));
  if (lost.length > 0) return `${listed(lost)} would be lost`;
  const { layouts } = model!;
  const built = new Set(layouts.map(({ circuit }) => spanKey(circuit.name.span)));
  const reached = new Set(
    layouts.flatMap(({ parts }) => parts.map(({ creation }) => spanKey(creation.prototype.head.span))),
  );
  const isAllRun =
    circuitsNaming(reading, declaration.span).every(span => built.has(spanKey(span))) &&
    creationsOf(reading, declaration.span).every(span => reached.has(spanKey(span)));
  return isAllRun ? undefined : 'it is used in a script that is never run, where no merge can be checked';
}

function movedArguments({ layouts }: BuiltModel, copy: Component, translation: Translation): Merge['moves'] {
  const parts = layouts.flatMap(layout => layout.parts).filter(({ definition }) => definition === copy);
  return [...new Map(parts.map(part => [part.creation, part])).values()].flatMap(part =>
    translation.ends.flatMap((target, end) => {
      const [place, argument] = [argumentFor(part, target), argumentFor(part, end)];
      return place && argument && target !== end ? [{ place: place.span, argument: argument.span }] : [];
    }),
  );
}

/** `part.source[1]` names a port by its place. */
function renumberedEnds({ layouts }: BuiltModel, copy: Component, translation: Translation): Edit[] {
  const edits = layouts.flatMap(({ mentions, parts }) =>
    [...mentions].flatMap(([{ selectors }, mentioned]): Edit[] => {
      const at = selectors.findIndex(({ kind }) => kind === 'member');
      const [side, number] = [selectors.at(at), selectors.at(at + 1)];
      if (side?.kind !== 'member' || !mentioned.every(part => parts[part].definition === copy)) return [];
      const first = copy.ends.findIndex(({ direction }) => direction === side.name);
      if (first < 0 || number?.kind !== 'index' || number.index.kind !== 'integer') return [];
      const place = translation.ends[first + number.index.value] - first;
      return place === number.index.value ? [] : [{ span: number.index.span, text: `${place}` }];
    }),
  );
  return [...new Map(edits.map(edit => [spanKey(edit.span), edit])).values()];
}
