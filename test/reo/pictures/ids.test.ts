import { expect, test } from 'vitest';
import { QuotientBuilder } from '../../../server/src/reo/analysis/states/quotient-builder.js';
import { Stepper } from '../../../server/src/reo/analysis/states/stepper.js';
import { bus, followers, mesh, office } from '../../support/id-models.js';
import { run } from '../../support/models.js';
import { opened } from './automaton-support.js';
import { draw, labelled } from './circuit-support.js';

/** The states that the stepper reaches, and for each the keys of those one step away. */
function explore(stepper, keyOf) {
  const found = new Map(stepper.initialStates(10).states.map(state => [stepper.orbitKey(state), state]));
  const links = new Set();
  for (const state of found.values()) {
    const isComplete = stepper.visitSteps(state, ({ next }) => {
      if (!found.has(stepper.orbitKey(next))) found.set(stepper.orbitKey(next), next);
      links.add(`${keyOf(state)} > ${keyOf(next)}`);
      return false;
    });
    expect(isComplete).toBe(true);
  }
  return { states: [...found.values()], links };
}

test.each([bus(4), followers(4), office, mesh(2)])('the quotient with ids is the image of the automaton (%#)', text => {
  const [{ budget }, session, subject] = opened(text);
  const symmetry = session.symmetryOf(subject);
  const builder = new QuotientBuilder(symmetry.netlist, 'exact', budget);
  const reduced = new Stepper(builder, symmetry);
  const [whole, quotient] = [new Stepper(builder), reduced].map(own => explore(own, state => reduced.orbitKey(state)));
  expect(quotient.states.length).toBeLessThan(whole.states.length);
  expect(quotient.links).toEqual(whole.links);
  expect(quotient.states.reduce((total, state) => total + reduced.orbitSize(state), 0n)).toBe(
    BigInt(whole.states.length),
  );
});

test('a bus of N devices has 2N + 1 orbits', () => {
  const { notes, figure } = run('render', bus(6), { picture: { view: 'quotient' } }).picture;
  expect(notes[0]).toBe('A group of order 720 leaves 13 orbits for 256 reachable states.');
  expect(figure.shapes[1].label).toEqual(['arbiter: pending=[0,0,0,0,0,0], owner=-1', 'device: 6 × idle']);
});

test('copies with ids are folded to one, with a star for the id', () => {
  const { figure } = draw(bus(8), { isFolded: true });
  expect(labelled(figure, 'device').label).toEqual(['device[*]', 'Device<*>']);
  expect(figure.orbits).toEqual(['8 × Device<*>: device[0..7]']);
  expect(labelled(draw(mesh(4), { isFolded: true }).figure, 'peer')).toMatchObject({ copies: '4' });
});
