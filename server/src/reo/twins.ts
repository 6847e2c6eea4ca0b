// The modules of a model that are equal but for names, for the editor and the command line.
import { attempt, type Budget, type Outcome } from '../core/budget.js';
import { unique } from '../core/collections.js';
import type { Diagnostic } from '../core/diagnostic.js';
import { twinDiagnostic } from './advice/twins.js';
import type { BuiltModel } from './analysis/built-model.js';
import type { Component } from './analysis/module/component.js';
import { findTwins, MOST_PAIRS, type Twins } from './analysis/twins/find.js';
import { matchBriefly } from './analysis/twins/match.js';
import type { Correspondence } from './analysis/twins/translation.js';
import { keyOfValue } from './analysis/values/value.js';
import { merging } from './merging.js';
import type { Session } from './session.js';

const MOST_MERGES_CHECKED = 4;

/** The user's modules with each list of arguments that they are given, in reading order. */
export function ownComponents(model: BuiltModel): Component[] {
  const declarations = [...model.program.declarations.values()];
  const placeOf = ({ prototype }: Component): number => declarations.indexOf(prototype!.declaration);
  return unique([...model.subjects, ...model.layouts.flatMap(({ parts }) => parts)].map(own => own.definition))
    .filter(definition => definition.kind === 'component')
    .filter(({ prototype }) => !prototype!.declaration.isLibrary)
    .sort((a, b) => placeOf(a) - placeOf(b));
}

/** Modules with parameters are compared where they are given the same arguments. */
export function twinsAmong(
  components: readonly Component[],
  match: (original: Component, copy: Component) => Outcome<Correspondence | undefined>,
  mostPairs?: number,
): Twins {
  return findTwins(components, match, mostPairs, ({ prototype }) => prototype!.arguments.map(keyOfValue).join());
}

export function twinHints(session: Session, budget: Budget): Diagnostic[] {
  const { model, reading, source } = session;
  if (!model || model.errors.length > 0 || reading.diagnostics.some(({ severity }) => severity === 'error')) return [];
  const components = ownComponents(model);
  const { twins } = twinsAmong(components, (original, copy) => matchBriefly(original, copy, budget), MOST_PAIRS);
  const declarationOf = ({ prototype }: Component): unknown => prototype!.declaration;
  // A module that differs from the other for some of its arguments is no copy of it.
  const isWholly = ({ original, copy }: Twins['twins'][number]): boolean =>
    components.every(
      other =>
        declarationOf(other) !== declarationOf(copy) ||
        twins.some(own => own.copy === other && declarationOf(own.original) === declarationOf(original)),
    );
  return twins
    .filter((twin, at) => twins.findIndex(({ copy }) => declarationOf(copy) === declarationOf(twin.copy)) === at)
    .filter(twin => twin.copy.prototype!.declaration.span.uri === source.uri && isWholly(twin))
    .map((twin, at) => {
      const outcome = at < MOST_MERGES_CHECKED ? attempt(() => merging(session, twin, components)) : undefined;
      return twinDiagnostic(twin, outcome?.kind === 'result' ? outcome.value : undefined);
    });
}
