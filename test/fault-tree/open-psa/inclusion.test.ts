import { expect, test } from 'vitest';
import { select } from '../../../server/src/fault-tree/open-psa/xpointer.js';
import { randomSource, times } from '../../support/random.js';
import { event, gate, mef, model, oneEvent, problems, read, tag, treeOf, use } from './support.js';

const DATA = mef(tag('model-data', event('a'), event('b')));
const including = (attributes, ...content) =>
  mef(tag('define-fault-tree name="FT"', gate('Top', use('a'))), tag(`xi:include ${attributes}`, ...content));
const namesIn = tree => tree.elements.map(({ name }) => name).join(' ');

test.each([
  ['', 'Top a b'],
  ['xpointer="xpointer(/opsa-mef/*)"', 'Top a b'],
  ['xpointer="xpointer(/opsa-mef/model-data/*[1])"', 'Top a'],
  [`xpointer="xpointer(//define-basic-event[@name='a'])"`, 'Top a'],
  ['xpointer="element(/1/1/1)"', 'Top a'],
  ['xpointer="element(/1/7) element(/1/1)"', 'Top a b'],
])('including with %s', (pointer, names) => {
  expect(namesIn(treeOf(including(`href="d.xml" ${pointer}`), { others: { 'd.xml': DATA } }))).toBe(names);
});

test('paths are relative to the including file, and a pointer sees nested inclusions', () => {
  const others = { 'my parts/one.xml': mef('<xi:include href="two.xml"/>'), 'my parts/two.xml': DATA };
  const { tree, snapshot } = read(including('href="my parts/one.xml" xpointer="xpointer(//model-data)"'), { others });
  expect(namesIn(tree)).toBe('Top a b');
  expect(snapshot.get(tree.elements[1].span.uri)).toBe(DATA);
});

test('a fallback stands in for a missing file', () => {
  expect(namesIn(treeOf(including('href="gone.xml"', tag('xi:fallback', event('a')))))).toBe('Top a');
});

test('a fallback does not stand in for a file that exists', () => {
  const others = { 'd.xml': { reason: 'may not be accessed' } };
  expect(problems(including('href="d.xml"', tag('xi:fallback', event('a'))), { others })).toEqual([
    expect.stringMatching(/^include\/not-found .*may not be accessed/),
  ]);
});

test('an inclusion may be the root of a file, if it gives one element', () => {
  const root = more => `<include xmlns="http://www.w3.org/2001/XInclude" href="d.xml" ${more}/>`;
  const others = { 'd.xml': DATA, 'link.xml': root('') };
  const text = including('href="link.xml" xpointer="element(/1/1)"', tag('xi:fallback', event('a')));
  expect(namesIn(treeOf(text, { others }))).toBe('Top a b');
  expect(problems(root('xpointer="xpointer(//float)"'), { others })).toEqual([expect.stringMatching(/this gives 2/)]);
});

test('a pointer gives what each step gives by itself, once each and in the order of the document', () => {
  let found = 0;
  for (const seed of times(300)) {
    const random = randomSource(seed);
    const all = [];
    const grow = depth => {
      const node = { name: random.pick(['a', 'b']), attributes: { k: random.pick(['x', 'y']) } };
      all.push(node);
      return Object.assign(node, { children: times(depth < 4 ? random.int(1, 3) : 0, () => grow(depth + 1)) });
    };
    const root = grow(1);
    const below = node => [node, ...node.children.flatMap(below)];
    let [path, reached] = ['', [{ children: [root] }]];
    for (let left = random.int(1, 3); left > 0; left--) {
      const [axis, name] = [random.pick(['/', '//', '//']), random.pick(['a', 'b', '*'])];
      const [isKeyed, isSecond] = times(2, () => random.int(0, 3) === 0);
      path += `${axis}${name}${isKeyed ? "[@k='x']" : ''}${isSecond ? '[2]' : ''}`;
      reached = (axis === '//' ? reached.flatMap(below) : reached).flatMap(({ children }) =>
        children
          .filter(child => [child.name, '*'].includes(name) && (!isKeyed || child.attributes.k === 'x'))
          .filter((_, at) => !isSecond || at === 1),
      );
    }
    const places = select(root, `xpointer(${path})`).map(node => all.indexOf(node));
    expect(places, path).toEqual(times(all.length).filter(at => reached.includes(all[at])));
    found += places.length;
  }
  expect(found).toBeGreaterThan(300);
});

test('a pointer finds both copies of a file that is included twice', () => {
  const others = { 'or.xml': tag('or', use('a')), 'both.xml': mef('<xi:include href="or.xml"/>'.repeat(2)) };
  const vote = tag('atleast min="2"', '<xi:include href="both.xml" xpointer="xpointer(//event)"/>');
  expect(treeOf(mef(gate('Top', vote), event('a')), { others }).elements[0].inputs).toEqual([1, 1]);
});

test.each([
  ['href="gone.xml"', /^include\/not-found \[gone.xml\] .*does not exist/],
  ['href="loop.xml"', /^include\/cycle \[main.xml\]/],
  ['href="d.xml" xpointer="xpointer(/other/*)"', /selects nothing/],
  ['href="d.xml" xpointer="xpointer(/opsa-mef/*[last()])"', /not supported/],
  ['href="d.xml" xpointer="xpointer(/opsa-mef/* | /x)"', /not supported/],
  ['href="d.xml" xpointer="xpointer(/opsa-mef/node()[1])"', /not supported/],
  [`href="d.xml" xpointer="xpointer(//*[@name='^^'])"`, /not supported/],
  ['xpointer="element(/1/1)"', /into the same file is not supported/],
  ['href="d.xml" parse="text"', /Only XML/],
  ['href="d.xml" xml:base="sub/"', /xml:base/],
])('%s is refused', (attributes, problem) => {
  const others = { 'd.xml': DATA, 'loop.xml': mef('<xi:include href="main.xml"/>') };
  expect(problems(including(attributes), { others })).toEqual([expect.stringMatching(problem)]);
});

test.each(['<xi:include href="d.xml"/>', '<xi:fallback/><xi:fallback/>', '<xi:other/>'])(
  '%s in an inclusion is refused',
  inner => {
    expect(problems(including('href="d.xml"', inner), { others: { 'd.xml': DATA } })).toEqual([
      expect.stringMatching(/may hold one fallback/),
    ]);
  },
);

// The files are a mock, which only records what it is asked for.
test.each(['http://a.invalid/d.xml', '//a.invalid/d.xml', 'file://a.invalid/d.xml', 'file:////a.invalid/d', 'data:,x'])(
  '%s is never read',
  href => {
    const asked = [];
    expect(problems(including(`href="${href}"`), { asked })).toEqual([expect.stringMatching(/Only local files/)]);
    expect(asked).toEqual([]);
  },
);

test('inclusions that double at each step meet a limit', () => {
  const twice = at => mef(`<xi:include href="${at + 1}.xml"/>`.repeat(2));
  const others = { ...Object.fromEntries(times(60, at => [`${at}.xml`, twice(at)])), '60.xml': mef() };
  expect(problems(including('href="0.xml"'), { others })).toEqual([expect.stringMatching(/^limit\/exceeded/)]);
});

test('a DOCTYPE is passed over, unless the model would depend on it', () => {
  const asked = [];
  expect(problems(`<!DOCTYPE opsa-mef SYSTEM "mef.dtd">${oneEvent(0.5)}`, { asked })).toEqual([]);
  const withEntity = `<!DOCTYPE opsa-mef [<!ENTITY data SYSTEM "d.xml">]>${model('&data;')}`;
  expect(problems(withEntity, { asked })).toEqual([expect.stringMatching(/&data; is not expanded/)]);
  const withDefault = `<!DOCTYPE opsa-mef [<!ATTLIST define-gate role CDATA "private">]>${oneEvent(0.5)}`;
  expect(problems(withDefault)).toEqual([expect.stringMatching(/Attribute lists/)]);
  expect(asked).toEqual([]);
});
