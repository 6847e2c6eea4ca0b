import { describe, expect, it } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { advise, analyze, applyFix, check, example, run, sourceOf, withBuiltin } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import {
  areEqualByBruteForce,
  meaningOf,
  moduleText,
  mutated,
  randomModule,
  randomRenaming,
  renamed,
  valueText,
} from './random-modules.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 20);
const hints = (text, options?) => check(text, options).filter(({ code }) => code === 'module/twin');
const verdicts = (text, options?) => run('verify', text, options).checks.map(({ status }) => status);
const areBisimilar = (text, other) =>
  run('equiv', text, { other: { ...sourceOf(other), uri: 'file:///models/other.rsl' } }).fields.equivalent;
const pasted = example('pasted-module.rsl');

describe('matching random modules', () => {
  it('agrees with brute force over all correspondences, and gives one that works', () => {
    const answers = times(2 * SEEDS, seed => {
      const random = randomSource(seed);
      const original = randomModule(random);
      const shuffled = renamed(original, randomRenaming(original, random));
      const copy = seed % 2 === 0 ? shuffled : mutated(shuffled, random);
      const text = moduleText(original, 'A', 'a') + moduleText(copy, 'B', 'b');
      const [twin] = run('match', text).fields.twins;
      expect(twin !== undefined, text).toBe(areEqualByBruteForce(original, copy));
      if (!twin) return false;
      const image = name => Number(/\d+$/.exec(twin.mapping.find(({ from }) => from === name).to)[0]);
      const found = {
        ports: times(2, port => image(`bp${port}`)),
        places: copy.variables.map((_, at) => image(`bv${at}`)),
        values: copy.variables.map(({ size, isEnum }, at) =>
          times(size, own => (isEnum ? image(`bl${at}_${own}`) : own)),
        ),
      };
      expect(meaningOf(renamed(copy, found)), text).toBe(meaningOf(original));
      return true;
    });
    expect(answers).toContain(false);
  });

  it('counts, verifies and merges as if the copy were its original', () => {
    for (const seed of times(Math.ceil(SEEDS / 4))) {
      const random = randomSource(1000 + seed);
      const original = randomModule(random);
      const renaming = randomRenaming(original, random);
      const copy = renamed(original, renaming);
      const [at, value] = [random.int(0, 1), random.int(0, 1)];
      const own = name => `${name}.av${at} == ${valueText(original, 'a', at, value)}`;
      const place = renaming.places[at];
      const model = (third, atom) => `${moduleText(original, 'A', 'a')}${moduleText(copy, 'B', 'b')}
        CIRCUIT main { p = ROUTE_NODE; q = NODE; source[0] = p; source[1] = q;
          x = new A(p, q;); y = new A(p, q;); z = ${third}; }
        CTL one: AG EF (${atom}); LTL two: G F (${atom}); CTL three: EF (${own('x')} & !(${atom}));
        CTL four: AG EF ((${own('x')}) + (${own('y')}) + (${atom}) == 2);`;
      const text = model(
        `new B(${renaming.ports[0] === 0 ? 'p, q' : 'q, p'};)`,
        `z.bv${place} == ${valueText(copy, 'b', place, renaming.values[at][value])}`,
      );
      const plain = model('new A(p, q;)', own('z'));
      const [counts, wanted] = [analyze(text), analyze(plain)];
      expect(counts.reachable, text).toBe(wanted.reachable);
      expect([counts.order, counts.orbits], text).toEqual([wanted.order, wanted.orbits]);
      const expected = verdicts(plain, { useSymmetry: false });
      expect(expected).toHaveLength(4);
      expect(verdicts(text), text).toEqual(expected);
      expect(verdicts(applyFix(text, run('match', text).fixes[0])), text).toEqual(expected);
    }
  });
});

describe('a pasted module', () => {
  it('joins the orbit, and is reduced with it', () => {
    expect(analyze(pasted).order).toBe('6');
    expect(areBisimilar(pasted, run('reduce', pasted).output)).toBe(true);
  });

  it('keeps its wiring in a reduction where it is in no pool', () => {
    const apart = pasted.replace('Kiosk(auditor, queue;', 'Kiosk(queue, auditor;');
    expect(analyze(apart).order).toBe('2');
    expect(areBisimilar(apart, run('reduce', apart).output)).toBe(true);
  });

  it('joins the orbit when it is too large to list', () => {
    const text = `
      MODULE Log { in: put, wipe; var: int(0,1) full := 0; var: Bool[15] bits := 0; var: enum {ON, OFF} power := ON;
        ${times(15, at => `power == ON -[{put}]-> bits[${at}] := 1 & full := 1;`).join(' ')}
        -[{wipe}]-> power := OFF; }
      MODULE Journal { in: stop, add; var: enum {DOWN, UP} state := UP; var: Bool[15] marks := 0; var: int(0,1) used := 0;
        -[{stop}]-> state := DOWN; 
        ${times(15, at => `state != DOWN -[{add}]-> used := 1 & marks[${14 - at}] := 1;`).join(' ')} }
      CIRCUIT main { a = new Log(p, w;); b = new Journal(w, p;); source[0] = p; source[1] = w; }
      CTL same: AG (a.power == ON <=> b.state == UP); CTL lags: EF (a.full == 1 & b.used == 0);
      LTL stays: G (b.state == UP);`;
    // Both are empty, or each has some marks. Either way they are on or off together.
    const marked = 2 ** 15 - 1;
    expect(analyze(text)).toMatchObject({
      order: '2',
      complete: false,
      reachable: `${2 * (1 + marked ** 2)}`,
      orbits: `${2 + marked * (marked + 1)}`,
    });
    expect(run('verify', text).fields.properties.map(({ holds }) => holds)).toEqual([true, false, false]);
  });

  it('has one hint, whose fix rewrites every use and keeps line endings', () => {
    const text = pasted.replaceAll('\n', '\r\n');
    const [hint, ...others] = hints(text);
    expect([hint.marked, others]).toEqual(['Kiosk', []]);
    expect(hint.message).toMatch(/inspection is audit.*sales is served.*IDLE is FREE.*OCCUPIED is BUSY/);
    const merged = applyFix(text, hint.fixes[0]);
    expect(merged).toContain('kiosk = new Till(queue, auditor; receipts);');
    expect(merged).toContain('G (kiosk.phase == PAYING -> kiosk.served < 2)');
    expect(merged).not.toMatch(/MODULE Kiosk|[^\r]\n/);
    expect(hints(merged)).toEqual([]);
    expect(advise(text).diagnostics.find(({ code }) => code === 'module/twin').fixes).toEqual(hint.fixes);
  });

  it('is merged where ports are reached by name and by number', () => {
    const joins = 'new Kiosk; join(auditor, kiosk.source[0]); join(queue, kiosk.guest); join(kiosk.slip, receipts);';
    const text = pasted.replace('new Kiosk(auditor, queue; receipts);', joins);
    expect(applyFix(text, hints(text)[0].fixes[0])).toContain(
      'new Till; join(auditor, kiosk.source[1]); join(queue, kiosk.customer); join(kiosk.receipt, receipts);',
    );
  });

  it.each([
    [
      'a proposition would be lost',
      pasted.replace('  ap: OCC', '  ap: NEW <=> sales == 0;\n  ap: OCC'),
      /NEW would be lost/,
    ],
    ['a script never runs', `${pasted}CIRCUIT Spare<n> { new Kiosk(a, b; c); }`, /never run/],
    ['a branch never runs', pasted.replace('  sink[0]', '  if (0) new Kiosk(a, b; c);\n  sink[0]'), /never run/],
    [
      'one port list serves both modules',
      `${pasted}CIRCUIT One<P> { new P(source[0], source[1]; sink[0]); }\nALIAS a = One<Till>;\nALIAS b = One<Kiosk>;`,
      /could not be rewritten/,
    ],
  ])('is not merged if %s', (_, text, reason) => {
    const [hint] = hints(text);
    expect(hint.message).toMatch(reason);
    expect(hint.fixes).toBeUndefined();
  });

  it('has no hint once it differs, nor for equalling a library module', () => {
    expect(hints(pasted.replace('sales != 2', 'sales == 0'))).toEqual([]);
    const wire = 'MODULE Wire { in: A; out: B; -[{A, B} & #A == #B]-> ; }';
    expect(hints(withBuiltin(`${wire} CIRCUIT main { new Wire(source[0]; n); new SYNC(n; sink[0]); }`))).toEqual([]);
  });
});

describe('match', () => {
  it('follows data, choices, and literals inside arrays and structs', () => {
    const text = `TYPE Data = int(0,2);
      MODULE A { in: x, y; var: struct { enum {E, F, H} tag; Data value; } [2] slots := {{E, 0}, {E, 0}};
        choose i in 0..1: slots[i].tag == E -[{x}]-> slots[i].tag := F & slots[i].value := #x;
        choose i in 0..1: slots[i].tag == F -[{y} & #y == slots[i].value]-> slots[i].tag := H; }
      MODULE B { in: q, p; var: struct { enum {DONE, NEW, SET} mark; Data held; } [2] cells := {{NEW, 0}, {NEW, 0}};
        choose k in 1..2: cells[k - 1].mark == SET -[{q} & cells[k - 1].held == #q]-> cells[k - 1].mark := DONE;
        choose k in 0..1: cells[k].mark == NEW -[{p}]-> cells[k].held := #p & cells[k].mark := SET; }
      CIRCUIT main { source[0] = ROUTE_NODE; source[1] = ROUTE_NODE;
        a = new A(source[0], source[1];); b = new B(source[1], source[0];); }
      LTL fresh: G (b.cells[1].mark == NEW -> b.cells[1].held == 0); LTL never: G (b.cells[0].mark != DONE);`;
    expect(analyze(text).order).toBe('2');
    expect(verdicts(text)).toEqual(['holds', 'fails']);
    expect(run('verify', text).checks[1].details).toMatch(/cells\[0\].mark = DONE/);
    expect(applyFix(text, run('match', text).fixes[0])).toContain('G (b.slots[1].tag == E -> b.slots[1].value == 0)');
    expect(run('match', text.replace('k in 1..2', 'k in 1..1')).fields.twins).toEqual([]);
  });

  it('searches where every signature is alike: one ring of six is not two of three', () => {
    const module = (name, next) =>
      `MODULE ${name} { ${times(6, at => `var: Bool ${name}${at} := 0;`).join(' ')}
        -[epsilon]-> ${next.map((from, at) => `${name}${at} := 1 - ${name}${from}`).join(' & ')}; }`;
    const text = module('a', [1, 2, 3, 4, 5, 0]) + module('b', [1, 2, 0, 4, 5, 3]) + module('c', [3, 5, 1, 2, 0, 4]);
    expect(run('match', text).fields.twins).toMatchObject([{ copy: 'c', original: 'a' }]);
    expect(run('match', text, { main: 'b' }).fields.twins).toEqual([]);
  });

  it('refuses an unknown module, and says which it did not compare', () => {
    expect(() => run('match', pasted, { main: 'Kiosc' })).toThrow(/Kiosk/);
    const report = run('match', `${pasted}MODULE Idle<n> { -[epsilon]-> ; }`, { main: 'Idle' });
    expect([report.status, report.fields.notCompared]).toEqual(['unanswered', ['Idle']]);
  });

  it('gives no verdict when the budget ends', () => {
    const module = name => `MODULE ${name} { var: int(0,30000) x := 0, y := 0; -[epsilon]-> x := x * y % 30001; }`;
    const report = run('match', module('A') + module('B'), { budget: new Budget().withWork(100_000) });
    expect([report.status, report.summary]).toEqual(['unanswered', []]);
  });
});
