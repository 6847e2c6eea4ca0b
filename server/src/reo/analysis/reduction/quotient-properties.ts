// A condition that the group keeps has one value on each orbit, so a quotient module can say it by listing orbits.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, range } from '../../../core/collections.js';
import type { OrbitSpace } from '../explicit/orbit-space.js';
import { isAmong } from '../folding/draft.js';
import { ClaimTrees } from '../ids/claim-trees.js';
import { ClaimTerms } from '../rules/claim-terms.js';
import { simplified } from '../rules/simplify.js';
import { and, constant, or, termKey, truth, type Term } from '../values/terms.js';
import type { Type } from '../values/types.js';
import { asTerm, atom, junction, mapAtoms, observablesIn, type Claim, type Formula } from '../verification/formula.js';
import { IS_UNDER_FAIRNESS, StepWriter, type Carried } from './carried-properties.js';
import { FormulaText } from './formula-text.js';
import { joinedParts } from './joined-operators.js';
import { integerAt, Quantities } from './quantities.js';

/** `path` reads the number of the orbit in the reduced model. */
export function formulaOnOrbits(
  claim: Claim,
  space: OrbitSpace,
  path: string,
  dataType: Type,
  budget: Budget,
): Carried {
  if (claim.fairness.length > 0) return { reason: IS_UNDER_FAIRNESS };
  const { circuit, group } = space.acting;
  const quantities = new Quantities();
  const steps = new StepWriter(circuit.netlist, dataType, quantities);
  const ofSteps = new Map<number, Term>();
  for (const number of observablesIn(claim.formula)) {
    const observable = claim.observables[number];
    if (observable.kind === 'sum') continue;
    const term = steps.termFor(observable);
    if (!term) return { reason: steps.reasonAgainst(observable) };
    ofSteps.set(circuit.cells.length + number, term);
  }

  const terms = new ClaimTerms(circuit, claim.observables, space.automatonOf);
  const trees = new ClaimTrees(terms, budget);
  const formula = withOperatorsJoined(claim.formula);
  if (!trees.isKeptBy(trees.formula(formula), group))
    return { reason: 'it tells apart states that differ only by the symmetry, which the reduction does not' };

  const orbit = quantities.termFor(integerAt(path), space.size);
  const onOrbits = (condition: Term): Term => {
    const term = terms.onCells(condition);
    // What is left of the condition in a state reads the step that leaves it.
    const classes = new Map<string, { rest: Term; states: number[] }>();
    for (const state of range(space.size)) {
      budget.tick(term.size >> 2);
      const cells = space.read(state);
      const rest = truth(simplified(term, read => ofSteps.get(read) ?? constant(cells[read])));
      getOrAdd(classes, termKey(rest), () => ({ rest, states: [] })).states.push(state);
    }
    const all = [...classes.values()];
    return all.length === 1 ? all[0].rest : or(all.map(({ rest, states }) => and([isAmong(orbit, states), rest])));
  };
  return { formula: new FormulaText(quantities.all).of(mapAtoms(formula, onOrbits)) };
}

/** Each largest part with no temporal operator becomes an atom, and `G p & G q` becomes `G (p & q)`. */
function withOperatorsJoined(formula: Formula): Formula {
  const term = asTerm(formula);
  if (term) return atom(term);
  const { kind, operands } = formula;
  if (kind === 'and' || kind === 'or') return junction(kind, joinedParts(kind, formula).map(withOperatorsJoined));
  return { kind: kind as Exclude<Formula['kind'], 'atom'>, operands: operands.map(withOperatorsJoined) };
}
