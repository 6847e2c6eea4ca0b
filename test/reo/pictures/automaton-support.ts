import { Budget } from '../../../server/src/core/budget.js';
import { CommandRun } from '../../../server/src/reo/commands/command-run.js';
import { sourceOf } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { DATA, randomCircuit } from '../analysis/random-circuits.js';
import { explicitSystem } from '../analysis/reference.js';

export const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 20);

/** The first arguments of a picture: a run, a session and its main subject. */
export function opened(text, options = {}) {
  const run = new CommandRun(sourceOf(text), { useSymmetry: true, definitions: new Map(), ...options }, new Budget());
  const session = run.open();
  return [run, session, run.mainOf(session)];
}

export function* randomSystems() {
  for (const seed of times(SEEDS)) {
    const random = randomSource(seed);
    const circuit = randomCircuit(random);
    const system = explicitSystem(circuit, 10_000);
    if (system) yield { circuit, random, ...system, where: `seed ${seed}\n${circuit.text}` };
  }
}

/** The reference's state, from pairs such as `x[0..1] and x[3]` and `s = 2`. */
export function stateFrom(circuit, pairs) {
  const state = circuit.instances.map(() => 0);
  for (const [names, value] of pairs) {
    const own = Number(/\d+/.exec(value)) + Number(value.includes('full'));
    for (const [, first, last = first] of names.matchAll(/x\[(\d+)(?:\.\.(\d+))?\]/g))
      state.fill(own, Number(first), Number(last) + 1);
  }
  return state.join();
}

/** The reference's labels that a text such as `{source[0]=1, sink[0]}` stands for. */
export function labelsFrom(circuit, text) {
  const dataAt = name => {
    const match = new RegExp(`(?<!=)${name}(?:\\[0\\])?(?:=(\\d|source))?`).exec(text);
    return !match ? ['-'] : match[1] === undefined ? DATA : [match[1]];
  };
  if (circuit.exported.length === 0) return [''];
  return dataAt('source').flatMap(first =>
    dataAt('sink').map(second => `${first},${second === 'source' ? first : second}`),
  );
}
