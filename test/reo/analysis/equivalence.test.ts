import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { circuit, example, run, sourceOf } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { randomCircuit } from './random-circuits.js';
import { areWeaklyBisimilar, isHidden, saturated } from './reference-weak.js';
import { areBisimilar, explicitSystem } from './reference.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 120);
const equiv = (text, other, options) =>
  run('equiv', text, { other: { ...sourceOf(other), uri: 'file:///models/other.rsl' }, ...options });

/** Follows a reported run in the reference, and gives its visible labels and its last state. */
function follow({ initial, steps }, system, names, ends) {
  const numberOf = text => (/empty/.test(text) ? 0 : Number(/\d+$/.exec(text)) + Number(/full/.test(text)));
  let state = names.map(name => (name in initial ? numberOf(initial[name]) : 0));
  expect(system.initial).toContain(`${state}`);
  const labels = steps.map(({ flow, changes }) => {
    const next = names.map((name, at) => (name in changes ? numberOf(changes[name]) : state[at]));
    const label = `${ends.map(end => flow[end] ?? '-')}`;
    expect([...system.edges.get(`${state}`)]).toContain(`${label}>${next}`);
    state = next;
    return label;
  });
  return { visible: labels.filter(label => !isHidden(label)), end: `${state}` };
}

function checkWeakly(models, systems, ends, where) {
  const { fields } = equiv(models[0].text, models[1].text, { ignoresHiddenSteps: true });
  expect(fields.equivalent, where).toBe(areWeaklyBisimilar(...systems));
  if (fields.equivalent) return areBisimilar(...systems) ? 'strongly' : 'weakly';
  const { runs, longer } = fields.distinguishingRun;
  const [leader, follower] = [longer, 1 - longer].map(side =>
    follow(runs[side], systems[side], models[side].names, ends),
  );
  expect(leader.visible.slice(0, -1), where).toEqual(follower.visible);
  const answers = [...saturated(systems[1 - longer]).edges.get(follower.end)].map(move => move.split('>')[0]);
  expect(answers, where).not.toContain(leader.visible.at(-1));
  return 'not';
}

describe('weak bisimilarity agrees with brute force', () => {
  test('on circuits with one instance less', () => {
    const seen = new Set();
    for (const seed of times(SEEDS / 2)) {
      const whole = randomCircuit(randomSource(seed));
      const fewer = {
        ...whole,
        instances: whole.instances.slice(0, -1),
        names: whole.names.slice(0, -1),
        text: whole.text.replace(new RegExp(`  x\\[${whole.instances.length - 1}\\] = .*`), ''),
      };
      const systems = [whole, fewer].map(model => explicitSystem(model, 5000));
      if (systems.includes(undefined) || fewer.instances.length === 0 || whole.exported.length === 0) continue;
      seen.add(checkWeakly([whole, fewer], systems, ['source[0]', 'sink[0]'], `seed ${seed}\n${whole.text}`));
    }
    expect([...seen].sort()).toEqual(['not', 'strongly', 'weakly']);
  }, 600_000);

  test('on machines in which a hidden step is put in, or a step is led elsewhere', () => {
    const LABELS = { epsilon: '-,-', '{A} & #A == 0': '0,-', '{A} & #A == 1': '1,-', '{B} & #B == 0': '-,0' };
    const machine = (size, starts, moves) => ({
      names: ['m'],
      text: `MODULE M { in: A; out: B; var: int(0,${size}) s; init: s < ${starts};
        ${moves.map(([from, guard, to]) => `s == ${from} -[${guard}]-> s := ${to};`).join('\n')} }
        CIRCUIT main { m = new M(source[0]; sink[0]); }`,
      initial: times(starts, String),
      edges: new Map(
        times(size + 1, state => [
          `${state}`,
          new Set(moves.filter(([from]) => from === state).map(([, guard, to]) => `${LABELS[guard]}>${to}`)),
        ]),
      ),
    });
    const seen = new Set();
    for (const seed of times(2 * SEEDS)) {
      const random = randomSource(seed);
      const [size, starts] = [random.int(3, 6), random.int(1, 2)];
      const anyState = () => random.int(0, size - 1);
      const moves = times(size + random.int(1, 5), at => [
        at < size ? at : anyState(),
        random.pick(['epsilon', ...Object.keys(LABELS)]),
        at < size ? (at + 1) % size : anyState(),
      ]);
      const at = random.int(0, moves.length - 1);
      const [from, guard, to] = moves[at];
      const replacement = random.pick([
        [
          [from, guard, size],
          [size, 'epsilon', to],
        ],
        [
          [from, 'epsilon', size],
          [size, guard, to],
        ],
        [[from, guard, anyState()]],
      ]);
      const models = [moves, moves.toSpliced(at, 1, ...replacement)].map(steps => machine(size, starts, steps));
      seen.add(
        checkWeakly(models, models, ['source[0]', 'sink[0]'], `seed ${seed}\n${models[0].text}\n${models[1].text}`),
      );
    }
    expect([...seen].sort()).toEqual(['not', 'strongly', 'weakly']);
  }, 600_000);
});

test('a weak difference is told in visible steps', () => {
  const chain = length =>
    circuit(`n[0] = NODE; source[0] = n[0];
      for (i = 0; i < ${length}; i++) slot[i] = new FIFO1(n[i]; n[i + 1]);
      sink[0] = n[${length}];`);
  expect(equiv(chain(3), chain(2), { ignoresHiddenSteps: true }).details).toMatch(
    /visible steps?.*even after hidden steps/,
  );
});

describe('the method', () => {
  const original = example('workers.rsl');
  const reduced = workers =>
    run('reduce', original, { define: { workers }, outputUri: 'file:///models/other.rsl' }).output;

  test('is the circuits as written where they are small', () => {
    const { fields } = equiv(original, reduced(5), { define: { workers: 5 } });
    expect(fields).toMatchObject({ equivalent: true, method: 'as written' });
    expect(fields).not.toHaveProperty('smallerSize');
  });

  test('is the quotients where they are large, and then a reduction is also checked at a smaller size', () => {
    const { fields, status } = equiv(original, reduced(45), { define: { workers: 45 } });
    expect([status, fields]).toMatchObject([
      'fine',
      { equivalent: true, method: 'quotients', smallerSize: { constants: { workers: 4 }, equivalent: true } },
    ]);
  }, 120_000);

  test('says nothing of a smaller size if the reduction was edited', () => {
    const edited = reduced(45).replace('<45>', '<44>');
    const { fields, summary } = equiv(original, edited, { define: { workers: 45 } });
    expect(fields).toMatchObject({ equivalent: false, method: 'quotients', smallerSize: null });
    expect(summary.at(-1)[1]).toContain('not what Symlens writes');
  }, 120_000);

  test('gives no verdict from a smaller size alone', () => {
    const options = { define: { workers: 3000 }, budget: new Budget().withWork(15_000_000) };
    const { fields, status } = equiv(original, reduced(3000), options);
    expect([status, fields]).toMatchObject([
      'unanswered',
      { equivalent: null, method: null, smallerSize: { equivalent: true } },
    ]);
  }, 120_000);
});
