import { expect, test } from 'vitest';
import { generatorsOf } from '../../../server/src/groups/group.js';
import { instanceName } from '../../../server/src/reo/analysis/circuit/netlist.js';
import { drawAutomaton } from '../../../server/src/reo/pictures/automaton.js';
import { circuit, pool, withBuiltin } from '../../support/models.js';
import { times } from '../../support/random.js';
import { closureOf } from '../analysis/reference.js';
import { labelsFrom, opened, randomSystems, stateFrom } from './automaton-support.js';

const draw = (text, view, options) => drawAutomaton(...opened(text, options), view);
const statesIn = figure => figure.shapes.filter(({ kind }) => kind.endsWith('state'));
const sorted = items => [...new Set(items)].sort();

/** The least state of each orbit, by brute force over the group. */
function leastOf({ text, instances }) {
  const [, session, subject] = opened(text);
  const { netlist, group, isStateful } = session.symmetryOf(subject);
  const indexOf = vertex => Number(/\d+/.exec(instanceName(netlist.instances[vertex])));
  const generators = [...generatorsOf(group)].map(({ from, to }) => {
    const images = times(instances.length);
    Array.from(from).forEach((vertex, at) => isStateful(vertex) && (images[indexOf(vertex)] = indexOf(to[at])));
    return images;
  });
  const elements = closureOf(generators, instances.length);
  return state => elements.map(images => images.map(at => state.split(',')[at]).join()).sort()[0];
}

test('automata and quotients of random circuits agree with brute force', () => {
  const seen = { whole: 0, cut: 0, dead: 0, reduced: 0 };
  for (const { circuit, initial, edges, where } of randomSystems()) {
    const least = leastOf(circuit);
    for (const view of ['automaton', 'quotient']) {
      const { figure, notes } = draw(circuit.text, view);
      const classOf = view === 'quotient' ? least : state => state;
      const states = statesIn(figure);
      const stateOf = new Map(
        states.map(({ id, description }) => [
          id,
          stateFrom(
            circuit,
            [...description.matchAll(/(x\[[^:]*): ([^;]*)/g)].map(match => match.slice(1)),
          ),
        ]),
      );
      const linksFrom = id => figure.links.filter(({ from, to }) => from === id && to !== 'cut');
      for (const { id, kind, copies = '1' } of states) {
        const state = stateOf.get(id);
        const real = sorted([...edges.get(state)].map(step => step.replace(/(?<=>).*/, classOf)));
        const drawn = linksFrom(id).flatMap(({ to, description, label }) => {
          const labels = sorted(description.split(' or ').flatMap(text => labelsFrom(circuit, text)));
          if (!/…|more/.test(label.join()))
            expect(sorted(label.flatMap(text => labelsFrom(circuit, text))), where).toEqual(labels);
          return labels.map(own => `${own}>${classOf(stateOf.get(to))}`);
        });
        if (figure.links.some(({ from, to }) => from === id && to === 'cut'))
          expect(real, where).toEqual(expect.arrayContaining(drawn));
        else expect(sorted(drawn), where).toEqual(real);
        expect(kind === 'dead-state', where).toBe(real.length === 0);
        expect(Number(copies), where).toBe([...edges.keys()].filter(other => classOf(other) === classOf(state)).length);
        seen.dead += kind === 'dead-state';
      }
      if (figure.shapes.some(({ kind }) => kind === 'cut')) {
        expect(notes.join(), where).toContain('cut after');
        seen.cut++;
        continue;
      }
      expect(
        states.reduce((sum, { copies = 1 }) => sum + Number(copies), 0),
        where,
      ).toBe(edges.size);
      expect(sorted(linksFrom('start').map(({ to }) => classOf(stateOf.get(to)))), where).toEqual(
        sorted(initial.map(classOf)),
      );
      if (view === 'automaton') {
        const pairs = states.map(({ id, orbit }) => [orbit ?? id, least(stateOf.get(id))]);
        const counts = [pairs.map(String), pairs.map(pair => pair[0]), pairs.map(pair => pair[1])].map(
          own => new Set(own).size,
        );
        expect(new Set(counts).size, where).toBe(1);
      }
      seen.whole++;
      seen.reduced += states.length < edges.size;
    }
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(0);
}, 3_000_000);

test('each transition of a module leads to its rule', () => {
  const text = `MODULE Door { in: push; var: enum{shut, open, broken} at := shut;
    at == shut -[{push}]-> at := open;
    at == open -[epsilon]-> at := broken; }`;
  const { figure } = draw(text, 'automaton');
  expect(statesIn(figure).map(({ kind, label }) => `${kind} ${label}`)).toEqual([
    'state shut',
    'state open',
    'dead-state broken,deadlock',
  ]);
  expect(
    figure.links
      .slice(1)
      .map(({ label, spans }) => [...label, ...spans.map(({ start, end }) => text.slice(start, end))]),
  ).toEqual([
    ['{push}', 'at == shut -[{push}]-> at := open;'],
    ['τ', 'at == open -[epsilon]-> at := broken;'],
  ]);
});

test('a merged label keeps its data constraint', () => {
  expect(draw(withBuiltin('ALIAS main = SYNC;'), 'automaton').figure.links[1].label).toEqual(['{A, B=A}']);
});

test('2,000 copies are cut, and their orbits have counts and exact sizes', () => {
  const { figure } = draw(pool(2000), 'quotient');
  expect(statesIn(figure).slice(0, 2)).toMatchObject([
    { label: ['2,000 × empty'], copies: '1' },
    { label: ['1,999 × empty', '1 × full(0)'], copies: '2,000' },
  ]);
  const unreduced = draw(pool(2000), 'automaton');
  for (const { shapes } of [figure, unreduced.figure])
    expect(sorted(shapes.map(({ kind }) => kind))).toEqual(['cut', 'start', 'state']);
});

test('one step may move 2,000 copies', () => {
  const text = circuit(
    'for (i = 0; i < 2000; i++) { new SYNC(source[0]; way[i]); slot[i] = new FIFO1(way[i]; sink[0]); }',
  );
  expect(statesIn(draw(text, 'quotient').figure)[1].label).toEqual(['2,000 × full(0)']);
});
