import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { circuit, example, MAIN, pool, run, withBuiltin } from '../../support/models.js';
import { draw, instancesShown, labelled, marksOf, totalOf } from './circuit-support.js';

const racks = (rackCount, slotCount) =>
  withBuiltin(`CIRCUIT Rack {
    fan = ROUTE_NODE;
    entry = new FIFO1(source[0]; fan);
    for (i = 0; i < ${slotCount}; i++) slot[i] = new FIFO1(fan; sink[0]);
  }
  CIRCUIT main {
    source[0] = ROUTE_NODE;
    for (i = 0; i < ${rackCount}; i++) rack[i] = new Rack(source[0]; sink[0]);
  }`);
const line = length =>
  circuit(
    `for (i = 0; i < ${length}; i++) f[i] = new FIFO1(n[i]; n[i + 1]); source[0] = n[0]; sink[0] = n[${length}];`,
  );
const kindsOf = marks => marks.map(({ kind }) => kind);

describe('notation', () => {
  test('builtin channels are links of their own kinds', () => {
    const { figure } = draw(
      circuit(`new SYNC(source[0]; a); new LOSSY_SYNC(a; b); new FILTER<{1}>(b; c); new FIFO1(c; d);
        new FIFO1_FULL<1>(d; e); new LOSSYFIFO1(e; sink[0]); new SYNCDRAIN(a, b); new ASYNCDRAIN(c, d);
        new SYNCSPOUT(; a, b); new ASYNCSPOUT(; c, d);`),
    );
    expect(kindsOf(figure.links).join(' ')).toBe(
      'sync lossy-sync filter fifo full-fifo lossy-fifo sync-drain async-drain sync-spout async-spout',
    );
    expect(figure.links[2].label).toEqual(['{1}']);
    expect(figure.links[4].sign).toBe('1');
  });

  test("a user's module is a component, whatever its name", () => {
    const { figure } = draw(
      'MODULE SYNC { in: X; out: Y; -[{X}]->; } CIRCUIT main { s = new SYNC(source[0]; sink[0]); }',
    );
    expect(figure.shapes.at(-1)).toMatchObject({ kind: 'component', label: ['s', 'SYNC'] });
    expect(figure.links).toMatchObject([
      { kind: 'wire', label: ['X'] },
      { kind: 'wire', label: ['Y'] },
    ]);
  });

  test('nodes show their kind, and a name only if they were given one', () => {
    const { figure } = draw(
      circuit(
        'fan = ROUTE_NODE; new SYNC(source[0]; fan); a = new FIFO1(fan; NULL); b = new SYNC(fan; NULL); c = new SYNC; join(b.B, c.A); sink[0] = c.B;',
      ),
    );
    expect(figure.shapes.map(({ kind, label, isBoundary }) => [kind, label.join(), isBoundary ?? false])).toEqual([
      ['node', 'source[0]', true],
      ['node', 'sink[0]', true],
      ['route-node', 'fan', false],
      ['open-end', '', false],
      ['node', '', false],
    ]);
  });

  test("marks lead to the user's statements, even from inside a library", () => {
    const text = example('workers.rsl');
    const [{ start, end }] = labelled(draw(text).figure, 'worker').spans;
    expect(text.slice(start, end)).toContain('worker[i] = new Worker(source[0]; finished[i])');
    const spans = marksOf(draw(example('scenario.rsl'), { opensAll: true }).figure).flatMap(mark => mark.spans);
    expect(new Set(spans.map(({ uri }) => uri))).toEqual(new Set([MAIN]));
  });
});

describe('folding', () => {
  test('a small pool is drawn whole, and a large one once', () => {
    const small = draw(pool(3));
    expect(small.isFolded).toBe(false);
    expect(small.figure.links.map(({ orbit }) => orbit)).toEqual([0, 0, 0]);
    const large = draw(pool(2000));
    expect(large.isFolded).toBe(true);
    expect(large.figure.links).toMatchObject([{ kind: 'fifo', label: ['slot[*]'], copies: '2,000' }]);
    expect(large.figure.orbits).toEqual(['2,000 × FIFO1: slot[0..1999]']);
    expect(draw(line(3)).isFolded).toBeUndefined();
  });

  test('nested pools nest', () => {
    const { figure } = draw(racks(5, 7), { isFolded: true });
    expect(figure.frames).toMatchObject([{ label: ['rack[*]: Rack'], copies: '5', opens: 'rack[0]' }]);
    expect(labelled(figure, 'fan').frame).toBe(figure.frames[0].id);
    expect(labelled(figure, 'slot').copies).toBe('7');
    expect(instancesShown(figure)).toBe(40);
  });

  test('a sub-circuit that a pool cuts across has no box', () => {
    const { figure, notes } = draw(
      withBuiltin(`CIRCUIT Two { a = new FIFO1(source[0]; sink[0]); b = new FIFO1(source[0]; sink[0]); }
        CIRCUIT main { two = new Two(source[0]; sink[0]); c = new FIFO1(source[0]; sink[0]); }`),
      { isFolded: true },
    );
    expect(figure).toMatchObject({ frames: [], links: [{ copies: '3' }] });
    expect(notes).toEqual([expect.stringContaining('No box is drawn for two')]);
  });

  test('a large ring is folded by orbit, and says so', () => {
    expect(draw(example('roundabout.rsl')).isFolded).toBe(false);
    const { figure, notes } = draw(example('roundabout.rsl'), {}, { define: { sections: 40 } });
    expect(labelled(figure, 'section').copies).toBe('40');
    expect(labelled(figure, 'road').copies).toBe('40');
    expect(notes).toEqual([expect.stringContaining('a link to a neighbour is drawn to the same copy')]);
  });

  test('lopsided glue is one box', () => {
    const { figure } = draw(example('mergers.rsl'));
    const glue = labelled(figure, 'glue');
    expect(glue.label).toEqual(['glue', '11 × Merger']);
    expect(labelled(figure, 'desk')).toMatchObject({ copies: '12', to: glue.id });
  });

  test('the legend says when an orbit needs exported nodes to be permuted', () => {
    const { figure } = draw(circuit('for (i = 0; i < 3; i++) f[i] = new FIFO1(source[i]; sink[0]);'), {
      isFolded: true,
    });
    expect(figure.orbits).toEqual(['3 × FIFO1: f[0..2], only if exported nodes are permuted']);
    expect(totalOf(figure, labelled(figure, 'source[*]'))).toBe(3);
  });

  test('a near miss stands beside the folded rest', () => {
    const { figure } = draw(example('near-miss.rsl'));
    expect(figure.frames).toMatchObject([{ copies: '99' }]);
    expect(labelled(figure, 'worker[42]').frame).toBeUndefined();
    expect(marksOf(figure).filter(({ isOdd }) => isOdd)).toMatchObject([
      { kind: 'lossy-sync', label: ['wire[42]'], description: expect.stringContaining('out of an orbit of 100') },
    ]);
  });

  test('without symmetry there are no orbits, and nothing to fold', () => {
    const { figure, isFolded } = draw(pool(5), { isFolded: true }, { useSymmetry: false });
    expect([figure.orbits, figure.links.length, isFolded]).toEqual([[], 5, undefined]);
  });

  test('a search that runs out of budget leaves a picture that says so', () => {
    const budget = new Budget();
    budget.withShareOfTheTime = () => budget.withWork(0);
    const { picture } = run('render', example('roundabout.rsl'), { budget });
    expect(instancesShown(picture.figure)).toBe(6);
    expect(picture.figure.orbits).toEqual([]);
    expect(picture.notes[0]).toMatch(/cut short|No orbits are shown/);
  });
});

describe('size', () => {
  test('a sub-circuit closes, and keeps its id', () => {
    const [open, closed] = [true, false].map(isOpen => draw(racks(2, 2), { opened: { 'rack[1]': isOpen } }).figure);
    expect(labelled(closed, 'rack[1]')).toMatchObject({ kind: 'sub-circuit', id: open.frames[1].id, opens: 'rack[1]' });
    expect([open, closed].map(instancesShown)).toEqual([6, 6]);
  });

  test('too much is closed, then folded', () => {
    const closed = draw(racks(20, 40), { isFolded: false, opensAll: true });
    expect([closed.isFolded, closed.figure.frames]).toEqual([false, []]);
    expect(closed.notes).toEqual([expect.stringContaining('stay closed')]);
    const folded = draw(pool(700), { isFolded: false });
    expect([folded.isFolded, folded.notes]).toEqual([true, [expect.stringContaining('Folded, because')]]);
  });

  test.each([
    [line(500), true],
    [pool(700), false],
  ])('what cannot be folded is cut (%#)', (text, useSymmetry) => {
    const { figure, notes } = draw(text, {}, { useSymmetry });
    expect(kindsOf(figure.shapes)).toContain('cut');
    expect(instancesShown(figure)).toBe(useSymmetry ? 500 : 700);
    expect(notes).toEqual([expect.stringContaining('Only a part is drawn')]);
  });
});

describe('the command', () => {
  test('offers circuits and the modules that they use', () => {
    const { subjects, subject, views } = draw(racks(2, 2));
    expect([subject, ...subjects.map(({ id }) => id)]).toEqual(['main', 'Rack', 'main', 'FIFO1']);
    expect(views.map(({ id }) => id)).toEqual(['circuit', 'automaton', 'quotient']);
    const { picture } = run('render', racks(2, 2), { main: 'FIFO1', picture: { view: 'circuit' } });
    expect(picture).toMatchObject({ view: 'automaton', views: [{ id: 'automaton' }], walks: [] });
  });

  test('a walk is shown on the circuit', () => {
    const [{ id }] = draw(pool(2)).walks;
    expect(draw(pool(2), { view: 'quotient', walk: { id, choices: [] } })).toMatchObject({
      view: 'circuit',
      walk: { id },
    });
  });

  test('a model with errors has no picture', () => {
    const { picture, status } = run('render', circuit('new Missing;'));
    expect([picture, status]).toEqual([undefined, 'faulty']);
  });
});
