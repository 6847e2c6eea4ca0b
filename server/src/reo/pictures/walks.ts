// The runs of a circuit that can be stepped through: a simulation, and a counterexample for each property.
import type { Option, PictureRequest, Walk } from '../../core/picture.js';
import type { Subject } from '../analysis/built-model.js';
import { QuotientBuilder } from '../analysis/states/quotient-builder.js';
import type { CommandRun } from '../commands/command-run.js';
import type { Property } from '../model.js';
import type { Session } from '../session.js';
import type { CircuitMarks } from './circuit-marks.js';
import { counterexampleOf } from './counterexample.js';
import { Simulation } from './simulation.js';
import { Narrator } from './walk-moments.js';

const SIMULATE: Option = { id: 'simulate', label: 'Simulate' };

/** Verifies nothing. */
export function walksOf(session: Session, subject: Subject): Option[] {
  const checks = session.propertiesAbout(subject).map(property => ({
    id: idOf(property),
    label: `Check ${property.name.text}`,
  }));
  return [SIMULATE, ...checks];
}

/** None if the subject has no such walk. */
export function walkOf(
  run: CommandRun,
  session: Session,
  subject: Subject,
  { id, choices }: NonNullable<PictureRequest['walk']>,
  marks: CircuitMarks,
): Walk | undefined {
  if (id === SIMULATE.id) {
    const symmetry = run.symmetryOf(session, subject);
    const builder = new QuotientBuilder(symmetry.netlist, 'exact', run.budget);
    const narrator = new Narrator(builder, session.model!.globals.dataType(), marks);
    return {
      id,
      title: `Simulation of ${subject.label}`,
      ...new Simulation(builder, symmetry, narrator).follow(choices),
    };
  }
  const property = session.propertiesAbout(subject).find(own => idOf(own) === id);
  return property && { id, ...counterexampleOf(run, session, property, marks), chosen: [], choices: [] };
}

function idOf({ name }: Property): string {
  return `property:${name.text}`;
}
