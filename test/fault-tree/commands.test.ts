import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { json, symlens } from '../support/cli.js';
import { chain } from '../support/large-trees.mjs';
import { example } from '../support/models.js';
import { times } from '../support/random.js';
import { scratchFolder } from '../support/scratch.js';
import { sourceOf } from './random-trees.js';

const run = (command, text, { budget = new Budget(), ...options } = {}) =>
  faultTree.run(command, sourceOf(text), { useSymmetry: true, definitions: new Map(), ...options }, budget);
const events = (law, ...names) => names.map(name => `"${name}" ${law};`).join('\n');
const VOTE = `toplevel T; T 2of3 a b c; ${events('prob=0.2', 'a', 'b', 'c')}`;

test('two of three at 0.2 is 0.104, and a shared event counts once', () => {
  expect(run('analyze', VOTE).fields.probability).toBeCloseTo(0.104, 14);
  const shared = `toplevel T; T and A B; A or x a; B or x b; ${events('prob=0.1', 'x', 'a', 'b')}`;
  expect(run('analyze', shared).fields).toMatchObject({
    probability: expect.closeTo(0.109, 14),
    cutSets: { count: '2', byOrder: { 1: '1', 2: '1' }, singlePoints: ['x'] },
    modules: [],
  });
});

test('cut sets are listed up to symmetry, in words', () => {
  const { fields } = run('analyze', example('pumping-station.dft'));
  expect(fields.cutSets.orbits[1].text).toBe('any 2 of these 6 pumps (Pump1, Pump2, Pump3 and 3 more): 15 sets');
  expect(fields.symmetry).toMatchObject({ order: '51840', orbitSizes: [6, 6], complete: true });
  const trains = `toplevel T; T or A B; A and a1 a2; B and b1 b2; ${events('prob=0.1', 'a1', 'a2', 'b1', 'b2')}`;
  expect(run('analyze', trains).fields.cutSets.orbits[0].text).toBe('a1 and a2, or its mirror image: 2 sets');
});

test('risk reduction worth is infinite for an event in every cut set', () => {
  const { fields } = run('analyze', `toplevel T; T and x G; G or a b; ${events('prob=0.1', 'x', 'a', 'b')}`, {
    wantsImportance: true,
  });
  expect(fields.importance[0]).toMatchObject({ event: 'x', rrw: 'Infinity', fussellVesely: expect.closeTo(1, 12) });
});

test.each([
  ['a priority gate', 'toplevel T; T pand a b;', (1 - Math.exp(-1)) ** 2 / 2],
  ['a dependency without a parent', 'toplevel T; T and a b; D fdep a b;', 1 - Math.exp(-1)],
  ['a sequence without a parent', 'toplevel T; T and a b; S seq a b;', 1 - 2 * Math.exp(-1)],
  ['an exclusion without a parent', 'toplevel T; T and a b; M mutex a b;', 0],
])('a tree with %s is not taken for a static one', (_, gates, probability) => {
  const { status, fields } = run('analyze', `${gates} ${events('lambda=1', 'a', 'b')}`);
  expect([status, fields.probability, fields.cutSets.count]).toEqual(['fine', expect.closeTo(probability, 8), null]);
});

test('repair, and a parameter without a value, leave the cut sets but no probability', () => {
  for (const law of ['lambda=1 repair=2', 'lambda=x']) {
    const { status, fields } = run('analyze', `param x; toplevel T; T or a b; ${events(law, 'a', 'b')}`);
    expect([status, fields.probability, fields.cutSets.count]).toEqual(['unanswered', null, '2']);
  }
});

test('the MTTF is that of the closed formula, infinite if the top may never fail, and refused if it can recover', () => {
  const mttf = text => run('analyze', text, { wantsMttf: true });
  expect(mttf(VOTE.replaceAll('prob=0.2', 'lambda=1e-6')).fields.mttf).toBeCloseTo(5e6 / 6, 2);
  expect(mttf(VOTE).fields.mttf).toBe('Infinity');
  const { status, fields } = mttf(`toplevel T; T xor a b; ${events('lambda=1', 'a', 'b')}`);
  expect([status, fields.mttf]).toEqual(['unanswered', null]);
});

test('where no diagram fits, there is no number, and swaps are marked as not proved', () => {
  const side = 40;
  const cells = times(
    side * side,
    at => `c${at} and e${at} e${(at * 37 + 11) % (side * side)} e${(at + side) % (side * side)};`,
  );
  const text = `toplevel T; T or P ${times(side * side, at => `c${at}`).join(' ')}; P and p q; ${cells.join('\n')}
    ${events('prob=0.1', 'p', 'q', ...times(side * side, at => `e${at}`))}`;
  let isShort = true;
  const budget = new Budget({ isMemoryShort: () => isShort });
  const onProgress = task => (isShort &&= !task.includes('pairs'));
  const { status, fields, summary } = run('analyze', text, { budget, onProgress });
  expect([status, fields.probability, fields.symmetry.order, fields.pairs.proved]).toEqual([
    'unanswered',
    null,
    null,
    false,
  ]);
  expect(summary).toContainEqual(['swap (not proved)', 'p and q']);
});

test.each([false, true])('a chain 10,000 gates deep overflows no stack (tangled: %s)', isTangled => {
  const { status, fields } = run('analyze', chain(10_000, isTangled), { wantsImportance: true, skipsCutSets: true });
  expect([status, fields.importance.length]).toEqual(['fine', 10_001]);
  expect(run('analyze', chain(10_000, isTangled)).fields.cutSets.count).toBe(isTangled ? '5000' : '5001');
});

test('in CSV a name stays text', () => {
  const names = ['=1+1', '-x', '@a', ' +2', 'a,b'];
  const text = `toplevel T; T or "=1+1" N "@a" " +2" "a,b"; N not "-x"; ${events('prob=0.5', ...names)}`;
  const rows = run('export', text, { table: 'importance' }).output.split('\r\n');
  expect(rows.map(row => /^"[^"]*"/.exec(row)?.[0]).sort()).toEqual(
    [`"' +2"`, `"'-x"`, `"'=1+1"`, `"'@a"`, '"Event"', '"a,b"', undefined].sort(),
  );
  expect(rows.find(row => row.includes('-x'))).toContain(',-0.0625,');
  const { output, diagnostics } = run('export', VOTE, { likeliest: 2 });
  expect(output.split('\r\n')).toHaveLength(4);
  expect(diagnostics[0].message).toBe('The table has the 2 most likely of 3 cut sets.');
});

test('the command line joins Open-PSA files, converts both ways, and refuses what does not apply', () => {
  const folder = scratchFolder({
    'tree.xml': `<opsa-mef><define-fault-tree name="F"><define-gate name="T"><or><event name="a"/><event name="b"/></or>
      </define-gate></define-fault-tree></opsa-mef>`,
    'data.xml': `<opsa-mef><model-data>${['a', 'b'].map(name => `<define-basic-event name="${name}"><float value="0.5"/></define-basic-event>`).join('')}</model-data></opsa-mef>`,
    'vote.dft': VOTE,
    'model.rsl': 'CIRCUIT main { }',
  });
  expect(json(folder, 'analyze', 'tree.xml', 'data.xml').probability).toBe(0.75);
  expect(symlens(folder, 'convert', 'tree.xml', 'data.xml', '-o', 'both.dft').status).toBe(0);
  expect(symlens(folder, 'convert', 'both.dft', '-o', 'back.xml').status).toBe(0);
  expect(json(folder, 'analyze', 'back.xml').probability).toBe(0.75);
  expect(symlens(folder, 'export', 'vote.dft', '--table', 'cut-sets', '-o', 'sets.csv').status).toBe(0);
  expect(readFileSync(path.join(folder, 'sets.csv'), 'utf8')).toMatch(/^\uFEFF"Order"/);
  for (const args of [
    ['analyze', 'vote.dft', 'both.dft'],
    ['analyze', 'vote.dft', '--classes'],
    ['analyze', 'vote.dft', '--time', '-1'],
    ['analyze', 'vote.dft', '--main', 'U'],
    ['analyze', 'model.rsl', '--mttf'],
    ['reduce', 'vote.dft'],
    ['convert', 'vote.dft', '-o', 'vote.txt'],
  ])
    expect(symlens(folder, ...args).status, args.join(' ')).toBe(2);
});
