import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { editText, textAt } from '../../../server/src/core/text.js';
import { withPremisesAsFairness } from '../../../server/src/reo/analysis/verification/fairness.js';
import { vacuityOf } from '../../../server/src/reo/analysis/verification/vacuity.js';
import { reo } from '../../../server/src/reo/index.js';
import { propertiesOf } from '../../../server/src/reo/properties.js';
import { Session } from '../../../server/src/reo/session.js';
import { advise, check, run, sourceOf, withBuiltin } from '../../support/models.js';
import { scopesOfLine } from '../../support/textmate.js';

const DOCK = `CONST N = 3;
TYPE Data = int(0,2);
MODULE Truck<load> {
  out: enter, leave;
  var: enum{driving, queueing, loading} at := driving;
  ap: QUEUEING <=> at == queueing;
  ap: LOADING <=> at == loading;
  at == driving -[epsilon]-> at := queueing;
  at == queueing -[{enter} & #enter == load]-> at := loading;
  at == loading -[{leave}]-> at := driving;
}
MODULE Dock {
  in: enter, leave;
  var: Bool busy := false;
  !busy -[{enter}]-> busy := true;
  busy -[{leave}]-> busy := false;
}
CIRCUIT main {
  dock = new Dock(gate, exit);
  for (i = 0; i < N; i++) truck[i] = new Truck<i == 1 ? 2 : 0>(; gate, exit);
}
`;
const SERVED = 'forall i in 0..N - 1: G (truck[i].QUEUEING -> F truck[i].LOADING)';

function verdicts(text, options) {
  const { fields, diagnostics } = run('verify', text, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return fields.properties;
}
const holds = (text, options) => verdicts(text, options).map(own => own.holds);
const errorsOf = text => check(text).filter(({ severity }) => severity === 'error');

describe('fairness', () => {
  test.each([
    [undefined, false],
    ['weak', false],
    ['strong', true],
  ])('%s fairness to every instance', (fairness, expected) => {
    const text = `${DOCK}LTL a: ${SERVED}; CTL b: AG (truck[0].QUEUEING -> AF truck[0].LOADING);`;
    expect(holds(text, { fairness })).toEqual([expected, expected]);
  });

  test.each([
    ['forall i in 0..N - 1: strong(truck[i])', true],
    ['strong(truck[*])', true],
    ['weak(truck[*])', false],
    ['strong(truck[0]) & strong(truck[1])', false],
    ['strong(gate) & strong(dock)', false],
    ['strong(truck[*].QUEUEING & !dock.busy, truck[*].LOADING)', true],
    ['forall i in 0..N - 1: GF !truck[i].QUEUEING', true],
    ['forall i in 0..N - 1: i > 0 -> strong(truck[i])', false],
  ])('%s, declared or as a premise', (condition, expected) => {
    expect(holds(`${DOCK}FAIRNESS polite: ${condition}; LTL a: ${SERVED};`)).toEqual([expected]);
    expect(holds(`${DOCK}LTL a: (${condition}) -> (${SERVED});`)).toEqual([expected]);
  });

  test('a verdict names its fairness, and a declaration gets none', () => {
    const text = `${DOCK}FAIRNESS polite: strong(truck[*]); LTL a: ${SERVED};`;
    expect(verdicts(text, { fairness: 'weak' })).toMatchObject([
      {
        summary: expect.stringContaining('under weak fairness to every instance and the fairness polite'),
        fairness: { everyInstance: 'weak', declarations: ['polite'] },
      },
    ]);
    expect(advise(text, ['quick', 'deep']).checks).toMatchObject([{ name: 'a', status: 'holds' }]);
    expect(verdicts(`${DOCK}FAIRNESS polite: strong(truck[*]);`)).toMatchObject([{ name: 'deadlock_free' }]);
  });

  test('a declaration applies to its own circuit only', () => {
    const text =
      withBuiltin(`CIRCUIT Other { f = new FIFO1; g = new FIFO1; } CIRCUIT main { f = new FIFO1; g = new FIFO1; }
      FAIRNESS polite of Other: weak(f); LTL a of Other: GF f.FULL; LTL b: GF f.FULL;`);
    expect(holds(text)).toEqual([true, false]);
  });

  test('a bad state counts only if a fair run goes on from it', () => {
    const text = `MODULE M { var: int(0,2) s := 0; s == 0 -[epsilon]-> s := 1; s == 0 -[epsilon]-> s := 2; s == 1 -[epsilon]-> s := 0; }
      CIRCUIT main { m = new M; } LTL a: G m.s != 2; CTL b: EF m.s == 2;`;
    expect(holds(text)).toEqual([false, true]);
    expect(holds(`${text} FAIRNESS busy: GF moves(m);`)).toEqual([true, false]);
  });

  test('a CTL formula can fail at a deadlock that is not fair', () => {
    const text = 'MODULE M { var: Bool b := false; } CIRCUIT main { m = new M; } FAIRNESS f: GF m.b; CTL p: EF !m.b;';
    expect(verdicts(text)).toMatchObject([{ holds: false, counterexample: { steps: [], endsInDeadlock: true } }]);
  });

  test('a check for every size respects fairness', () => {
    const text = `CONST N = 2; MODULE M { var: int(0,2) s := 0; s == 0 -[epsilon]-> s := 1; s == 0 -[epsilon]-> s := 2; s == 1 -[epsilon]-> s := 0; }
      CIRCUIT main { for (i = 0; i < N; i++) m[i] = new M; } LTL a: G count(m[*].s == 2) == 0;`;
    expect(holds(text, { forEvery: 'N' })).toEqual([false]);
    const budget = new Budget({ seconds: 2 });
    expect(
      holds(`${text} FAIRNESS busy: forall i in 0..N - 1: GF moves(m[i]);`, { forEvery: 'N', budget }),
    ).not.toEqual([false]);
  });

  test.each([
    ['(GF dock.busy & (FG gate -> GF exit)) -> F deadlock', [false, false], 'U'],
    ['GF gate -> (GF gate -> GF exit) -> F deadlock', [false, true], 'U'],
    ['!(FG gate | GF exit) | F deadlock', [true], 'U'],
    ['(FG gate & G exit) -> F deadlock', [true], 'or'],
    ['GF X gate -> F deadlock', [], 'or'],
    ['(FG gate | FG exit) -> F deadlock', [], 'or'],
  ])('the premises of %s', (formula, strengths, rest) => {
    const session = new Session(sourceOf(`${DOCK}LTL a: ${formula};`), new Budget());
    const claim = withPremisesAsFairness(session.bind(propertiesOf(session)[0]).bound.claim);
    expect([claim.fairness.map(({ isStrong }) => isStrong), claim.formula.kind]).toEqual([strengths, rest]);
  });
});

describe('the language', () => {
  test.each([
    ['FAIRNESS f: G dock.busy;', 'property/logic', 'G dock.busy'],
    ['FAIRNESS f: weak(dock) & dock.busy;', 'property/logic', 'dock.busy'],
    ['FAIRNESS f: strong(dock) | strong(gate);', 'property/logic', 'strong(dock) | strong(gate)'],
    ['FAIRNESS f: weak(dock.busy);', 'type/mismatch', 'weak(dock.busy)'],
    ['FAIRNESS f: weak(F gate, exit);', 'type/mismatch', 'F gate'],
    ['FAIRNESS f: strong(truck[7]);', 'name/unknown', 'truck'],
    ['FAIRNESS f of Nowhere: GF true;', 'name/unknown', 'Nowhere'],
    ['LTL p: G moves(dock, gate);', 'type/mismatch', 'moves(dock, gate)'],
    ['LTL p: G enabled(truck[*]);', 'type/mismatch', 'truck[*]'],
    ['LTL p: GF truck[0].enter;', 'type/mismatch', '.enter'],
  ])('%s is an error, and leaves no verdict', (line, code, marked) => {
    expect(errorsOf(DOCK + line)).toMatchObject([{ code, marked }]);
    expect(run('verify', `${DOCK}${line} LTL q: G true;`).fields.holds).toBe(null);
  });

  test('hidden nodes, ports and steps can be read', () => {
    const lines = [
      'G (gate <=> moves(dock) & !dock.busy)',
      'G (#gate == 2 -> X truck[1].LOADING)',
      'G (dock.enter <=> gate) & G (dock.source[1] <=> exit)',
      'G (enabled(exit) <=> dock.busy)',
      'G count(enabled(truck[*])) >= 1',
      'G #gate != 2 | G !gate',
    ];
    expect(holds(DOCK + lines.map((line, at) => `LTL p${at}: ${line};`).join('\n'))).toEqual([
      true,
      true,
      true,
      true,
      true,
      false,
    ]);
  });

  test('a node inside a circuit is read only where it fires as written', () => {
    const text = withBuiltin(`CIRCUIT Rack { a = new FIFO1(source[0]; backplane); b = new FIFO1(backplane; sink[0]); }
      CIRCUIT main { source[0] = ROUTE_NODE; for (i = 0; i < 2; i++) rack[i] = new Rack(source[0]; result[i]); }`);
    const good = `LTL a: G (rack[0].backplane -> X rack[0].b.FULL & moves(rack[0])); LTL b: G (rack[1].sink[0] <=> result[1]);
      LTL c: G (rack[0].backplane -> rack[1].backplane);`;
    expect(holds(text + good)).toEqual([true, true, false]);
    for (const path of ['rack[0].source[0]', 'rack[0].a.A'])
      expect(errorsOf(`${text} LTL p: GF ${path};`)[0].message).toContain('can fire without it');
  });

  test('the new words stay usable as names', () => {
    const text = `TYPE FAIRNESS = struct { Bool: a; }; TYPE Pair = struct { Bool b; FAIRNESS c; };
      FUNCTION strong(x) = x + 1; FUNCTION FAIRNESS same(FAIRNESS x) = x;
      MODULE M { out: o; var: enum{enabled, off} s := enabled; s == enabled -[{o}]-> s := off; }
      CIRCUIT main { moves = new M(; weak); FAIRNESS = new M; }
      LTL strong: strong(1) == 2 & moves.s == enabled;
      LTL weak: G (weak <=> moves(moves)) & G (enabled(weak) <=> moves.s == enabled);
      LTL FAIRNESS of main: FAIRNESS.s == enabled U FAIRNESS.s == off;`;
    expect(holds(text)).toEqual([true, true, true]);
  });

  test('a declaration is formatted, outlined and coloured', async () => {
    const text = `${DOCK}FAIRNESS   polite  of main :strong( truck[ * ] )&GF !gate ;\n`;
    const model = reo.open(sourceOf(text));
    expect(editText(text, model.format('  '))).toContain('FAIRNESS polite of main: strong(truck[*]) & GF !gate;');
    expect(model.outline().at(-1)).toMatchObject({ name: 'polite', detail: 'FAIRNESS' });
    const scopeAt = await scopesOfLine('reo', 'FAIRNESS polite: strong(a);');
    expect(['FAIRNESS', 'strong'].map(scopeAt)).toEqual(['storage.type.reo', 'support.function.reo']);
    expect((await scopesOfLine('reo', 'FAIRNESS c;'))('FAIRNESS')).not.toBe('storage.type.reo');
  });
});

describe('vacuity', () => {
  test.each([
    ['LTL p: G (truck[0].LOADING & !dock.busy -> F deadlock);', 'premise', 'truck[0].LOADING & !dock.busy'],
    ['CTL p: forall i in 0..N - 1: AG (truck[i].LOADING & gate -> deadlock);', 'premise', 'truck[i].LOADING & gate'],
    ['LTL p: FG dock.busy -> G (gate -> X dock.busy);', 'premise', 'FG dock.busy'],
    ['LTL p: GF gate -> G (#gate == 1 -> X !dock.busy);', 'premise', '#gate == 1'],
    ['FAIRNESS f: GF deadlock; CTL p: AG dock.busy;', 'no fair run', 'p'],
    ['LTL p: forall i in 0..N - 1: G (truck[i].LOADING & i == 0 -> dock.busy);', null, undefined],
    ['LTL p: G (deadlock -> false);', null, undefined],
  ])('%s', (line, vacuous, marked) => {
    const { fields, diagnostics, snapshot } = run('verify', DOCK + line);
    expect(fields.properties).toMatchObject([{ holds: true, vacuous }]);
    expect(fields.properties[0].summary.startsWith('holds, but')).toBe(vacuous !== null);
    const warnings = diagnostics.filter(({ code }) => code === 'property/vacuous');
    expect(warnings.map(({ span }) => textAt(snapshot, span))).toEqual(marked ? [marked] : []);
    expect(advise(DOCK + line, ['deep']).checks[0].warnings ?? []).toEqual(warnings);
  });

  test('out of budget is no warning', () => {
    const [property] = propertiesOf(new Session(sourceOf(`${DOCK}LTL p: G (deadlock -> gate);`), new Budget()));
    const under = budget =>
      vacuityOf(
        property,
        false,
        own => own,
        () => (budget.tick(10), true),
        budget,
      );
    expect([under(new Budget())?.cause, under(new Budget().withWork(1))]).toEqual(['premise', undefined]);
  });
});

describe('large circuits without symmetry', () => {
  const carousel = extra => `CONST N = 20; TYPE Data = enum{bag};
    MODULE Belt { out: to[N]; var: int(0, N - 1) at := 0; choose i in 0..N - 1: at == i -[{to[i]}]-> at := (i + 1) % N; }
    MODULE Chute { in: bag; out: cart; var: int(0,2) s := 0; s == 0 -[{bag}]-> s := 1; s == 1 -[epsilon]-> s := 2; s == 2 -[{cart}]-> s := 0; ${extra} }
    CIRCUIT main { belt = new Belt; for (i = 0; i < N; i++) chute[i] = new Chute(belt.to[i]; sink[0]); }
    LTL fed: forall i in 0..N - 1: GF chute[i].s == 1;`;
  const options = () => ({ useSymmetry: false, budget: new Budget({ seconds: 60 }) });

  test('a round robin feeds every branch, unless one can spin', () => {
    expect(verdicts(carousel(''), options())).toMatchObject([{ holds: true, checkedStates: `${20n * 3n ** 20n}` }]);
    const spinning = carousel('s == 2 -[epsilon]-> s := 1;');
    expect(verdicts(spinning, options())).toMatchObject([
      { holds: false, counterexample: { loopsTo: expect.any(Number) } },
    ]);
  });

  test('a ring of thousands does not overflow the stack', () => {
    const text = `MODULE Cell { in: a; out: b; var: Bool on := false; -[epsilon]-> on := !on; on -[{a}]->; !on -[{b}]->; }
      CIRCUIT main { for (i = 0; i < 4000; i++) cell[i] = new Cell(n[i]; n[(i + 1) % 4000]); } LTL p: G !deadlock;`;
    expect(holds(text, options())).toEqual([true]);
  });
});
