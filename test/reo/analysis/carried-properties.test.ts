import { expect, test } from 'vitest';
import { advise, example, run } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { randomCircuit } from './random-circuits.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 120);

function verdicts(text, options) {
  const { fields, diagnostics } = run('verify', text, options);
  expect(
    diagnostics.filter(({ severity }) => severity === 'error'),
    text,
  ).toEqual([]);
  return Object.fromEntries(fields.properties.map(({ name, holds }) => [name, holds]));
}

/** Reduces the model, and holds what is carried against the verdicts of the unreduced original. */
function checkCarried(text, where = '') {
  const { output, fields } = run('reduce', text);
  if (output === undefined) return undefined;
  const { carriedProperties: carried, droppedProperties: dropped } = fields;
  const expected = verdicts(text, { useSymmetry: false });
  expect([...carried, ...dropped.map(({ name }) => name)].sort()).toEqual(Object.keys(expected).sort());
  expect(
    dropped.filter(({ reason }) => reason.includes('cannot be written')),
    where + text,
  ).toEqual([]);
  const wanted = Object.fromEntries(carried.map(name => [name, expected[name]]));
  if (carried.length > 0) expect(verdicts(output), `${where}\n${text}\n${output}`).toEqual(wanted);
  return { carried: wanted, dropped: dropped.map(({ name }) => name), output };
}

function randomFormula(random, logic, atom, depth) {
  if (depth === 0) return atom();
  const [a, b] = times(2, () => `(${randomFormula(random, logic, atom, random.int(0, depth - 1))})`);
  const path = logic === 'CTL' ? random.pick(['A', 'E']) : '';
  return random.pick([
    `!${a}`,
    `${a} ${random.pick(['&', '|', '->'])} ${b}`,
    ...['X', 'F', 'G', 'G'].map(operator => `${path}${operator} ${a}`),
    `${path}${path ? '[' : '('}${a} ${random.pick(['U', 'W', 'R'])} ${b}${path ? ']' : ')'}`,
  ]);
}

function randomProperties(random, count, formulaIn) {
  return times(count, at => {
    const logic = random.pick(['LTL', 'CTL']);
    return `${logic} p${at}: ${formulaIn(logic)};`;
  }).join('\n');
}

test('a carried property has the same verdict, on random circuits', () => {
  const seen = new Set();
  for (const seed of times(SEEDS / 2)) {
    const random = randomSource(seed);
    const { text, instances, names, exported } = randomCircuit(random);
    const stateful = times(instances.length).filter(instance => instances[instance].module.states > 1);
    if (stateful.length === 0) continue;
    const atom = () => {
      const { module } = instances[random.pick(stateful)];
      const alike = stateful.filter(instance => instances[instance].module === module);
      const read =
        module.name === 'FIFO1'
          ? random.pick(['FULL', 'buffer == empty'])
          : random.pick(['BUSY', 's == 1', 's * 2 > 2']);
      const each = alike.map(instance => `(${names[instance]}.${read})`);
      return random.pick([
        'deadlock',
        each[0],
        each.join(' & '),
        each.join(' | '),
        ...(exported.length > 0 ? ['sink[0]', '#source[0] == 1', '#source[0] != #sink[0]'] : []),
      ]);
    };
    const properties = randomProperties(random, 5, logic => randomFormula(random, logic, atom, 2));
    const result = checkCarried(`${text}\n${properties}`, `seed ${seed}`);
    for (const holds of Object.values(result?.carried ?? {})) seen.add(holds);
    if (result?.dropped.length) seen.add('dropped');
  }
  expect(seen).toEqual(new Set([true, false, 'dropped']));
}, 600_000);

const shop = (users, guests, seats) => `
TYPE Data = enum{mono, colour};
MODULE User {
  out: ask, done;
  var: enum{away, queued, printing} at := away; var: int(-1,1) credit := 0;
  ap: PRINTING <=> at == printing; ap: QUEUED <=> at == queued;
  at == away -[epsilon]-> at := queued & credit := 1;
  at == queued -[{ask}]-> at := printing & credit := -1;
  at == printing -[{done}]-> at := away & credit := 0;
}
MODULE Guest {
  out: ask, done;
  var: Bool inside := false;
  ap: PRINTING <=> inside;
  !inside -[{ask}]-> inside := true;
  inside -[{done} & #done == mono]-> inside := false;
}
MODULE Printer {
  in: ask, done; out: paper;
  var: int(0,${seats}) jobs := 0; var: enum{cold, warm} mode := cold; var: Bool used[2] := {false, false};
  ap: BUSY <=> jobs > 0; ap: HAS(k) <=> jobs == k;
  jobs < ${seats} -[{ask}]-> jobs := jobs + 1 & used[0] := true;
  jobs > 0 -[{done, paper} & #paper == #done]-> jobs := jobs - 1 & mode := warm;
}
CIRCUIT main {
  printer = new Printer(ask, done; sink[0]);
  for (i = 0; i < ${users}; i++) user[i] = new User(; ask, done);
  for (i = 0; i < ${guests}; i++) guest[i] = new Guest(; ask, done);
}
`;

test('and so it has with quantifiers over one copy and over two', () => {
  const seen = new Set();
  for (const seed of times(SEEDS / 3)) {
    const random = randomSource(seed);
    const users = random.int(2, 4);
    const shared = () =>
      random.pick([
        'printer.BUSY',
        'printer.HAS(2)',
        'printer.mode != cold',
        'printer.used[min(printer.jobs, 1)]',
        '#sink[0] == colour',
        `count(user[*].PRINTING) ${random.pick(['<', '==', '>='])} ${random.int(0, 2)}`,
        'count(user[*].credit < 0) - printer.jobs <= -1',
        'count(user[*].QUEUED) / printer.jobs == 1',
        'max(printer.jobs, 1) % 2 == count(guest[*].inside)',
      ]);
    const ofUser = index => `user[${index}].${random.pick(['PRINTING', 'PRINTING', 'QUEUED', 'credit >= 0'])}`;
    const quantified = logic => {
      const quantifier = () => random.pick(['forall', 'forall', 'exists']);
      // Some ranges leave a copy out, and so must not be taken for all.
      const last = () => users - (random.chance(0.15) ? 2 : 1);
      const temporal = (logic === 'CTL' ? random.pick(['A', 'A', 'E']) : '') + random.pick(['G', 'G', 'F', 'X']);
      const operator = () => random.pick(['&', '|', '->']);
      const [binders, guard, body] = random.pick([
        ['', '', `${ofUser('i')} ${operator()} ${shared()}`],
        [
          `${quantifier()} j in 0..${last()}:`,
          random.pick(['i != j ->', 'i != j &', 'i < j ->', '']),
          `!(${ofUser('i')} ${operator()} ${ofUser('j')})`,
        ],
        [`forall j in i + 1..${last()}:`, '', `!(${ofUser('i')} & ${ofUser('j')}) | ${shared()}`],
        [
          `forall j in 0..${last()}:`,
          'i != j ->',
          `user[i].credit + user[j].credit ${random.pick(['> -2', '!= 0', '<= 1'])}`,
        ],
        [`${quantifier()} j in 0..1:`, '', `!(${ofUser('i')} & guest[j].PRINTING)`],
      ]);
      const prefix = `${quantifier()} i in 0..${last()}: ${binders} ${guard}`;
      return random.pick([
        `${prefix} ${temporal} (${body})`,
        `${temporal} (${prefix} (${body}))`,
        `${prefix} !${temporal} (${body})`,
      ]);
    };
    const properties = randomProperties(random, 10, logic =>
      random.chance(0.7) ? quantified(logic) : randomFormula(random, logic, shared, 2),
    );
    const { carried, dropped } = checkCarried(shop(users, 2, random.int(1, 3)) + properties, `seed ${seed}`);
    for (const holds of Object.values(carried)) seen.add(holds);
    if (dropped.length > 0) seen.add('dropped');
  }
  expect(seen).toEqual(new Set([true, false, 'dropped']));
}, 600_000);

test('what counters can say is carried, and the rest is named', () => {
  const text = `${shop(5, 2, 1)}
    CIRCUIT Other { p = new Printer(a, b; sink[0]); }
    LTL counted: G count(user[*].PRINTING) <= 1;
    LTL pairs: forall i in 0..4: forall j in 0..4: i != j -> G !(user[i].PRINTING & user[j].PRINTING);
    LTL ordered: G forall i in 0..4: forall j in i + 1..4: !(user[i].QUEUED & user[j].QUEUED);
    LTL across: forall i in 0..4: forall j in 0..1: G !(user[i].PRINTING & guest[j].PRINTING);
    LTL held: forall i in 0..4: G (user[i].PRINTING -> printer.BUSY);
    CTL some: exists i in 0..4: EF user[i].credit == -1;
    LTL served: forall i in 0..4: G (user[i].QUEUED -> F user[i].PRINTING);
    LTL most: forall i in 0..3: G !user[i].PRINTING;
    LTL elsewhere of Other: G !p.BUSY;`;
  const { carried, dropped, output } = checkCarried(text);
  expect(carried).toEqual({ counted: true, pairs: true, ordered: false, across: true, held: true, some: true });
  expect(dropped).toEqual(['served', 'most', 'elsewhere']);
  expect(output).toMatch(/^LTL pairs: G user\.printing\w* <= 1;$/m);
  expect(run('reduce', text).diagnostics.find(({ code }) => code === 'reduce/note').message).toMatch(
    /served and most are left out, each because it tells user\[0\] from its copies.*elsewhere is left out, because it is about another circuit/,
  );
});

test('the plain dialect names every property as left out', () => {
  const { output, fields } = run('reduce', example('workers.rsl'), { isPlain: true, define: { workers: 3 } });
  expect(output).not.toMatch(/LTL|CTL/);
  expect(fields.droppedProperties.map(({ name }) => name)).toEqual(['can_finish', 'worker_0_works']);
});

test('a module that is the main circuit keeps its ports, and data may be many or structured', () => {
  const properties = 'CTL low: EF #B == -3; LTL same: G (#A + 1 != #B); CTL never: AG !(A & B);';
  const wide = `TYPE Data = int(-3,400); MODULE M { in: A; out: B; -[{A, B} & #A == #B]->; }`;
  expect(run('reduce', wide).output).toContain('(source[0]; sink[0])');
  const main = 'CIRCUIT main { new M(source[0]; sink[0]); }';
  const exported = properties.replace(/\bA\b/g, 'source[0]').replace(/\bB\b/g, 'sink[0]');
  expect(checkCarried(`${wide} ${main} ${exported}`).carried).toEqual({ low: true, same: true, never: false });
  const packets = `TYPE Data = struct {Bool: urgent; enum{ping, pong}: kind;};
    MODULE M { in: A; out: B; -[{A, B} & #A == #B & #B.kind == pong]->; } ${main}
    CTL urgent: EF #sink[0].urgent; CTL pinged: EF #sink[0].kind == ping;`;
  expect(checkCarried(packets).carried).toEqual({ urgent: true, pinged: false });
});

test('a reduction with properties has its lens', () => {
  const { output } = run('reduce', example('workers.rsl'));
  expect(output).toContain('CTL can_finish');
  expect(advise(output).lenses[0].title).toBe('Check this reduction');
});

const lanes = (count, merge) => `#include "builtin"
MODULE Worker {
  in: job; out: result;
  var: enum{idle, busy, done} phase := idle;
  ap: BUSY <=> phase == busy; ap: DONE <=> phase == done;
  phase == idle -[{job}]-> phase := busy;
  phase == busy -[epsilon]-> phase := done;
  phase == done -[{result} & #result == 0]-> phase := idle;
}
MODULE Merger { in: A, B; out: C; -[{A, C} & #A == #C | {B, C} & #B == #C]->; }
CIRCUIT main {
  source[0] = ROUTE_NODE;
  for (i = 0; i < ${count}; i++) {
    inbox[i] = new FIFO1(source[0]; job[i]);
    worker[i] = new Worker(job[i]; result[i]);
    ${merge ? 'if (i == 0) new SYNC(result[0]; line[0]); else new Merger(line[i - 1], result[i]; line[i]);' : `new SYNC(result[i]; line[${count - 1}]);`}
  }
  tray = new FIFO1(line[${count - 1}]; sink[0]);
}
`;

test('a property may relate the instances of one copy, also behind lopsided glue', () => {
  const seen = new Set();
  for (const seed of times(SEEDS / 10)) {
    const random = randomSource(seed);
    const body = index =>
      `${random.pick(['', '!'])}inbox[${index}].FULL ${random.pick(['&', '|', '->'])} worker[${index}].${random.pick(['BUSY', 'DONE'])}${random.pick(['', ' & tray.FULL'])}`;
    const atom = () =>
      random.pick([
        `count(${body('*')}) ${random.pick(['<', '==', '>'])} ${random.int(0, 3)}`,
        `${random.pick(['forall', 'exists'])} i in 0..2: ${body('i')}`,
      ]);
    const properties = randomProperties(random, 8, logic => randomFormula(random, logic, atom, 2));
    const shifted = 'LTL shifted: forall i in 0..2: G (inbox[i].FULL | !worker[(i + 1) % 3].BUSY);';
    const { carried, dropped } = checkCarried(lanes(3, seed % 2 === 0) + properties + shifted, `seed ${seed}`);
    expect(dropped, properties).toEqual(['shifted']);
    for (const holds of Object.values(carried)) seen.add(holds);
  }
  expect(seen).toEqual(new Set([true, false]));
}, 600_000);

test('a module that is written as its proved twin is read by the names of that twin', () => {
  const text = `
    MODULE Up { in: a; out: b; var: int(0,2) level := 0; var: Bool seen := false;
      level < 2 -[{a}]-> level := level + 1; level > 0 -[{b}]-> level := level - 1 & seen := true; }
    MODULE Pasted { in: x, y; var: Bool left := false; var: enum{off, on} right := off;
      -[{x} & #x == 0]-> left := true; left -[{y}]-> right := on; }
    MODULE Swapped { in: y, x; var: enum{lit, dark} lamp := dark; var: Bool armed := false; ap: LIT <=> lamp == lit;
      -[{x} & #x == 0]-> armed := true; armed -[{y}]-> lamp := lit; }
    CIRCUIT main {
      source[0] = ROUTE_NODE;
      for (i = 0; i < 2; i++) up[i] = new Up(source[0]; m);
      one = new Pasted(m, source[1]); two = new Swapped(source[2], source[3]);
    }
    LTL order: G (two.LIT -> two.armed); LTL reverse: G (two.armed -> two.lamp == lit);`;
  const { carried, output } = checkCarried(text);
  expect(output).toContain('two = new Pasted');
  expect(carried).toEqual({ order: true, reverse: false });
});

test('fairness, and what a reduction hides, are never carried', () => {
  const formulas = 'LTL plain: G (count(user[*].PRINTING) <= 1); LTL hidden: G F ask; LTL able: G F enabled(printer);';
  const reduced = text => run('reduce', shop(3, 0, 1) + text).fields;
  expect(reduced(formulas)).toMatchObject({
    carriedProperties: ['plain'],
    droppedProperties: [{ name: 'hidden' }, { name: 'able' }],
  });
  const { fields, diagnostics } = run(
    'reduce',
    `${shop(3, 0, 1)} FAIRNESS turns: G F sink[0]; LTL used: F printer.BUSY;`,
  );
  expect(fields.carriedProperties).toEqual([]);
  expect(diagnostics.at(-1).message).toMatch(
    /used is left out, because it is checked under fairness.*fairness of turns/,
  );
});

test('a property that is too large to spell out does not stop the reduction', () => {
  const { status, fields } = run(
    'reduce',
    `${shop(1000, 0, 1)}
    LTL pairs: forall i in 0..999: forall j in 0..999: i != j -> G !(user[i].PRINTING & user[j].PRINTING);
    LTL counted: G count(user[*].PRINTING) <= 1;
    LTL wrong: G user[5000].PRINTING;`,
  );
  expect([status, fields.carriedProperties]).toEqual(['fine', ['counted']]);
  expect(fields.droppedProperties.map(({ reason }) => reason)).toEqual([
    expect.stringContaining('too large'),
    'it has an error',
  ]);
}, 120_000);
