import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { editText } from '../../server/src/core/text.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { sourceOf } from '../fault-tree/random-trees.js';
import { example, run } from '../support/models.js';
import { permutations, randomSource, times } from '../support/random.js';

const ofTree = (text, budget = new Budget()) =>
  faultTree.run('classify', sourceOf(text), { useSymmetry: true, definitions: new Map() }, budget);
const tree = (gates, events) => `toplevel T; ${gates} ${events.map(name => `${name} prob=0.1;`).join(' ')}`;
const vectorsOf = (length, radix) =>
  times(radix ** length, number => [...number.toString(radix).padStart(length, '0')].map(Number));

/** A random table that a few random permutations keep, and the verdict of brute force on it. */
function randomFunction(seed, length, radix) {
  const random = randomSource(seed);
  const moves = times(random.int(1, 2), () => random.shuffled(times(length)));
  const vectors = vectorsOf(length, radix);
  const table = new Map();
  for (const vector of vectors) {
    const value = random.int(0, radix - 1);
    for (const pending = [vector]; pending.length > 0;) {
      const own = pending.pop();
      if (table.has(own.join(''))) continue;
      table.set(own.join(''), value);
      pending.push(...moves.map(move => move.map(at => own[at])));
    }
  }
  const at = vector => table.get(vector.join(''));
  const keeps = (from, to) =>
    vectors.every(
      vector =>
        at(vector.map((value, input) => (from.includes(input) ? vector[to[from.indexOf(input)]] : value))) ===
        at(vector),
    );
  const read = times(length).filter(input => vectors.some(vector => at(vector.with(input, 0)) !== at(vector)));
  const isRing = ring => keeps(ring, [...ring.slice(1), ring[0]]);
  const isTotal = read.slice(1).every(input => keeps([read[0], input], [input, read[0]]));
  const hasRing = () => [...permutations(read.slice(1))].some(rest => isRing([read[0], ...rest]));
  const kind = read.length === 0 ? 'constant' : isTotal ? 'total' : hasRing() ? 'rotation' : 'neither';
  const check = found => {
    expect(found.kind, `seed ${seed}`).toBe(kind);
    const inputs = found.inputs.map(name => Number(/\d+/.exec(name)[0]));
    expect(inputs.toSorted()).toEqual(read);
    if (kind === 'rotation') expect([isRing(inputs), found.mirror]).toEqual([true, keeps(inputs, inputs.toReversed())]);
    const valueOf = values => at(times(length, input => Number(values[inputs.indexOf(input)] ?? 0)));
    const number = text => ({ works: 0, fails: 1 })[text] ?? Number(text);
    for (const { representative, value } of found.table?.rows ?? [])
      expect(number(value)).toBe(valueOf(representative));
    found.byCount?.forEach((value, count) => expect(number(value)).toBe(valueOf(times(count, () => 1))));
    if (found.table?.complete)
      expect(found.table.rows.reduce((total, { size }) => total + Number(size), 0)).toBe(radix ** read.length);
    return `${kind} ${found.mirror}`;
  };
  return { vectors, at, check };
}

test('non-coherent gates are classified as by brute force', () => {
  const seen = times(150, seed => {
    const length = 3 + (seed % 4);
    const { vectors, at, check } = randomFunction(seed, length, 2);
    const terms = vectors
      .filter(at)
      .map(vector => [`m${vector.join('')}`, vector.map((value, input) => `${value ? 'e' : 'n'}${input}`)]);
    const gates = [
      `T or never ${terms.map(([name]) => name).join(' ')}; never and e0 n0;`,
      ...terms.map(([name, inputs]) => `${name} and ${inputs.join(' ')};`),
      ...times(length, input => `n${input} not e${input};`),
    ];
    return check(
      ofTree(
        tree(
          gates.join(' '),
          times(length, input => `e${input}`),
        ),
      ).fields.function,
    );
  });
  expect(seen).toEqual(expect.arrayContaining(['total null', 'rotation true', 'rotation false', 'neither null']));
});

test('three-valued functions are classified as by brute force', () => {
  const seen = times(40, seed => {
    const length = 3 + (seed % 2);
    const { vectors, at, check } = randomFunction(seed, length, 3);
    const index = times(length, input => `${3 ** (length - 1 - input)} * x[${input}]`).join(' + ');
    const text = `FUNCTION int pick(int(0,2)[${vectors.length}] all, int i) = all[i];
      FUNCTION f(int(0,2)[${length}] x) = pick({${vectors.map(at).join(', ')}}, ${index});`;
    return check(run('classify', text, { main: 'f' }).fields.function);
  });
  expect(seen).toEqual(expect.arrayContaining(['total null', 'rotation true', 'rotation false', 'neither null']));
});

test('a shuffled ring of 120 is found with neighbours side by side, and its table is cut', () => {
  const random = randomSource(1);
  const names = random.shuffled(times(120, at => `e${at}`));
  const pairs = names.map((name, at) => `g${at} and ${name} ${names[(at + 1) % 120]};`);
  const top = `T or ${random.shuffled(times(120, at => `g${at}`)).join(' ')};`;
  const { fields, details } = ofTree(tree(top + pairs.join(' '), names.toSorted()));
  const places = fields.function.inputs.map(name => names.indexOf(name));
  expect(places.slice(1).every((place, at) => [1, 119].includes(Math.abs(place - places[at])))).toBe(true);
  expect(fields.function).toMatchObject({ kind: 'rotation', mirror: true, table: { complete: false } });
  expect(details).toMatch(/first 64 of 1\.1e34 classes\.$/);
});

test.each([
  ['T 2of4 a b c d;', 'at least 2 of 4'],
  ['T xor a b c d;', 'an odd number of 4'],
  ['T not X; X xor a b c d;', 'an even number of 4'],
  ['T not X; X 3of4 a b c d;', 'at most 2 of 4'],
  ['T xor X Y; X 2of4 a b c d; Y 3of4 a b c d;', 'exactly 2 of 4'],
  ['T xor X Y; X or a b c d; Y and a b c d;', 'between 1 and 3 of 4'],
  ['T xor X Y Z; X or a b c d; Y 2of4 a b c d; Z and a b c d;', 'exactly 1 or 4 of 4'],
])('%s fails on %s', (gates, words) => {
  expect(ofTree(tree(gates, [...'abcd'])).fields.function.words).toBe(`fails when ${words} have failed`);
});

const PAIRS = 'T or X Y Z; X and A B; Y and B C; Z and A C;';

test('a vote over unlike modules is named, and its rewrite keeps the function', () => {
  const text = tree(`${PAIRS} A or a b; B and c d; C or e f g;`, [...'abcdefg']);
  const { fields, fixes, status } = ofTree(text);
  expect([status, fields.function.kind]).toEqual(['fine', 'neither']);
  expect(fields.overGates).toMatchObject({
    over: 'modules',
    inputs: ['A', 'B', 'C'],
    byCount: ['works', 'works', 'fails', 'fails'],
  });
  expect(editText(text, fixes[0].edits)).toContain('T 2of3 A B C;');
});

test('trains that share a supply are taken as inputs', () => {
  const { fields } = ofTree(tree(`${PAIRS} A or a p; B or b p; C or c p;`, [...'abcp']));
  expect(fields.overGates).toMatchObject({ over: 'inputs', words: 'fails when at least 2 of 3 have failed' });
});

test('neither is a negative verdict, and running out of budget is none', () => {
  const text = tree('T or X Y; X and a b; Y and b c;', [...'abc']);
  expect(ofTree(text)).toMatchObject({ status: 'faulty', fields: { function: { kind: 'neither' } } });
  const events = times(200, at => `e${at}`);
  const large = tree(`T 100of200 ${events.join(' ')};`, events);
  expect(ofTree(large, new Budget().withWork(100))).toMatchObject({
    status: 'unanswered',
    fields: { function: null },
  });
});

test('the examples are what their comments say', () => {
  expect(ofTree(example('ring-main.dft')).fields.function).toMatchObject({ mirror: true, classes: { rotation: '14' } });
  const found = ['speed', 'isIdle', 'mayUnload'].map(
    main => run('classify', example('carousel.rsl'), { main }).fields.function,
  );
  expect(found).toMatchObject([{ kind: 'rotation', mirror: false }, { kind: 'total' }, { kind: 'neither' }]);
});

test('negative values and missing results are shown as they are', () => {
  const { rows } = run('classify', 'FUNCTION f(int(-1,1) a, int(-1,1) b) = 4 / (a + b);').fields.function.table;
  expect(rows.map(({ value }) => value)).toEqual(['-2', '-4', '(no value)', '(no value)', '4', '2']);
});

test.each([
  ['f(a, b) = a + b', /'a' has no type/],
  ['f(int a, int b) = a + b', /'a' has too many values/],
  ['f(Bool a, int(0,2) b) = a + b', /'b' of type int\(0,2\)/],
])('%s is refused with the cause', (definition, cause) => {
  const { status, diagnostics } = run('classify', `FUNCTION ${definition};`);
  expect([status, diagnostics[0].message]).toEqual(['unanswered', expect.stringMatching(cause)]);
});
