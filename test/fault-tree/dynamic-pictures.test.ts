import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { example } from '../support/models.js';
import { sourceOf } from './random-trees.js';

const draw = (text, picture = {}) =>
  faultTree.run('render', sourceOf(text), { useSymmetry: true, definitions: new Map(), picture }, new Budget()).picture;
const named = ({ figure }, name) => figure.shapes.find(({ label }) => label[0] === name);
const HALL = example('data-hall.dft');

test('a dynamic tree is folded by its orbits, with probabilities and without static views', () => {
  const picture = draw(HALL, { isFolded: true });
  expect(picture.views.map(({ id }) => id)).toEqual(['tree', 'unreliability']);
  expect(named(picture, 'Bay1')).toMatchObject({ sign: 'WSP', copies: '4' });
  expect(named(picture, 'Chiller1')).toMatchObject({ orbit: 0, label: ['Chiller1', '0.181'] });
  const inOrder = 1 - Math.exp(-0.5) - (0.5 / 0.52) * (1 - Math.exp(-0.52));
  expect(Number(named(picture, 'Blackout').label[1])).toBeCloseTo(inOrder, 5);
});

test('a slip stays apart from the folded trains', () => {
  const picture = draw(HALL.replace('"Chiller3" "StandbyA"', '"Chiller3"'), { isFolded: true });
  expect(named(picture, 'Bay1')).toMatchObject({ copies: '3', isOdd: false });
  expect(named(picture, 'Bay3')).toMatchObject({ copies: undefined, isOdd: true });
});

test('the plot has two curves only where the order of simultaneous failures matters', () => {
  const curvesOf = text => draw(text, { view: 'unreliability' }).figure.curves;
  expect(curvesOf(HALL).map(({ label }) => label)).toEqual(['unreliability']);
  const [greatest, least] = curvesOf('toplevel T; T pand a b; D fdep c a b; a lambda=0; b lambda=0; c lambda=1;');
  expect([greatest.label, least.label]).toEqual(['greatest', 'least']);
  for (const [time, value] of greatest.points) expect(value).toBeCloseTo(1 - Math.exp(-time), 6);
  for (const [, value] of least.points) expect(value).toBeCloseTo(0, 6);
});

test('a tree that gets no number keeps its orbits, and says why', () => {
  const text = HALL.replace('pand', 'pand-excl');
  expect(named(draw(text), 'Chiller1')).toMatchObject({ orbit: 0, label: ['Chiller1'] });
  const { figure, notes } = draw(text, { view: 'unreliability' });
  expect([figure, notes]).toEqual([undefined, [expect.stringContaining('Blackout')]]);
});
