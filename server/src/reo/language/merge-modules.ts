// The edits that put one module in the place of another. They are proposals, to be checked on the edited text.
import { AstUtils } from 'langium';
import { removeSpans } from '../../core/edits.js';
import { editText, encloses, spanKey, textAt, type Edit, type Span } from '../../core/text.js';
import { spanOf } from '../../syntax/trees.js';
import * as ast from './generated/ast.js';
import type { Reading } from './read.js';
import type { ReoSymbol } from './symbols.js';

export interface Merge {
  /** The declaration that goes. */
  readonly copy: Span;
  readonly original: string;
  readonly renames: readonly { readonly kind: string; readonly from: string; readonly to: string | undefined }[];
  /** Edits that need the script to have run, such as the number in `part.source[1]`. */
  readonly others: readonly Edit[];
  /** Each argument of a port list, and the one that is to take its place. */
  readonly moves: readonly { readonly place: Span; readonly argument: Span }[];
}

/** A name after a dot may be the copy's or another module's. The first proposal renames those, and a second does not. */
export function mergeProposals(reading: Reading, merge: Merge): Edit[][] {
  const { snapshot, names } = reading;
  const { copy } = merge;
  const isOwn = ({ declaration }: ReoSymbol): boolean => declaration !== undefined && encloses(copy, declaration);
  const newName = ({ kind, name }: ReoSymbol): string | undefined =>
    kind === 'prototype' ? merge.original : merge.renames.find(own => own.kind === kind && own.from === name)?.to;
  const uses = [...names.symbols].flatMap(([name, symbols]) => {
    const own = symbols.find(isOwn);
    const text = own && newName(own);
    return text === undefined || text === name.text || encloses(copy, spanOf(name))
      ? []
      : [{ edit: { span: spanOf(name), text }, isCertain: symbols.every(isOwn) && own?.kind !== 'literal' }];
  });
  const certain = uses.filter(use => use.isCertain);
  return (certain.length < uses.length ? [uses, certain] : [uses]).map(chosen => [
    ...removeSpans(snapshot.get(copy.uri)!, [copy]),
    ...withArgumentsMoved(reading, [...chosen.map(use => use.edit), ...merge.others], merge.moves),
  ]);
}

/** The circuits whose text names the module, or an alias of it. */
export function circuitsNaming({ names }: Reading, module: Span): Span[] {
  return [...names.symbols].flatMap(([name, [symbol]]) => {
    const named = names.members.prototypeOf(symbol);
    const circuit = named && encloses(module, spanOf(named.name)) && AstUtils.getContainerOfType(name, ast.isCircuit);
    return circuit ? [spanOf(circuit.name)] : [];
  });
}

/** Each `new` that surely makes the module, whether the script reaches it or not. */
export function creationsOf({ names }: Reading, module: Span): Span[] {
  return names.nodes.filter(ast.isCreation).flatMap(creation => {
    const made = names.members.prototypeOf(names.symbolOf(creation.prototype.name));
    return made && encloses(module, spanOf(made.name)) ? [spanOf(creation.prototype.name)] : [];
  });
}

/** An argument takes the edits inside it along. */
function withArgumentsMoved({ snapshot }: Reading, edits: readonly Edit[], moves: Merge['moves']): Edit[] {
  const moved = [...new Map(moves.map(move => [spanKey(move.place), move])).values()];
  const editedText = (argument: Span): string =>
    editText(
      textAt(snapshot, argument),
      edits
        .filter(({ span }) => encloses(argument, span))
        .map(({ span, text }) => ({
          span: { ...span, start: span.start - argument.start, end: span.end - argument.start },
          text,
        })),
    );
  return [
    ...edits.filter(({ span }) => !moved.some(({ place }) => encloses(place, span))),
    ...moved.map(({ place, argument }) => ({ span: place, text: editedText(argument) })),
  ];
}
