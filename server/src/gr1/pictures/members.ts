// The variables and constraints of a specification, with what is known of each.
import { getOrAdd } from '../../core/collections.js';
import type { Diagnostic } from '../../core/diagnostic.js';
import { touches, type Span } from '../../core/text.js';
import type { Core } from '../analysis/diagnosis/core.js';
import { TRUE } from '../formulas.js';
import type { Constraint, Specification } from '../model.js';

export type Family = 'assumption' | 'input' | 'output' | 'guarantee';

export interface Findings {
  readonly variableOrbits: readonly (readonly number[])[];
  readonly constraintOrbits: readonly (readonly number[])[];
  readonly nearMisses: readonly Diagnostic[];
  readonly core?: Core;
}

export interface Member {
  readonly family: Family;
  readonly name: string;
  readonly span: Span;
  /** Its place in the specification, if it is a variable. */
  readonly variable?: number;
  /** Declared variables. */
  readonly reads: readonly number[];
  /** Those of the variables come first. */
  readonly orbit?: number;
  readonly isInCore: boolean;
  readonly nearMiss?: string;
}

/** Without generated variables, and without constraints that are plainly true, as many instances of `i < j -> …` are. */
export function membersOf(specification: Specification, findings: Findings): Member[] {
  const { variableOrbits, constraintOrbits, nearMisses, core } = findings;
  const numbers = (orbits: Findings['variableOrbits'], first: number): Map<number, number> =>
    new Map(orbits.flatMap((orbit, at) => orbit.map(member => [member, first + at] as const)));
  const [ofVariables, ofConstraints] = [numbers(variableOrbits, 0), numbers(constraintOrbits, variableOrbits.length)];
  const nearMissAt = (own: Span): string | undefined =>
    nearMisses.find(({ span }) => touches(own, span.uri, span.start, span.end))?.message;
  const inCore = new Set(core?.guarantees);
  const readsOf = reader(specification);
  const variables = specification.variables.flatMap(({ name, owner, span, isGenerated }, variable): Member[] => {
    if (isGenerated) return [];
    const family = owner === 'env' ? 'input' : 'output';
    const orbit = ofVariables.get(variable);
    return [{ family, name, span, variable, reads: [], orbit, isInCore: false, nearMiss: nearMissAt(span) }];
  });
  const constraints = specification.constraints.flatMap((constraint, at): Member[] => {
    if (constraint.clauses.every(({ formula }) => formula === TRUE)) return [];
    const { name, side, span } = constraint;
    const family = side === 'env' ? 'assumption' : 'guarantee';
    const orbit = ofConstraints.get(at);
    return [
      { family, name, span, reads: readsOf(constraint), orbit, isInCore: inCore.has(at), nearMiss: nearMissAt(span) },
    ];
  });
  return [...variables, ...constraints];
}

/** It looks through the variables of past operators. Such a one is the last generated variable of its own definition. */
function reader({ variables, formulas, definitions }: Specification): (constraint: Constraint) => number[] {
  const sources = new Map<number, number[]>();
  for (const { formula } of definitions) {
    const read = formulas.variablesOf(formula);
    const updated = [...formulas.partsOf([formula])].flatMap(part => {
      const node = formulas.nodes[part];
      return node.operator === 'variable' && node.isNext && variables[node.variable].isGenerated ? node.variable : [];
    });
    if (updated.length > 0) getOrAdd(sources, Math.max(...updated), () => []).push(...read);
  }
  return ({ clauses }) => {
    const read = new Set(clauses.flatMap(({ formula }) => formulas.variablesOf(formula)));
    for (const variable of read) for (const source of sources.get(variable) ?? []) read.add(source);
    return [...read].filter(variable => !variables[variable].isGenerated);
  };
}
