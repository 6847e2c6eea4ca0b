import { unique } from '../../core/collections.js';
import type { Option, Picture } from '../../core/picture.js';
import type { Subject } from '../analysis/built-model.js';
import { textOfValue } from '../analysis/values/value.js';
import { drawAutomaton } from '../pictures/automaton.js';
import { drawCircuit } from '../pictures/circuit.js';
import { walkOf, walksOf } from '../pictures/walks.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

const CIRCUIT = { id: 'circuit', label: 'Circuit' } as const;
const AUTOMATON = { id: 'automaton', label: 'Automaton' } as const;
const QUOTIENT = { id: 'quotient', label: 'Quotient' } as const;

export function render(run: CommandRun): void {
  const session = run.open();
  const subjects = subjectsOf(session);
  const subject = run.mainOf(session, run.options.main, [...subjects, ...(session.model?.subjects ?? [])]);
  if (!subject) return;
  const request = run.options.picture ?? {};
  const isCircuit = subject.definition.kind === 'layout';
  const views = isCircuit ? [CIRCUIT, AUTOMATON, QUOTIENT] : [AUTOMATON];
  const { id: view } = (request.walk ? undefined : views.find(({ id }) => id === request.view)) ?? views[0];
  const heading: Omit<Picture, 'notes'> = {
    title: subject.label,
    views,
    view,
    subjects: unique([...subjects, subject].map(({ label }) => label)).map((label): Option => ({ id: label, label })),
    subject: subject.label,
    walks: isCircuit ? walksOf(session, subject) : [],
  };
  if (view !== 'circuit') {
    run.result.picture = { ...heading, ...drawAutomaton(run, session, subject, view) };
    return;
  }
  const { marks, ...drawing } = drawCircuit(run, session, subject, request);
  // The circuit is reported even if the walk then runs out of budget.
  run.result.picture = { ...heading, ...drawing };
  if (request.walk)
    run.result.picture = { ...run.result.picture, walk: walkOf(run, session, subject, request.walk, marks) };
}

/** The circuits, then the modules that are declared or used. */
function subjectsOf({ model, circuits }: Session): Subject[] {
  const declared = model?.subjects.filter(({ definition }) => definition.kind === 'component') ?? [];
  const seen = new Set([...circuits, ...declared].map(({ definition }) => definition));
  const used: Subject[] = [];
  for (const outer of seen)
    for (const { definition, prototype } of outer.kind === 'layout' ? outer.parts : []) {
      if (seen.has(definition)) continue;
      seen.add(definition);
      if (definition.kind === 'component')
        used.push({ label: textOfValue(prototype), declaration: prototype.declaration, definition });
    }
  return [...circuits, ...declared, ...used];
}
