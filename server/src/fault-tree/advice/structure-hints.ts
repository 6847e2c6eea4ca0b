// Hints on parts of a tree that change nothing.
import type { Budget } from '../../core/budget.js';
import { groupBy } from '../../core/collections.js';
import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import { listed } from '../../core/wording.js';
import { leftUnused, withoutInputs } from '../analysis/rewrites/changes.js';
import { absorptionOf, removalOf } from '../analysis/rewrites/irrelevance.js';
import { Outline } from '../analysis/rewrites/outline.js';
import { redundantInputs, type RedundantInput } from '../analysis/rewrites/redundancy.js';
import { eventsOf, type Solution } from '../analysis/solution.js';
import { inputsOf, type FaultTree } from '../model.js';
import { changeEdits } from './change-edits.js';
import { isNamed, mention } from './element-names.js';

const MOST_OF_A_KIND = 100;

export function structureHints(
  tree: FaultTree,
  top: number,
  solution: Solution,
  text: string | undefined,
  budget: Budget,
): Diagnostic[] {
  const outline = new Outline(tree, top);
  const redundant = redundantInputs(outline, budget);
  const needed = reachedWithout(outline, redundant);
  const relevant = new Set(eventsOf(solution));
  // What lies only below a redundant input is covered by the hint on that input.
  const inputs = redundant.filter(({ gate }) => needed.has(gate));
  const events = [...needed].filter(element => tree.elements[element].kind === 'event' && !relevant.has(element));
  const hasSwitches = outline.order.some(element => tree.elements[element].kind === 'house');
  const hints = <T>(causes: readonly T[], hint: (cause: T) => Diagnostic): Diagnostic[] =>
    causes.slice(0, MOST_OF_A_KIND).map(cause => {
      budget.check();
      return hint(cause);
    });
  return [
    ...hints(inputs, cause => redundancyHint(outline, cause, text)),
    ...hints(events, event => irrelevanceHint(outline, event, hasSwitches, text)),
  ];
}

function reachedWithout({ tree, top }: Outline, redundant: readonly RedundantInput[]): Set<number> {
  const byGate = groupBy(redundant, ({ gate }) => gate);
  const reached = new Set([top]);
  for (const element of reached) {
    const skipped = byGate.has(element) ? new Set(byGate.get(element)!.map(({ input }) => input)) : undefined;
    for (const input of inputsOf(tree.elements[element])) if (!skipped?.has(input)) reached.add(input);
  }
  return reached;
}

function redundancyHint(outline: Outline, { gate, input, absorber }: RedundantInput, text?: string): Diagnostic {
  const { elements } = outline.tree;
  const own = outline.gate(gate);
  const change = withoutInputs(gate, own, other => other === input);
  const subject = isNamed(elements[input]) ? mention(elements[input]) : 'This formula';
  const other = absorber === undefined ? undefined : mention(elements[absorber]);
  const reason = !other
    ? 'the gate fails in the same cases without it'
    : own.type.operator === 'or'
      ? `whenever it has failed, so has ${other}`
      : `it has failed whenever ${other} has`;
  const idle = [...leftUnused(outline, [change])]
    .map(element => elements[element])
    .filter(({ kind }) => kind === 'event');
  const consequence = idle.length > 0 ? ` So ${listed(idle.map(mention))} cannot affect the top.` : '';
  const message = `${subject} adds nothing to ${mention(own)}: ${reason}.${consequence}`;
  const title = `Remove ${subject} from ${mention(own)}`;
  return diagnostic('tree/redundant-input', own.inputSpans[own.inputs.indexOf(input)], message, {
    fixes: text === undefined ? [] : [{ title, edits: changeEdits(text, outline, [change]) }],
  });
}

function irrelevanceHint(outline: Outline, event: number, hasSwitches: boolean, text?: string): Diagnostic {
  const { elements } = outline.tree;
  const name = mention(elements[event]);
  const reason = absorptionWording(outline, event);
  const ending = reason ? `: ${reason}` : hasSwitches ? ', with the house events as they are set' : '';
  const message = `${name} cannot affect the top ${mention(elements[outline.top])}${ending}.`;
  const changes = text === undefined ? undefined : removalOf(outline, event);
  return diagnostic('tree/irrelevant-event', elements[event].nameSpan, message, {
    fixes: changes ? [{ title: `Remove ${name}`, edits: changeEdits(text!, outline, changes) }] : [],
  });
}

function absorptionWording(outline: Outline, event: number): string | undefined {
  const found = absorptionOf(outline, event);
  if (!found) return undefined;
  const { elements } = outline.tree;
  const [parent, absorber, ancestor] = [found.parent, found.absorber, found.ancestor].map(at => mention(elements[at]));
  return outline.gate(found.parent).type.operator === 'and'
    ? `it counts in ${parent} only once ${absorber} has failed, which fails ${ancestor} anyway`
    : `it counts in ${parent} only while ${absorber} works, and then ${ancestor} cannot fail`;
}
