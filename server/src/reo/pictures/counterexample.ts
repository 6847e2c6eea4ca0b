import { attempt } from '../../core/budget.js';
import type { Walk } from '../../core/picture.js';
import { counted } from '../../core/wording.js';
import { SILENT } from '../analysis/automaton.js';
import { concreteStep } from '../analysis/states/stepper.js';
import { Verifier } from '../analysis/planner/verify.js';
import type { CommandRun } from '../commands/command-run.js';
import type { Property } from '../model.js';
import type { Session } from '../session.js';
import type { CircuitMarks } from './circuit-marks.js';
import { DEADLOCK, Narrator } from './walk-moments.js';

const MOST_STEPS = 1000;

type Told = Pick<Walk, 'title' | 'moments' | 'loopsTo' | 'ending'>;

/** Verifies the property. Without a run to show there are no moments, and the ending says why. */
export function counterexampleOf(run: CommandRun, session: Session, property: Property, marks: CircuitMarks): Told {
  const name = property.name.text;
  const unanswered = (reason: string): Told => ({
    title: name,
    moments: [],
    ending: `There is no verdict on ${name}, because ${reason}`,
  });
  const { bound, diagnostics } = session.bind(property);
  if (!bound)
    return unanswered(['it has an error.', ...diagnostics.slice(0, 1).map(({ message }) => message)].join(' '));
  const model = session.model!;
  const netlist = model.netlistOf(bound.subject.definition);
  run.options.onProgress?.(`Checking ${name}`);
  // The figure still has to be drawn.
  const outcome = attempt(() =>
    new Verifier(netlist, model.globals, run.options.useSymmetry).verify(
      bound.claim,
      run.budget.withShareOfTheTime(0.8),
    ),
  );
  if (outcome.kind !== 'result') return unanswered(`${outcome.reason}.`);
  const { holds, counterexample, builder } = outcome.value;
  if (holds) return { title: `${name} holds`, moments: [], ending: `${name} holds, so there is no counterexample.` };

  const title = `${name} fails`;
  const withoutRun = (reason?: string): Told => ({
    title,
    moments: [],
    ending: `${title}, but there is no run to show${reason ? `, because ${reason}` : ''}.`,
  });
  if (counterexample?.kind !== 'result') return withoutRun(counterexample?.reason);
  const { states, flows, moves, loopStart, endsInDeadlock } = counterexample.value;
  const moments = attempt(() => {
    const own = builder.withDetail('exact', run.budget);
    const narrator = new Narrator(own, model.globals.dataType(), marks);
    const steps = flows.slice(0, MOST_STEPS).map((data, at) => {
      const step = { moves: moves[at], data: new Map([...data.entries()].filter(([, datum]) => datum !== SILENT)) };
      return narrator.after(states[at], concreteStep(own, states[at], step));
    });
    return [narrator.start(states[0]), ...steps];
  });
  if (moments.kind !== 'result') return withoutRun(moments.reason);
  const told = { title, moments: moments.value };
  if (flows.length > MOST_STEPS)
    return {
      ...told,
      ending: `The run is cut here. It has ${counted(flows.length - MOST_STEPS, 'more step')}, which verify --json lists.`,
    };
  if (loopStart !== undefined) return { ...told, loopsTo: loopStart + 1 };
  return { ...told, ending: endsInDeadlock ? DEADLOCK : `The run that refutes ${name} ends here.` };
}
