import { parseXml } from '@rgrove/parse-xml';
import { instance } from '@viz-js/viz';
import { expect, test } from 'vitest';
import { dotOf } from '../../server/src/drawing/dot.js';
import { NOTATIONS } from '../../server/src/drawing/links.js';
import { svgOf } from '../../server/src/drawing/sheet.js';

const NAME = `"><script>a('&amp;\\N')</script>\\`;
const mark = (id, more = {}) => ({ id: id + NAME, label: [NAME], description: NAME, spans: [], ...more });
const picture = { title: NAME, notes: [NAME] };
const elementsOf = node => (node.children ?? []).flatMap(child => (child.name ? [child, ...elementsOf(child)] : []));
const drawn = async (...args) => elementsOf(parseXml(await svgOf(picture, ...args)));

const circuit = {
  kind: 'diagram',
  flow: 'right',
  orbits: [NAME],
  frames: [mark('f', { copies: '2', opens: NAME })],
  shapes: [mark('a', { kind: 'node', isOdd: true }), mark('b', { kind: 'component', orbit: 0, frame: `f${NAME}` })],
  links: Object.keys(NOTATIONS).map(kind => mark(kind, { kind, from: `a${NAME}`, to: `b${NAME}` })),
};
const tree = {
  ...circuit,
  flow: 'tree',
  frames: [],
  shapes: [mark('a', { kind: 'named-gate', sign: NAME }), mark('b', { kind: 'basic-event' })],
  links: [mark('l', { kind: 'branch', from: `a${NAME}`, to: `b${NAME}` })],
};
const bars = { kind: 'bars', axis: NAME, orbits: [NAME], bars: [mark('a', { value: 0, orbit: 0 })] };
const plot = { kind: 'plot', xAxis: NAME, yAxis: NAME, curves: [{ label: NAME, points: [[0, 0]] }] };

test.each([circuit, tree, bars, plot])('names stay text in the SVG of figure %#', async figure => {
  const elements = await drawn(figure);
  const allowed = ['svg', 'title', 'g', 'rect', 'circle', 'path', 'polyline', 'text'];
  expect(elements.filter(({ name, attributes }) => !allowed.includes(name) || 'style' in attributes)).toEqual([]);
  expect(elements.filter(({ name, text }) => name === 'text' && text === NAME).length).toBeGreaterThan(1);
  expect(JSON.stringify(elements.map(({ attributes }) => attributes))).not.toMatch(/NaN|undefined|Infinity/);
});

test('every mark of a circuit can be clicked, and an orbit has a letter besides its colour', async () => {
  const elements = await drawn(circuit);
  const ids = [...circuit.frames, ...circuit.links, ...circuit.shapes].map(({ id }) => id);
  expect(elements.flatMap(({ attributes }) => attributes['data-id'] ?? [])).toEqual(ids);
  const inOrbit = elements.find(({ attributes }) => attributes.class === 'mark shape hue-0');
  expect(elementsOf(inOrbit).map(({ text }) => text)).toContain('A');
});

test('no two channels look alike', async () => {
  const kinds = Object.keys(NOTATIONS).filter(kind => !['step', 'branch'].includes(kind));
  const looks = new Set();
  for (const kind of kinds) looks.add(await svgOf(picture, { ...circuit, links: [{ ...circuit.links[0], kind }] }));
  expect(looks.size).toBe(kinds.length);
});

test('a lit mark has a heavier line', async () => {
  const heavy = async lit => (await drawn(tree, lit)).filter(({ attributes }) => attributes['stroke-width'] === '3');
  expect(await heavy([])).toEqual([]);
  expect(await heavy([`b${NAME}`])).not.toEqual([]);
});

test('a character that XML cannot hold is replaced', async () => {
  const svg = await svgOf({ title: 'a\u0001\ud800b', notes: [] }, plot);
  expect(elementsOf(parseXml(svg))[1].text).toBe('a��b');
});

test.each([circuit, tree])('Graphviz reads the DOT of figure %#, and shows the names as they are', async figure => {
  const { status, errors, output } = (await instance()).render(dotOf(picture, figure), { format: 'svg' });
  // This build has no widths for letters such as ×.
  const problems = errors.filter(({ message }) => !message.includes('no value for width'));
  expect({ status, problems }).toEqual({ status: 'success', problems: [] });
  const texts = elementsOf(parseXml(output)).filter(({ name, text }) => name === 'text' && text === NAME);
  expect(texts.length).toBeGreaterThanOrEqual(figure.shapes.length + figure.links.length);
});
