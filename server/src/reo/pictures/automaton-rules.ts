import { attempt } from '../../core/budget.js';
import { compareSequences, unique } from '../../core/collections.js';
import type { Span } from '../../core/text.js';
import { LIMITS } from '../analysis/limits.js';
import { ModuleAutomaton } from '../analysis/module/module-automaton.js';
import type { QuotientBuilder } from '../analysis/states/quotient-builder.js';
import type { ConcreteStep } from '../analysis/states/stepper.js';
import type { ConcreteState } from '../analysis/symbolic/unit.js';

export type StepSources = (from: ConcreteState, steps: readonly ConcreteStep[]) => Span[];

const MOST_SPANS = 8;

/** Where steps with one target are written: a module's rules, or the statements that create a circuit's movers. */
export function stepSourcesOf(builder: QuotientBuilder): StepSources {
  const { instances } = builder.netlist;
  const declaration = instances[0]?.component.prototype?.declaration;
  if (instances[0]?.placement || declaration?.kind !== 'module') {
    return (from, steps) => {
      const movers = unique(steps.flatMap(step => [...step.moves.keys()]));
      const changed = movers.filter(instance => from[instance] !== steps[0].next[instance]);
      const parts = (changed.length > 0 ? changed : movers).flatMap(
        instance => instances[instance].placement?.part ?? [],
      );
      return unique(parts.map(part => part.creation.span)).slice(0, MOST_SPANS);
    };
  }
  const [{ component }, whole] = [instances[0], builder.automatonOf(0)];
  const rules = component.transitions.map(rule => new ModuleAutomaton({ ...component, transitions: [rule] }));
  return ([from], steps) => {
    const budget = builder.budget.withWork(LIMITS.tabulationWork);
    const leadsThere = (rule: ModuleAutomaton): boolean =>
      rule
        .movesFrom(rule.stateWith(whole.valuesOf(from)), budget)
        .some(({ next }) => compareSequences(rule.valuesOf(next), whole.valuesOf(steps[0].next[0])) === 0);
    const taken = attempt(() => declaration.transitions.filter((_, at) => leadsThere(rules[at])));
    return taken.kind === 'result' ? taken.value.map(rule => rule.span) : [declaration.name.span];
  };
}
