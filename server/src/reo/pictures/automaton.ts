// The constraint automaton of a module or a circuit, and its quotient.
import type { Link, Picture, Shape } from '../../core/picture.js';
import { counted } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { excerptOf, type Excerpt, type Size } from '../analysis/states/excerpt.js';
import { QuotientBuilder } from '../analysis/states/quotient-builder.js';
import { Stepper } from '../analysis/states/stepper.js';
import type { CommandRun } from '../commands/command-run.js';
import type { Session } from '../session.js';
import { FlowWords } from './automaton-flows.js';
import { quotientLook, unreducedLook } from './automaton-looks.js';
import { stepSourcesOf, type StepSources } from './automaton-rules.js';
import { cutTo, StateWords } from './automaton-states.js';

const MOST_STATES_IN_A_ROW = 4;
const WHOLE: Size = { initialStates: 40, states: 40, links: 150 };
// A part shows only how the automaton begins, and a small one does that best.
const PART: Size = { initialStates: 4, states: 10, links: 36 };
const MOST_LABEL_LINES = 3;
const MOST_FLOWS_DESCRIBED = 64;
const [START, CUT] = ['start', 'cut'];

export function drawAutomaton(
  run: CommandRun,
  session: Session,
  subject: Subject,
  view: 'automaton' | 'quotient',
): Pick<Picture, 'figure' | 'notes'> {
  const symmetry = run.symmetryOf(session, subject);
  const builder = new QuotientBuilder(symmetry.netlist, 'exact', run.budget);
  const reduced = new Stepper(builder, symmetry);
  const excerpt = excerptOf(view === 'quotient' ? reduced : new Stepper(builder), WHOLE, PART);
  if (excerpt.states.length === 0) {
    const reason = excerpt.isWhole
      ? `${subject.label} has no initial state.`
      : `The initial states of ${subject.label} are too many to list.`;
    return { notes: [reason] };
  }
  const words = new StateWords(builder, symmetry.ids !== undefined);
  const look = (view === 'quotient' ? quotientLook : unreducedLook)(excerpt, words, reduced, symmetry);
  const ids = idsOf(excerpt, words);
  const spans = [(subject.definition.prototype?.declaration ?? subject.declaration).name.span];
  const states = excerpt.states.map(({ steps, isComplete }, at): Shape => {
    const isDead = isComplete && steps.size === 0;
    const { description } = look.states[at];
    return {
      ...look.states[at],
      id: ids[at],
      label: [...look.states[at].label, ...(isDead ? ['deadlock'] : [])],
      kind: isDead ? 'dead-state' : 'state',
      description: isDead ? `Deadlock. ${description}` : description,
      spans,
    };
  });
  const start: Shape = { id: START, kind: 'start', label: [], description: 'The start', spans: [] };
  const cut: Shape = {
    id: CUT,
    kind: 'cut',
    label: ['not drawn'],
    description: 'Steps and states that are not drawn',
    spans: [],
  };
  const flows = new FlowWords(symmetry.netlist, session.model!.globals.dataType());
  const links = linksOf(excerpt, ids, flows, stepSourcesOf(builder));
  return {
    figure: {
      kind: 'diagram',
      // Labels are wide, so a long row of states would be too small to read.
      flow: states.length > MOST_STATES_IN_A_ROW ? 'down' : 'right',
      shapes: [start, ...states, ...(excerpt.isWhole ? [] : [cut])],
      links,
      frames: [],
      orbits: look.orbits,
    },
    notes: [
      ...look.notes,
      ...cutNotes(excerpt, view === 'quotient' ? 'orbit' : 'state'),
      ...(view === 'automaton' && !excerpt.isWhole && symmetry.order > 1n
        ? ['The quotient draws one state for each orbit.']
        : []),
    ],
  };
}

/** A state is known by its values, so that it keeps its id through an edit. */
function idsOf({ states }: Excerpt, words: StateWords): string[] {
  const uses = new Map<string, number>();
  return states.map(({ state }) => {
    const text = words.description(state);
    uses.set(text, (uses.get(text) ?? 0) + 1);
    return `state:${uses.get(text)}:${text}`;
  });
}

function linksOf(excerpt: Excerpt, ids: readonly string[], words: FlowWords, sourcesOf: StepSources): Link[] {
  const plain = (from: string, to: string, description: string): Link => ({
    id: `${from} -> ${to}`,
    kind: 'step',
    from,
    to,
    label: [],
    description,
    spans: [],
  });
  return [
    ...ids.slice(0, excerpt.initialCount).map(id => plain(START, id, 'An initial state')),
    ...(excerpt.hasAllInitialStates ? [] : [plain(START, CUT, 'Initial states that are not drawn')]),
    ...excerpt.states.flatMap(({ state, steps, isComplete }, at) => [
      ...[...steps].map(([target, own]): Link => {
        const flows = own.map(step => step.label);
        const description = cutTo(
          flows.map(flow => words.full(flow)),
          MOST_FLOWS_DESCRIBED,
        ).join(' or ');
        return {
          ...plain(ids[at], ids[target], description),
          label: cutTo(words.brief(flows), MOST_LABEL_LINES),
          spans: sourcesOf(state, own),
        };
      }),
      ...(isComplete ? [] : [plain(ids[at], CUT, 'This state may have steps that are not drawn')]),
    ]),
  ];
}

function cutNotes({ isWhole, states }: Excerpt, unit: string): string[] {
  if (isWhole) return [];
  return [
    `Too large to draw whole: cut after the ${states.length === 1 ? `first ${unit}` : `first ${counted(states.length, unit)}`}, breadth first. A state with an arrow to "not drawn" may have more steps.`,
  ];
}
