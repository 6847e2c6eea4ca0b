import { groupBy, unique } from '../../core/collections.js';
import { diagnostic, type Diagnostic, type Fix } from '../../core/diagnostic.js';
import type { Json } from '../../core/formalism.js';
import type { Row } from '../../core/sections.js';
import { listed } from '../../core/wording.js';
import type { Component } from '../analysis/module/component.js';
import type { Twin } from '../analysis/twins/find.js';
import { renamesOf, type Rename } from '../analysis/twins/renames.js';
import { textOfValue } from '../analysis/values/value.js';

/** A checked fix, or why there is none. */
export type Merging =
  { readonly fix: Fix; readonly obstacle?: never } | { readonly fix?: never; readonly obstacle: string };

export const labelOf = ({ prototype }: Component): string => textOfValue(prototype!);

const pairText = ({ from, to }: Rename): string => (to === undefined ? `${from} has no equal` : `${from} is ${to}`);

export function twinDiagnostic(twin: Twin, merging: Merging | undefined): Diagnostic {
  const { original, copy } = twin;
  const changed = unique(
    renamesOf(twin)
      .filter(({ from, to }) => from !== to)
      .map(pairText),
  );
  const message =
    `${labelOf(copy)} has the same initial states and steps as ${labelOf(original)}` +
    (changed.length > 0 ? `, where ${listed(changed, 12)}.` : '.') +
    (merging?.obstacle ? ` No merge is offered, because ${merging.obstacle}.` : '');
  return diagnostic('module/twin', copy.prototype!.declaration.name.span, message, {
    related: [{ span: original.prototype!.declaration.name.span, message: 'The earlier definition.' }],
    ...(merging?.fix && { fixes: [merging.fix] }),
  });
}

export function twinRows(twin: Twin, { obstacle }: Merging): Row[] {
  return [
    ['equal', `${labelOf(twin.copy)} is ${labelOf(twin.original)}`],
    ...[...groupBy(renamesOf(twin), ({ kind, owner }) => `  ${kind}s${owner ? ` of ${owner}` : ''}`)].map(
      ([label, own]): Row => [label, own.map(pairText).join(', ')],
    ),
    ['  merge', obstacle ? `none, because ${obstacle}` : 'checked: every circuit and property stays the same'],
  ];
}

export function twinFields(twin: Twin, { fix }: Merging): Json {
  return {
    copy: labelOf(twin.copy),
    original: labelOf(twin.original),
    mapping: renamesOf(twin).map(({ kind, from, to, owner }) => ({
      kind,
      from,
      to: to ?? null,
      ...(owner && { owner }),
    })),
    canMerge: fix !== undefined,
  };
}
