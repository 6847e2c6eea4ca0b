import { attempt, type Budget } from '../../../core/budget.js';
import { diagnostic, type Diagnostic } from '../../../core/diagnostic.js';
import { insertion } from '../../../core/text.js';
import { counted } from '../../../core/wording.js';
import type { Module, Transition } from '../../model.js';
import { LIMITS } from '../limits.js';
import { conjunctsOf, not, variablesOf, type Term } from '../values/terms.js';
import { scalarCount, scalarsOf, typeText, valueCount, valueText } from '../values/types.js';
import { textOfValue } from '../values/value.js';
import { behaviourOf } from './behaviour.js';
import { stateText, type CompiledTransition, type Component } from './component.js';
import { boxFor, TransitionSolver } from './module-automaton.js';

const SEARCH_WORK = 20_000;

/** Warnings about a module that is legal, but probably not what was meant. */
export function checkComponent(component: Component, module: Module, budget: Budget): Diagnostic[] {
  return [
    ...missingInitialValues(component, module),
    ...module.transitions.flatMap((transition, index) => [
      ...deadGuard(component, module, transition, index, budget),
      ...overflows(component, module, index, budget),
    ]),
  ];
}

function missingInitialValues({ variables, initial }: Component, module: Module): Diagnostic[] {
  const constrained = variablesOf(initial);
  return module.variables.flatMap((written, index) => {
    const { name, type, offset } = variables[index];
    if (written.initial || valueCount(type) === 1 || scalarsOf(type).some((_, at) => constrained.has(offset + at)))
      return [];
    const element = type.kind === 'array' && scalarCount(type.element) === 1 ? type.element : type;
    const typeName = written.type.kind === 'named' ? written.type.reference : undefined;
    // A type that is a parameter, or Data, may be another one tomorrow.
    const isOpenType = typeName && (typeName.binding === 'local' || typeName.text === 'Data' || type.kind === 'union');
    const value = isOpenType
      ? `first(${typeName.text})`
      : valueText(
          element,
          scalarsOf(element).map(({ low }) => low),
        );
    const fixes = value.includes('tagged union')
      ? []
      : [
          {
            title: `Start '${name}' at ${value}`,
            edits: [insertion(written.span.uri, written.span.end, ` := ${value}`)],
          },
        ];
    const message = `'${name}' has no initial value, so it may start with any of its ${counted(Math.min(valueCount(type), Number.MAX_SAFE_INTEGER), 'value')}.`;
    return [diagnostic('module/no-initial-value', written.name.span, message, { fixes })];
  });
}

function deadGuard(
  component: Component,
  module: Module,
  written: Transition,
  index: number,
  budget: Budget,
): Diagnostic[] {
  const { enabled, isTabulated } = behaviourOf(component, budget);
  const transition = component.transitions[index];
  const isParametric = module.parameters.length > 0;
  if (enabled.has(index) || transition.readsParameter) return [];
  const span = { ...written.span, end: (written.flowGuard ?? written.stateGuard ?? written).span.end };
  // Other arguments may give the variables other ranges.
  if (isSatisfiable(component, transition, undefined, isParametric, budget) === false) {
    return [diagnostic('module/dead-guard', span, 'This guard can never hold, so the transition is never taken.')];
  }
  return isTabulated && !isParametric
    ? [
        diagnostic(
          'module/dead-guard',
          span,
          'This guard holds in no state that the module can reach, so the transition is never taken.',
        ),
      ]
    : [];
}

function overflows(component: Component, module: Module, index: number, budget: Budget): Diagnostic[] {
  const behaviour = behaviourOf(component, budget);
  const transition = component.transitions[index];
  const instance = module.parameters.length > 0 ? ` in ${textOfValue(component.prototype!)}` : '';
  return transition.ranges.flatMap(({ holds, variable, span }, at) => {
    const { name, type } = component.variables[variable];
    const state = behaviour.overflows.get(index)?.get(at);
    const canBreak =
      state !== undefined ||
      (!behaviour.isTabulated &&
        dependsOnOneVariable(component, transition, holds, variable) &&
        isSatisfiable(component, transition, not(holds), false, budget));
    if (!canBreak) return [];
    const when = state === undefined ? '' : `, as when ${stateText(component, behaviour.automaton.valuesOf(state))}`;
    return [
      diagnostic(
        'module/overflow',
        span,
        `'${name}' can leave ${typeText(type)}${instance}${when}. The step is then disabled; say so in the guard if that is meant.`,
      ),
    ];
  });
}

/** Otherwise an invariant between variables, which is not known here, may be what keeps the value in range. */
function dependsOnOneVariable(
  { scalars, variables }: Component,
  { guard }: CompiledTransition,
  holds: Term,
  variable: number,
): boolean {
  const { offset, type } = variables[variable];
  const isOwn = (scalar: number): boolean =>
    scalar >= scalars.length || (scalar >= offset && scalar < offset + scalarCount(type));
  return [holds, ...conjunctsOf(guard)].every(term => [...variablesOf(term)].every(isOwn));
}

/** In any state, reachable or not. Undefined if the search was too long. */
function isSatisfiable(
  component: Component,
  transition: CompiledTransition,
  extra: Term | undefined,
  isUnbounded: boolean,
  budget: Budget,
): boolean | undefined {
  const box = boxFor(component);
  component.scalars.forEach(({ low, high }, scalar) =>
    box.set(scalar, isUnbounded ? -LIMITS.integer : low, isUnbounded ? LIMITS.integer : high),
  );
  const outcome = attempt(() =>
    new TransitionSolver(component, transition, extra, true).solve(box, budget.withWork(SEARCH_WORK), () => true),
  );
  return outcome.kind === 'result' ? outcome.value : undefined;
}
