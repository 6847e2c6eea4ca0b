import { describe, expect, test } from 'vitest';
import { filesOfSnapshot } from '../../../server/src/core/files.js';
import { editText, textAt } from '../../../server/src/core/text.js';
import { openModel } from '../../../server/src/gr1/language/open-model.js';
import { parseFile } from '../../../server/src/gr1/language/parse.js';
import { renameProblem } from '../../../server/src/lsp/usages.js';
import { randomSource, times } from '../../support/random.js';

const [URI, LIBRARY_URI] = ['file:///plant/kiln.spectra', 'file:///plant/shared.spectra'];

const LIBRARY = `spec Shared
type Slot = Int(0..1);
/**
 * <b>Answers</b> each cause.
 */
pattern answers(cause, effect) {
  var {IDLE, BUSY} phase;
  ini phase = IDLE;
  G next(phase = BUSY) <-> (phase = BUSY | cause) & !effect;
  GF phase = IDLE;
}
`;

const KILN = `import "shared.spectra"
spec Kiln

type Heat = {COLD, WARM, HOT};
-- How many trays fit.
define
  TRAYS := 2;
  isHot := heat = HOT;
env boolean[TRAYS] loaded; // From the scales.
sys boolean[TRAYS] fired;
sys Heat heat;
sys {OPEN, SHUT} door;
sys Int(0..3) fan;
predicate isReady(Slot tray, Heat least): loaded[tray] & heat = least;
monitor boolean wasHot {
  ini !wasHot;
  G next(wasHot) = isHot;
}
counter wear(0..3) {
  wear = 0;
  inc: wasHot;
  overflow: keep;
}
regexp warming := [heat = WARM]+ ([isHot] | ~[true]){1, 2};
gar served{Slot s}: answers(loaded[s], fired[s]);
gar safe: alw forall t in Slot . fired[t] -> (isReady(t, HOT) &
  // Never with the door open.
  door = SHUT
);
gar trig warming |=> [wear < 3 | fired.any];
gar GF (fan in {0, 2-3}) & fan - 1 > -1;
@symmetry {
  arrays: loaded, fired;
  indexes: 0..1;
}
`;

const files = {
  ...filesOfSnapshot(new Map([[LIBRARY_URI, LIBRARY]]), ''),
  list: folder => (/plant\/?$/.test(folder) ? ['kiln.spectra', 'notes.txt', 'old/', 'shared.spectra'] : ['a.spectra']),
};
const open = text => openModel({ uri: URI, text, files });
const atCursor = (text, ask) => ask(open(text.replace('▮', '')), text.indexOf('▮'));
const labels = text => atCursor(text, (model, offset) => model.completions(offset).map(({ label }) => label));
const formatted = text => editText(text, open(text).format('  '));
const usesOf = (model, name) => model.occurrences.filter(({ things }) => things[0].name === name);
const lexemes = text => {
  const { tokens, comments } = parseFile('file:///lexed.spectra', text);
  return [...tokens, ...comments].map(({ image }) => image);
};

describe('names', () => {
  test('every name of a sound file is bound to a declaration of its spelling', () => {
    const { occurrences, snapshot, diagnostics } = open(KILN);
    expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    for (const [uri, text] of snapshot) {
      const bound = new Set(occurrences.filter(({ span }) => span.uri === uri).map(({ span }) => span.start));
      const unbound = parseFile(uri, text).tokens.filter(
        ({ tokenType, startOffset }) => tokenType.name === 'ID' && !bound.has(startOffset),
      );
      expect(unbound.map(({ image }) => image)).toEqual(uri === URI ? ['inc', 'overflow', 'any'] : []);
    }
    for (const { span, things } of occurrences)
      expect(textAt(snapshot, things[0].declaration)).toBe(textAt(snapshot, span));
  });

  test.each([
    ['Kiln', 'module', 'spec Kiln', undefined],
    ['TRAYS', 'constant', 'define TRAYS := 2', 'How many trays fit.'],
    ['loaded', 'variable', 'env boolean[TRAYS] loaded', 'From the scales.'],
    ['answers', 'prototype', 'pattern answers(cause, effect)', 'Answers each cause.'],
    ['wasHot', 'variable', 'monitor boolean wasHot', undefined],
    ['wear', 'variable', 'counter wear(0..3)', undefined],
    ['WARM', 'literal', 'type Heat = {COLD, WARM, HOT}', undefined],
    ['t', 'parameter', 'forall t in Slot', undefined],
    ['tray', 'parameter', 'Slot tray', undefined],
    ['served', 'proposition', 'gar served{Slot s}: answers(loaded[s], fired[s])', undefined],
  ])('%s has a kind, a signature and its comment', (name, ...expected) => {
    const { kind, signature, documentation } = usesOf(open(KILN), name).at(-1).things[0];
    expect([kind, signature, documentation]).toEqual(expected);
  });

  test('imports are links, and their names lead into them', () => {
    const model = open(KILN);
    expect(model.links.map(({ target }) => target)).toEqual([LIBRARY_URI]);
    expect(usesOf(model, 'Slot').map(({ things }) => things[0].declaration.uri)).toEqual(times(4, () => LIBRARY_URI));
  });

  test('a bound variable hides a global one in its body alone', () => {
    const model = open('spec P sys boolean i; gar (forall i in boolean . i) & i;');
    expect(usesOf(model, 'i').map(({ things }) => things[0].kind)).toEqual([
      'variable',
      'parameter',
      'parameter',
      'variable',
    ]);
  });

  test('a shared member leads to each enumeration, since members are matched by spelling', () => {
    const model = open('spec P sys {A, B} x; sys {A, B} y; gar x = y & y = A;');
    expect(usesOf(model, 'A').map(({ things }) => things.length)).toEqual([2, 2, 2]);
  });

  test('stay bound through syntax errors', () => {
    expect(usesOf(open('spec P\nsys boolean a\ngar a & ;\ngar ) a;\ngar GF a'), 'a')).toHaveLength(4);
  });

  test('a rename is refused unless every name keeps its meaning', () => {
    const problem = (name, newName) => {
      const view = { uri: URI, model: open(KILN), formalism: { open: openModel } };
      const usages = usesOf(view.model, name).map(({ span }) => ({ span, views: [view] }));
      return renameProblem(usages, newName, files);
    };
    for (const pair of ['fired>baked', 'answers>follows', 'HOT>GLOWING', 't>s', 'safe>sound', 'fan>^GF'])
      expect(problem(...pair.split('>')), pair).toBeUndefined();
    for (const pair of ['fired>loaded', 't>door', 'fan>GF', 'safe>served', 'HOT>COLD', 'heat>2x', 'HOT>7'])
      expect(problem(...pair.split('>')), pair).toBeDefined();
  });
});

test('the outline lists declarations, with members and pattern variables below them', () => {
  const show = items => items.map(({ name, children }) => name + (children.length ? `(${show(children)})` : '')).join();
  expect(show(open(KILN).outline())).toBe(
    'Kiln,Heat(COLD,WARM,HOT),TRAYS,isHot,loaded,fired,heat,door(OPEN,SHUT),fan,isReady,wasHot,wear,warming,served,safe,' +
      'gar trig warming |=> [wear < 3 | fired.any],gar GF (fan in {0, 2-3}) & fan - 1 > -1,@symmetry',
  );
  expect(show(open(LIBRARY).outline())).toBe('Shared,Slot,answers(phase(IDLE,BUSY))');
});

test('blocks, lists of defines and long constraints fold', () => {
  const folded = open(KILN)
    .folds()
    .filter(({ isComment }) => !isComment)
    .map(({ span }) => KILN.slice(span.start, span.end).split('\n'));
  expect(folded.map(lines => `${/\S+/.exec(lines[0])} ${lines.length}`).join()).toBe(
    'define 3,monitor 3,counter 4,gar 4,@symmetry 3',
  );
});

describe('completion', () => {
  test.each([
    ['▮', ['gar', 'env', 'define', '@symmetry'], ['fan', 'GF']],
    ['sys ▮', ['boolean', 'Int', 'Heat', 'Slot'], ['fan', 'gar']],
    ['sys Int(0..▮', ['TRAYS'], ['fan', 'Heat']],
    ['gar ▮', ['GF', 'alw', 'trig', 'answers', 'fan', 'isReady', 'wear'], ['Heat', 'safe', 'tray', 'phase', 'IDLE']],
    ['gar more: ans▮', ['answers', 'GF'], ['gar']],
    ['gar G fan > 0 & ▮', ['next', 'fired', 'isHot', 'PREV'], ['GF', 'answers', 'warming']],
    ['gar G fan ▮', ['in', 'and', 'mod'], ['fan']],
    ['gar more{Slot k}: GF fired[▮', ['k'], ['s']],
    ['gar more{▮', ['Slot', 'Int'], ['fan']],
    ['gar forall k in ▮', ['Slot', 'boolean'], ['fan']],
    ['gar forall k in Slot . ▮', ['k', 'fired'], ['any']],
    ['gar (forall k in Slot . fired[k]) & ▮', ['fired'], ['k']],
    ['predicate p(Heat h, ▮', ['Heat', 'boolean'], ['fan']],
    ['predicate p(Heat h): ▮', ['h', 'fan'], ['tray']],
    ['pattern p(q) { var boolean v; ▮', ['q', 'v', 'var', 'GF'], ['fan']],
    ['pattern p(q) { var boolean v; G v & ▮ }', ['q', 'v'], ['fan', 'var']],
    ['counter c(0..1) { ▮ }', ['inc:', 'reset:', 'c'], ['GF']],
    ['gar trig ▮', ['warming'], ['fan']],
    ['gar trig [▮] |=> [true];', ['fan'], ['warming', 'next']],
    ['@symmetry { ▮', ['arrays:', 'indexes:'], ['fan']],
  ])('%s', (typed, offered, withheld) => {
    const found = labels(KILN + typed);
    expect(found).toEqual(expect.arrayContaining(offered));
    expect(withheld.filter(label => found.includes(label))).toEqual([]);
  });

  test.each([
    ['gar heat = ▮', 'COLD WARM HOT heat next'],
    ['gar G next(door) != S▮;', 'OPEN SHUT door next'],
    ['gar door in {OPEN, ▮', 'OPEN SHUT'],
    ['gar heat not in {▮', 'COLD WARM HOT'],
    ['gar isReady(0, ▮', 'COLD WARM HOT heat next'],
    ['type Row = Heat[2]; sys Row row; gar row[0] = ▮', 'COLD WARM HOT heat row next'],
    ['pattern p(q) { var {UP, DOWN} v; ini v = ▮', 'UP DOWN v next'],
    ['gar fired.▮', 'all any'],
    ['sys Int(0..1)[2] v; gar v.s▮', 'sum prod min max'],
    ['counter c(0..1) { overflow: ▮', 'keep modulo false'],
    ['@symmetry { arrays: loaded, ▮', 'loaded fired'],
    ['import "▮"', 'shared.spectra old/'],
    ["import 'old/▮", 'a.spectra'],
    ['sys boolean ▮', ''],
    ['gar forall ▮', ''],
    ['sys {A, ▮', ''],
    ['-- gar ▮', ''],
    ['/* gar ▮', ''],
  ])('%s gives just these', (typed, expected) => expect(labels(KILN + typed).join(' ')).toBe(expected));
});

test.each([
  ['gar isReady(▮', 'Slot tray'],
  ['gar isReady((1 + 0), ▮', 'Heat least'],
  ['gar answers(fan in {0, ▮', 'cause'],
  ['gar answers(isReady(0, HOT), next(▮', 'effect'],
  ['gar answers(isReady(0, ▮), true);', 'Heat least'],
  ['gar isReady(0, HOT) ▮', undefined],
  ['predicate p(▮', undefined],
])('signature help in %s', (typed, expected) => {
  const help = atCursor(KILN + typed, (model, offset) => model.signatureAt(offset));
  expect(help?.label.slice(...help.parameters[help.active])).toBe(expected);
});

describe('formatting', () => {
  test('restores the layout, with either line ending', () => {
    for (const text of [KILN, LIBRARY, KILN.replaceAll('\n', '\r\n')]) {
      const squeezed = text.replace(/^ +(?![ *])/gm, '').replace(/ ?(:=|<->|\|=>|&|,) /g, '$1');
      expect(formatted(squeezed)).toBe(text);
    }
  });

  test.each([
    ['spec P sys boolean a ;gar a;', 'spec P\nsys boolean a;\ngar a;\n'],
    ['monitor {A,B} m{m=A;}', 'monitor {A, B} m {\n  m = A;\n}\n'],
    ['gar x=1- - -1;', 'gar x = 1 - - -1;\n'],
    ['gar reset : a;', 'gar reset : a;\n'],
    ['gar forall c in C.all;', 'gar forall c in C . all;\n'],
    ['gar a; /* open\n  b=c', 'gar a; /* open\n  b=c'],
  ])('%j', (text, expected) => expect(formatted(text)).toBe(expected));
});

test('no feature fails on a damaged file, and formatting it changes white space once', () => {
  const pieces = [
    ...new Set(lexemes(KILN + LIBRARY)),
    '"',
    "'",
    '/*',
    '--',
    '\n',
    '\r\n',
    '^',
    '§',
    'in',
    'var',
    'GEF',
  ];
  for (const seed of times(300)) {
    const random = randomSource(seed);
    let text = random.pick([KILN, KILN, LIBRARY]);
    const offsets = times(random.int(1, 4), () => {
      const at = random.int(0, text.length);
      const dropped = random.pick([0, 0, 1, 3, 12, text.length]);
      text = text.slice(0, at) + (random.chance(0.7) ? ` ${random.pick(pieces)} ` : '') + text.slice(at + dropped);
      return at;
    });
    const model = open(text);
    for (const at of [0, text.length, ...offsets.flatMap(offset => times(12, step => offset + step))]) {
      expect(model.completions(Math.min(at, text.length)).filter(({ label }) => !label)).toEqual([]);
      model.signatureAt(Math.min(at, text.length));
    }
    for (const { span, things } of model.occurrences) {
      expect(textAt(model.snapshot, span), text).toBe(things[0].name);
      expect(things[0].signature + (things[0].documentation ?? ''), text).not.toBe('');
    }
    for (const { name, span, nameSpan } of model.outline().flatMap(item => [item, ...item.children]))
      expect(name !== '' && span.start <= nameSpan.start && nameSpan.end <= span.end, text).toBe(true);
    expect(model.folds().filter(({ span }) => !(span.start < span.end))).toEqual([]);
    const once = editText(text, model.format('  '));
    expect(lexemes(once), text).toEqual(lexemes(text));
    expect(formatted(once), text).toBe(once);
  }
});
