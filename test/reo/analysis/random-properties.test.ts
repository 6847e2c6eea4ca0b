import { expect, test } from 'vitest';
import { run, sourceOf } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { expectVerdicts, naming } from './each-engine.js';
import { randomCircuit } from './random-circuits.js';
import { ctlHolds, ltlHolds } from './reference-logic.js';
import { areBisimilar, explicitSystem } from './reference.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 120);
const MOST_STEPS = 5000;

function atomsOf({ instances, names, exported }, random) {
  const stateful = times(instances.length).filter(instance => instances[instance].module.states > 1);
  const busy = instance => `${names[instance]}.${instances[instance].module.name === 'FIFO1' ? 'FULL' : 'BUSY'}`;
  const isBusy = (instance, { state }) => state.split(',')[instance] !== '0';
  const named = () => {
    const instance = random.pick(stateful);
    return { text: busy(instance), atom: position => isBusy(instance, position) };
  };
  const counting = () => {
    const { module } = instances[random.pick(stateful)];
    const [alike, most] = [stateful.filter(instance => instances[instance].module === module), random.int(0, 2)];
    const isStarred = alike.every(instance => !names[instance].includes('.'));
    // The copies are some of the elements of x, so a quantifier picks them out.
    const text =
      isStarred && most === 0
        ? `(forall i in 0..${instances.length - 1}: member(i, {${alike}}) -> !${busy(alike[0]).replace(/\d+/, 'i')})`
        : `${alike.map(busy).join(' + ')} <= ${most}`;
    return { text, atom: position => alike.filter(instance => isBusy(instance, position)).length <= most };
  };
  const flow = () => {
    const end = random.int(0, 1);
    const name = end === 0 ? 'source[0]' : 'sink[0]';
    return random.pick([
      { text: name, atom: ({ label }) => label.split(',')[end] !== '-' },
      { text: `#${name} == 1`, atom: ({ label }) => label.split(',')[end] === '1' },
    ]);
  };
  const kinds = [
    () => ({ text: 'deadlock', atom: position => position.isDeadlock }),
    ...(stateful.length > 0 ? [named, named, counting] : []),
    ...(exported.length > 0 ? [flow] : []),
  ];
  return { any: () => random.pick(kinds)(), named: stateful.length > 0 ? named : kinds[0] };
}

const combine = (op, a, b) => ({
  op,
  a,
  b,
  text: !b
    ? `${op} (${a.text})`
    : op.length === 2
      ? `${op[0]}[(${a.text}) U (${b.text})]`
      : `(${a.text}) ${op} (${b.text})`,
});

function randomFormula(random, atoms, operators, depth) {
  if (depth === 0) return atoms.any();
  const op = random.pick(['!', '&', '|', ...operators, ...operators]);
  return combine(
    op,
    ...times(/[&|U]/.test(op) ? 2 : 1, () => randomFormula(random, atoms, operators, random.int(0, depth - 1))),
  );
}

function checkAll(seedCount, shapes) {
  const seen = {};
  for (const seed of times(seedCount)) {
    const random = randomSource(seed);
    const circuit = randomCircuit(random, shapes);
    const system = explicitSystem(circuit, MOST_STEPS);
    if (!system) continue;
    const atoms = atomsOf(circuit, random);
    const copy = atoms.named();
    const claims = [
      ['LTL', combine('G', combine('F', random.pick([copy, combine('!', copy)])))],
      ['LTL', combine('G', randomFormula(random, atoms, ['X', 'F', 'U'], random.int(0, 2)))],
      ['LTL', randomFormula(random, atoms, ['X', 'F', 'G', 'U'], 3)],
      ...times(2, () => ['CTL', randomFormula(random, atoms, ['AX', 'EX', 'AF', 'EF', 'AG', 'EG', 'AU', 'EU'], 3)]),
    ];
    const expected = claims.map(([logic, formula]) =>
      (logic === 'LTL' ? ltlHolds : ctlHolds)(formula, system, circuit.exported.length),
    );
    const text = [circuit.text, ...claims.map(([logic, formula], at) => `${logic} p${at}: ${formula.text};`)].join(
      '\n',
    );
    naming(seed, text, () => expectVerdicts(text, expected, undefined, ['search']));
    for (const useSymmetry of [true, false]) {
      const { fields, diagnostics } = run('verify', text, { useSymmetry });
      expect(
        fields.properties.map(({ holds }) => holds),
        `seed ${seed}, symmetry ${useSymmetry}\n${text}\n${diagnostics.at(-1)?.message}`,
      ).toEqual(expected);
      for (const { holds, method, counterexample } of fields.properties) {
        expect(counterexample === null).toBe(holds);
        seen[`${method} ${holds}`] = (seen[`${method} ${holds}`] ?? 0) + 1;
      }
    }
  }
  return Object.keys(seen);
}

test('verdicts agree with an explicit reference, with symmetry and without', () => {
  expect(checkAll(SEEDS)).toEqual(
    expect.arrayContaining(
      ['unreduced', 'counters', 'orbits'].flatMap(method => [`${method} true`, `${method} false`]),
    ),
  );
}, 3_000_000);

test('and so they do under a control that tells the copies apart', () => {
  expect(checkAll(SEEDS / 2, ['controlled'])).toEqual(
    expect.arrayContaining(['partial symmetry true', 'unreduced false']),
  );
}, 3_000_000);

test('equivalence agrees with the reference, on circuits with one instance less', () => {
  const verdicts = new Set();
  for (const seed of times(SEEDS / 2)) {
    const circuit = randomCircuit(randomSource(seed));
    const fewer = {
      ...circuit,
      instances: circuit.instances.slice(0, -1),
      text: circuit.text.replace(new RegExp(`  x\\[${circuit.instances.length - 1}\\] = .*`), ''),
    };
    const systems = [circuit, fewer].map(own => explicitSystem(own, MOST_STEPS));
    if (systems.includes(undefined) || fewer.instances.length === 0) continue;
    const { fields } = run('equiv', circuit.text, {
      other: { ...sourceOf(fewer.text), uri: 'file:///models/other.rsl' },
      useSymmetry: seed % 3 > 0,
    });
    expect(fields.equivalent, `seed ${seed}\n${circuit.text}`).toBe(areBisimilar(...systems));
    verdicts.add(fields.equivalent);
    if (fields.equivalent) continue;
    const { runs, longer } = fields.distinguishingRun;
    expect(runs[longer].steps.slice(0, -1).map(({ flow }) => flow)).toEqual(
      runs[1 - longer].steps.map(({ flow }) => flow),
    );
  }
  expect(verdicts).toEqual(new Set([true, false]));
}, 3_000_000);
