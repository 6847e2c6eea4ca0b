import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { sum } from '../../server/src/core/collections.js';
import { MOST_MARKS } from '../../server/src/core/picture.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { chain } from '../support/large-trees.mjs';
import { example } from '../support/models.js';
import { times } from '../support/random.js';
import { minimalRows, randomTree, sourceOf } from './random-trees.js';

const draw = (text, picture = {}, options = {}) =>
  faultTree.run(
    'render',
    sourceOf(text),
    { useSymmetry: true, definitions: new Map(), picture, ...options },
    new Budget(),
  ).picture;
const named = ({ figure }, name) => figure.shapes.find(({ label }) => label[0] === name);
const STATION = example('pumping-station.dft');

test('a folded tree keeps the odd event apart from its mirror images', () => {
  const picture = draw(STATION, { isFolded: true });
  expect(named(picture, 'Pump1')).toMatchObject({ kind: 'basic-event', copies: '5', orbit: 0, isOdd: false });
  expect(named(picture, 'Pump4')).toMatchObject({ copies: undefined, orbit: 0, isOdd: true });
  expect(named(picture, 'FeederA')).toMatchObject({ kind: 'or', copies: '2', isBoundary: true });
  expect(named(picture, 'Pumping')).toMatchObject({ kind: 'vote', sign: '2/6' });
});

test('a gate closes to a triangle, whatever its name', () => {
  const text = 'toplevel T; T and constructor a; constructor or b c; a prob=0.1; b prob=0.1; c prob=0.2;';
  expect(named(draw(text), 'constructor')).toMatchObject({ kind: 'or', isOpen: true });
  const closed = draw(text, { opened: { constructor: false } });
  expect(named(closed, 'constructor')).toMatchObject({ kind: 'transfer', isOpen: false });
  expect(named(closed, 'b')).toBeUndefined();
});

test('a tree that is too deep or too wide is cut, and says so', () => {
  const names = times(500, at => `e${at}`);
  const wide = `toplevel T; T or ${names.join(' ')}; ${names.map((name, at) => `${name} lambda=${at + 1};`).join(' ')}`;
  for (const [text, note] of [
    [chain(400), /too large to open/],
    [wide, /too many to draw/],
  ]) {
    const { figure, notes } = draw(text, { opensAll: true }, { useSymmetry: false });
    expect(figure.shapes.length + figure.links.length).toBeLessThanOrEqual(MOST_MARKS);
    expect(notes.join(' ')).toMatch(note);
  }
});

test('the table of random trees holds every cut set, and a row lights one of them and the top', () => {
  for (const seed of times(80)) {
    const { text, table, events, top } = randomTree(seed);
    const picture = draw(text, { view: 'cut-sets', opensAll: true }, { useSymmetry: seed % 4 > 0 });
    const { shapes, links } = picture.figure;
    const sets = minimalRows(table);
    expect(new Set(shapes.map(({ id }) => id)).size, text).toBe(shapes.length);
    expect(links.length, text).toBe(shapes.length - 1);
    expect(sum(picture.table.rows.map(({ cells }) => cells[2].rank)), text).toBe(sets.length);
    for (const { lit } of picture.table.rows) {
      const names = shapes.filter(({ id }) => lit.includes(id)).map(({ label }) => label[0]);
      expect(sets, text).toContain(sum(events.map((name, at) => (names.includes(name) ? 2 ** at : 0))));
      expect(names, text).toContain(top);
    }
  }
});

test('the charts show the figures of the analysis', () => {
  const text = 'toplevel T; T and a b; a lambda=1; b lambda=1;';
  const { curves, marker } = draw(text, { view: 'unreliability' }, { missionTime: 3 }).figure;
  for (const [time, value] of [...curves[0].points, [marker.x, marker.y]])
    expect(value).toBeCloseTo(Math.expm1(-time) ** 2, 12);
  expect(marker.x).toBe(3);
  expect(draw(text, { view: 'importance' }).figure.bars).toMatchObject([{ value: expect.closeTo(1, 12), copies: '2' }]);
});

test('a chart without numbers is not drawn, and says why', () => {
  const { figure, notes } = draw('toplevel T; T or a b; a lambda=1 repair=2; b lambda=1;', { view: 'unreliability' });
  expect(figure).toBeUndefined();
  expect(notes[0]).toContain('repair');
});
