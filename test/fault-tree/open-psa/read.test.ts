import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { UsageError } from '../../../server/src/core/formalism.js';
import { textAt } from '../../../server/src/core/text.js';
import { chanceAt, describeLaw, neverRecovers } from '../../../server/src/fault-tree/laws.js';
import { times } from '../../support/random.js';
import { bruteForce, event, expectNear, fails, gate, group, house, mef, model, named } from './support.js';
import { oneEvent, parameter, problems, read, tag, TIME, treeOf, use, value } from './support.js';

const ABC = ['a', 'b', 'c'].map(name => event(name)).join('');
const lawOf = (...parts) => named(treeOf(oneEvent(...parts)), 'E').law;
const inputNames = (tree, name) => named(tree, name).inputs.map(input => tree.elements[input].name);

describe('formulas', () => {
  test.each([
    [tag('and', use('a b c')), (a, b, c) => a && b && c],
    [tag('or', use('a b')), (a, b) => a || b],
    [tag('not', use('a')), a => !a],
    [tag('xor', use('a b c')), (a, b, c) => (a + b + c) % 2],
    [tag('nand', use('a b c')), (a, b, c) => !(a && b && c)],
    [tag('nor', use('a b')), (a, b) => !(a || b)],
    [tag('iff', use('a b')), (a, b) => a === b],
    [tag('iff', use('a b c')), (a, b, c) => Number(a === b) === c],
    [tag('iff', use('a b c a')), (a, b, c) => Number(Number(a === b) === c) === a],
    [tag('iff', use('a')), a => a],
    [tag('imply', use('a b')), (a, b) => !a || b],
    [tag('atleast min="2"', use('a a b c')), (a, b, c) => 2 * a + b + c >= 2],
    [tag('atleast min="0"', use('a b')), () => true],
    ...['0 0', '0 2', '0 3', '1 1', '1 2', '2 3', '2 9'].map(bounds => {
      const [min, max] = bounds.split(' ');
      return [
        tag(`cardinality min="${min}" max="${max}"`, use('a b c')),
        (a, b, c) => a + b + c >= min && a + b + c <= max,
      ];
    }),
    ['<constant value="true"/>', () => true],
    ['<basic-event name="b"/>', (a, b) => b],
    ['<event name="c" type="basic-event"/>', (a, b, c) => c],
    [tag('or', tag('and', use('a'), tag('not', use('b'))), '<constant value="false"/>'), (a, b) => a && !b],
  ])('%s', (formula, expected) => {
    const tree = treeOf(model(gate('Top', formula), ABC));
    expect(tree.tops).toHaveLength(1);
    for (const state of times(8)) {
      const bits = times(3, at => (state >> at) & 1);
      const failed = ['a', 'b', 'c'].filter((_, at) => bits[at]);
      expect(fails(tree, tree.tops[0], failed), `${failed}`).toBe(Boolean(expected(...bits)));
    }
  });

  test('a made-up name avoids those of the file', () => {
    const tree = treeOf(model(gate('G', tag('nand', use('G_1 a'))), event('G_1'), ABC));
    expect(new Set(tree.elements.map(({ name }) => name)).size).toBe(tree.elements.length);
  });

  test('each unused gate is a top, across files', () => {
    const tree = treeOf([model(gate('A', use('B')), gate('C', use('a'))), model(gate('B', use('b')), ABC)]);
    expect(tree.tops.map(top => tree.elements[top].name)).toEqual(['A', 'C']);
    expect(tree.defaultTime).toBe(8760);
  });

  test('labels and places', () => {
    const labelled = `<define-basic-event name = 'E'><label>😀 A\n  &amp; B</label><int value="1"/></define-basic-event>`;
    const { tree, snapshot } = read(model(labelled, gate('Top', tag('or', use('E')))));
    const [E, top] = tree.elements;
    expect(E.label).toBe('😀 A & B');
    const spans = [E.nameSpan, E.lawSpan, E.span, top.nameSpan, top.typeSpan, top.inputSpans[0]];
    expect(spans.map(span => textAt(snapshot, span))).toEqual(['E', '<int value="1"/>', labelled, 'Top', 'or', 'E']);
  });
});

test('a private name hides a public one, and is reached by its path', () => {
  const component = tag('define-component name="C" role="private"', gate('G', tag('or', use('a b'))), event('a'));
  const tree = treeOf([
    model(gate('Top', tag('or', use('a C.G FT.C.a'))), component, ABC),
    mef(tag('define-fault-tree name="Other"', gate('Far', use('FT.C.G')))),
  ]);
  expect(inputNames(tree, 'Top')).toEqual(['a', 'FT.C.G', 'FT.C.a']);
  expect(inputNames(tree, 'FT.C.G')).toEqual(['FT.C.a', 'b']);
  expect(inputNames(tree, 'Far')).toEqual(['FT.C.G']);
  expect(problems(model(gate('Top', use('G')), component, ABC))).toEqual([expect.stringMatching(/mean 'FT.C.G'/)]);
});

describe('laws', () => {
  test('take their simplest form', () => {
    expect(lawOf('')).toEqual({ kind: 'missing' });
    expect(lawOf(tag('div', 1, 2, 2))).toEqual({ kind: 'constant', probability: 0.25 });
    const exponential = tag('exponential', value('r'), TIME);
    expect(lawOf(exponential, parameter('r', 2))).toEqual({ kind: 'erlang', rate: 2, phases: 1, share: 1 });
    expect(lawOf(tag('mul', exponential, 0.5), parameter('r', 2))).toMatchObject({ kind: 'erlang', share: 0.5 });
    expect(lawOf(tag('Weibull', 5, 2, 0, TIME))).toEqual({ kind: 'weibull', scale: 5, shape: 2 });
    expect(lawOf(tag('Weibull', 5, 2, 1, TIME)).kind).toBe('expression');
  });

  test('keep tiny values through folding', () => {
    expectNear(lawOf(tag('sub', 1, tag('exp', -1e-120))).probability, 1e-120);
  });

  test.each([
    ['<extern-function name="f"/>', /extern function 'f'/],
    [tag('mul', 0.1, '<test-initiating-event name="i"/>'), /event tree/],
    [tag('exponential', value('yearly'), TIME), /mixes years and hours/],
    [tag('exponential', value('fits'), 1), /mixes fit and hours/],
    [tag('exponential', 1, '<system-mission-time unit="years"/>'), /in years/],
  ])('%s is unsupported', (expression, reason) => {
    const law = lawOf(expression, parameter('yearly', 1, 'unit="years-1"'), parameter('fits', 1, 'unit="fit"'));
    expect(law).toEqual({ kind: 'unsupported', reason: expect.stringMatching(reason) });
  });

  test('a parameter that states its unit has converted its parts', () => {
    const rates =
      parameter('y', 876, 'unit="years-1"') + parameter('h', tag('div', value('y'), 8760), 'unit="hours-1"');
    expect(lawOf(tag('exponential', value('h'), TIME), rates).rate).toBe(0.1);
  });

  test('definitions override parameters and house events', () => {
    const text = oneEvent(tag('mul', value('p'), 0.5), parameter('p', 1), house('H', false));
    const { tree, unusedDefinitions } = read(text, { define: { p: '0.5', H: 'true', E: '1' } });
    expect([named(tree, 'E').law.probability, named(tree, 'H').isTrue, unusedDefinitions]).toEqual([0.25, true, ['E']]);
    for (const define of [{ p: '' }, { p: '0x1' }, { H: '2' }])
      expect(() => read(text, { define })).toThrow(UsageError);
  });
});

describe('common-cause groups', () => {
  const grouped = (...parts) => model(gate('Top', tag('and', use('a b'))), group(...parts));

  test.each([
    ['beta-factor', [0.2], [0.08, undefined, 0.02]],
    ['MGL', [0.2, 0.25], [0.08, 0.0075, 0.005]],
    ['alpha-factor', [0.7, 0.2, 0.1], [0.05, 0.02 / 1.4, 0.03 / 1.4]],
    ['phi-factor', [0.7, 0.2, 0.1], [0.07, 0.02, 0.01]],
  ])('%s', (kind, factors, expected) => {
    const tree = treeOf(grouped(kind, 'a b c', 0.1, factors));
    expect(['[a]', '[a c]', '[a b c]'].map(name => named(tree, name)?.law.probability)).toEqual(
      expected.map(probability => probability && expect.closeTo(probability, 14)),
    );
    expect(inputNames(tree, 'b')).toEqual(expected[1] ? ['[b]', '[a b]', '[b c]', '[a b c]'] : ['[b]', '[a b c]']);
    expect(tree.tops).toHaveLength(1);
  });

  test('size is limited by the events made, and not by the members', () => {
    const members = `a b ${times(38, at => `m${at}`).join(' ')}`;
    expect(treeOf(grouped('beta-factor', members, 0.1, [0.1])).elements).toHaveLength(82);
    const factors = times(39, () => 0.1);
    expect(problems(grouped('MGL', members, 0.1, factors))).toEqual([expect.stringMatching(/^limit\/exceeded/)]);
  });

  test.each([
    [['gamma', 'a b', 0.1, [0.1]], /^syntax \[gamma\]/],
    [['beta-factor', 'a b', 0.1, [0.1, 0.2]], /one factor/],
    [['beta-factor', 'a b', 2, [0.1]], /^value\/out-of-range.*distribution/],
    [['MGL', 'a b', 0.1, [0.1, 0.1]], /levels 2 to 2, and not 3/],
    [['MGL', 'a b c', 0.1, [tag('factor level="3"', 0.1)]], /no factor for level 2/],
    [['phi-factor', 'a b', 0.1, [0.5, 0.2]], /add up to 1/],
    [['alpha-factor', 'a b', 0.1, [0, 0]], /all be 0/],
    [['MGL', 'a b a', 0.1, [0.1]], /^name\/duplicate/],
  ])('%j is refused', (parts, problem) => {
    expect(problems(grouped(...parts))).toEqual([expect.stringMatching(problem)]);
  });

  test('the example has its common cause as a single point of failure', () => {
    const tree = treeOf(readFileSync(new URL('../../../examples/cooling.xml', import.meta.url), 'utf8'));
    expect(bruteForce(tree, 8760).cutSets).toContain('[PumpA PumpB PumpC]');
  });
});

test('what would change results is an obstacle, and event trees get one note', () => {
  const extras = ['substitution', 'alignment', 'event-tree', 'initiating-event'].map(
    kind => `<define-${kind} name="X"/>`,
  );
  const { tree, diagnostics } = read([oneEvent(0.5), mef(...extras)]);
  expect(tree.obstacles.map(({ what }) => what)).toEqual(["the substitution 'X'", "the alignment 'X'"]);
  expect(diagnostics.map(({ code }) => code)).toEqual(['tree/not-analysed']);
});

test.each([
  ['<opsa-mef>😀<a></b></opsa-mef>', /^syntax \[<\] .*well-formed/],
  ['<html/>', /^syntax \[html\]/],
  [model(ABC), /^tree\/top/],
  [oneEvent(0.5, '<define-gaet name="x"/>'), /^syntax .*mean 'define-gate'/],
  [oneEvent(0.5, '<define-gate name="x"/>'), /takes one formula/],
  [oneEvent(0.5, event('E')), /^name\/duplicate \[E\]/],
  [oneEvent(0.5, '<define-basic-event name="x" role="secret"/>'), /^syntax \[secret\]/],
  [oneEvent('0.5'), /cannot hold text/],
  [oneEvent(1.5), /^value\/out-of-range/],
  [oneEvent('<float value="1,5"/>'), /^syntax \[1,5\]/],
  [oneEvent(tag('div', 1, 0)), /no finite value/],
  [oneEvent(tag('exponential', -1, TIME)), /failure rate .* at least 0/],
  [oneEvent(tag('periodic-test', 1, TIME)), /takes 4, 5 or 11/],
  [oneEvent(tag('weibull', 1, 1, 0, TIME)), /mean 'Weibull'/],
  [oneEvent(tag('switch', tag('case', 1, 1))), /default/],
  [oneEvent(tag('histogram', 1, tag('bin', 0.5, 1))), /must rise/],
  [oneEvent(value('rat'), parameter('rate', 1)), /^name\/unknown \[rat\].*mean 'rate'/],
  [oneEvent(value('p'), parameter('p', value('q')), parameter('q', value('p'))), /^tree\/cycle.*p → q → p/],
  [oneEvent('<parameter name="p" unit="years"/>', parameter('p', 1, 'unit="hours"')), /^type\/mismatch/],
  [
    oneEvent(
      tag('mul', value('p'), value('q')),
      parameter('p', 1, 'unit="hours"'),
      parameter('q', 1, 'unit="years-1"'),
    ),
    /^tree\/ignored.*mixes hours and years/,
  ],
  [model(gate('G', '<gate name="a"/>'), ABC), /^type\/mismatch.*basic event, not a gate/],
  [model(gate('G', tag('nand', use('H a'))), gate('H', use('G')), ABC), /^tree\/cycle.*G → H → G/],
  [model(gate('G', tag('not', use('a b'))), ABC), /^tree\/inputs/],
  [model(gate('G', '<or/>')), /^tree\/inputs/],
  [model(gate('G', tag('atleast min="3"', use('a b'))), ABC), /^tree\/vote-count \[3\]/],
  [model(gate('G', tag('atleast min="1" max="1"', use('a b'))), ABC), /no attribute 'max'/],
  [model(gate('G', tag('pand', use('a b'))), ABC), /not a formula/],
])('%s has one problem', (text, problem) => {
  expect(problems(text)).toEqual([expect.stringMatching(problem)]);
});

describe('depth', () => {
  test('chains of 10,000 gates and parameters', () => {
    const gates = times(10_000, at => gate(`G${at}`, use(`G${at + 1}`))).join('');
    const parameters = times(10_000, at => parameter(`p${at}`, tag('mean', value(`p${at + 1}`), value(`p${at + 1}`))));
    const ends = event('G10000', value('p0')) + parameter('p10000', tag('exponential', 1, TIME));
    const { law } = named(treeOf(model(gates, parameters.join(''), ends)), 'G10000');
    expectNear(chanceAt(law, 1).failed, 1 - 1 / Math.E);
    expect([neverRecovers(law), describeLaw(law).length < 80]).toEqual([true, true]);
  }, 30_000);

  test.each([600, 100_000])('%i nested formulas are refused', depth => {
    const text = model(gate('G', '<not>'.repeat(depth) + use('a') + '</not>'.repeat(depth)), ABC);
    expect(problems(text)).toEqual([expect.stringMatching(/^limit\/exceeded/)]);
  });

  test('490 nested formulas are read', () => {
    const text = model(gate('G', '<not>'.repeat(490) + use('a') + '</not>'.repeat(490)), ABC);
    expect(bruteForce(treeOf(text), 1).cutSets).toEqual(['a']);
  });
});

test('a histogram weighs the value of each bin by its width, and says that SCRAM does not', () => {
  const text = oneEvent(tag('histogram', 10, tag('bin', 20, 0.1), tag('bin', 50, 0.3)));
  expectNear(named(read(text).tree, 'E').law.probability, (10 * 0.1 + 30 * 0.3) / 40);
  expect(problems(text)).toEqual([expect.stringMatching(/\[histogram\] .*mean of 0\.25\. SCRAM .*mean of 30\./)]);
});

test.each(['label', 'attributes', 'attributes><attribute name="x" value="y"'])('nothing is lost in <%s>', head => {
  const ends = head.match(/label|attributes?/g).map(name => `</${name}>`);
  const lost = `<${head}>${gate('Lost', use('a'))}${ends.reverse().join('')}`;
  const withGroup = model(gate('Top', use('x')), group('beta-factor', 'x y', 0.1, [0.2]));
  const texts = [oneEvent(0.5, parameter('p', 1)), withGroup].flatMap(text =>
    [...text.matchAll(/<(opsa-mef|define-\S+|members|distribution|factor)( [^>]*)?>/g)].map(
      ({ 0: start, index }) => text.slice(0, index) + start + lost + text.slice(index + start.length),
    ),
  );
  expect(texts).toHaveLength(12);
  for (const text of texts) expect(problems(text), text).toEqual([expect.stringMatching(/^syntax \[define-gate\]/)]);
});
