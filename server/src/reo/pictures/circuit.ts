// The view of a circuit in Reo's own notation.
import { attempt } from '../../core/budget.js';
import type { Picture, PictureRequest } from '../../core/picture.js';
import type { Subject } from '../analysis/built-model.js';
import { noSymmetry } from '../analysis/symmetry/detect.js';
import type { CommandRun } from '../commands/command-run.js';
import type { Session } from '../session.js';
import { CircuitDiagram } from './circuit-diagram.js';
import { fit } from './circuit-fitting.js';
import type { CircuitMarks } from './circuit-marks.js';
import { odditiesOf, type Oddity } from './circuit-oddities.js';

export function drawCircuit(
  run: CommandRun,
  session: Session,
  subject: Subject,
  request: PictureRequest,
): Pick<Picture, 'figure' | 'isFolded' | 'notes'> & { marks: CircuitMarks } {
  const notes: string[] = [];
  const detected = attempt(() => run.symmetryOf(session, subject));
  const symmetry =
    detected.kind === 'result' ? detected.value : noSymmetry(session.model!.netlistOf(subject.definition));
  let oddities = new Map<number, Oddity>();
  if (detected.kind === 'out-of-budget') notes.push(`No orbits are shown, because ${detected.reason}.`);
  else if (run.options.useSymmetry) {
    if (!symmetry.complete)
      notes.push('The search for symmetry was cut short. Any orbits shown are proved, but there may be more.');
    const found = attempt(() => odditiesOf(session, subject, symmetry));
    if (found.kind === 'result') oddities = found.value;
    else notes.push(`No near misses are shown, because ${found.reason}.`);
  }
  const fitted = fit(symmetry, request, [...oddities.keys()], run.budget);
  const drawing = new CircuitDiagram(subject, symmetry, fitted.folding, fitted.scene, oddities);
  const figure = drawing.diagram();
  const isEmpty = figure.shapes.length === 0;
  return {
    figure: isEmpty ? undefined : figure,
    isFolded: fitted.isFolded,
    notes: isEmpty ? [`${subject.label} has no instances and no exported nodes.`] : [...fitted.notes, ...notes],
    marks: drawing.marks,
  };
}
