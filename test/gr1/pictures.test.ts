import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { MOST_MARKS } from '../../server/src/core/picture.js';
import { gr1 } from '../../server/src/gr1/index.js';
import { clausesOf } from '../../server/src/gr1/model.js';
import { example } from '../support/models.js';
import { randomSource, times } from '../support/random.js';
import { randomSpec, sourceOf, specificationOf } from './random-specs.js';
import { randomWalk } from './strategy/games.js';
import { rulesOf } from './strategy/referee.js';

const run = (command, text, { budget = new Budget(), define = {}, useSymmetry = true, ...picture } = {}) =>
  gr1.run(command, sourceOf(text), { useSymmetry, definitions: new Map(Object.entries(define)), picture }, budget);
const render = (text, options) => run('render', text, options).picture;
const play = (text, choices, options) => render(text, { walk: { id: 'play', choices }, ...options });
const [ARBITER, CROSSING] = ['arbiter.spectra', 'crossing.spectra'].map(example);
const SEEDS = times(Math.ceil(Number(process.env.SYMLENS_SEEDS ?? 150) / 6));

function expectWellFormed({ figure: { shapes, links, frames, orbits }, walk }, text = undefined) {
  const ids = [...shapes, ...links, ...frames].map(({ id }) => id);
  expect(new Set(ids).size, text).toBe(ids.length);
  expect(ids.length, text).toBeLessThanOrEqual(MOST_MARKS);
  const isIn = marks => id => marks.some(own => own.id === id);
  expect(links.flatMap(({ from, to }) => [from, to]).every(isIn(shapes)), text).toBe(true);
  expect(shapes.flatMap(({ frame }) => frame ?? []).every(isIn(frames)), text).toBe(true);
  expect(new Set(shapes.flatMap(({ orbit }) => orbit ?? [])), text).toEqual(new Set(orbits.keys()));
  expect(ids, text).toEqual(expect.arrayContaining(walk?.moments.flatMap(({ lit }) => lit) ?? []));
}

/** Whether a condition such as `!a[0..1] & x = 2 | b` holds of a moment. */
function holds(condition, { values }) {
  const valueOf = name => values.find(own => own.name === name).value;
  const atomHolds = atom => {
    const [, sign, stem, low, high = low, value] = /^(!?)(.*?)(?:\[(\d+)(?:\.\.(\d+))?\])?(?: = (.*))?$/.exec(atom);
    const names = low ? times(high - low + 1, at => `${stem}[${Number(low) + at}]`) : [stem];
    return names.every(name => valueOf(name) === (value ?? `${!sign}`));
  };
  return condition.split(' | ').some(own => ['any', 'nothing'].includes(own) || own.split(/ & |, /).every(atomHolds));
}

test('random plays obey the referee, offer just the legal moves, and follow the drawn machine', () => {
  const seen = { controller: 0, counter: 0, stuck: 0, loop: 0, merged: 0, followed: 0 };
  for (const seed of SEEDS) {
    const text = seed % 2 === 0 ? randomSpec(seed) : randomWalk(seed);
    const specification = specificationOf(text);
    const { variables, constraints } = specification;
    const { realizable, core } = run('verify', text).fields;
    const binding = constraints.filter(
      ({ side, name }) => realizable || side === 'env' || core.guarantees.includes(name),
    );
    const clauses = clausesOf(specification, binding);
    const rules = rulesOf(specification, clauses);
    const read = new Set(clauses.flatMap(({ formula }) => specification.formulas.variablesOf(formula)));
    const isPlain = state => realizable || variables.every((own, at) => read.has(at) || state[at] === own.domain.low);
    const shows =
      ({ values }) =>
      state =>
        values.every(({ name, value }) => {
          const at = variables.findIndex(own => own.name === name);
          const { kind, members } = variables[at].domain;
          return value === `${members?.[state[at]] ?? (kind === 'boolean' ? state[at] === 1 : state[at])}`;
        });
    const { pick } = randomSource(seed);
    // Generated variables are not shown, so several states may fit.
    let possible = [undefined];
    let picture = play(text, [], { view: 'machine' });
    for (let step = 1; step <= 4 && !picture.walk.ending; step++) {
      const { chosen, choices } = picture.walk;
      picture = play(text, [...chosen, pick(choices).id], { view: 'machine' });
      const { walk, figure } = picture;
      expect(walk.chosen, text).toHaveLength(step);
      const moment = walk.moments[step];
      const [now] = possible;
      const isKnown = possible.length === 1;
      possible = possible
        .flatMap(state => rules.inputsAfter(state).flatMap(input => rules.answersTo(state, input)))
        .filter(state => isPlain(state) && shows(moment)(state));
      possible = [...new Map(possible.map(state => [`${state}`, state])).values()];
      expect(possible, text).not.toEqual([]);
      const legal = realizable ? rules.inputsAfter(now) : rules.answersTo(now, possible[0]).filter(isPlain);
      if (isKnown) expect(new Set(choices.map(({ id }) => id)).size, text).toBe(Math.min(32, legal.length));
      const link = figure.links.find(({ id }) => id === moment.lit[1]);
      if (!picture.notes.some(note => note.startsWith('Cut'))) {
        expect([link.from, link.to], text).toEqual([walk.moments[step - 1].lit[0], moment.lit[0]]);
        expect(holds(link.description.replace(/^.*?: /, ''), moment), text).toBe(true);
        const { description } = figure.shapes.find(({ id }) => id === (realizable ? link.to : link.from));
        expect(holds(/(?:answers|plays) (.*?)\.(?: |$)/.exec(description)[1], moment), text).toBe(true);
        seen.followed++;
      }
    }
    const { ending, loopsTo, chosen, moments } = picture.walk;
    if (ending) {
      const isStuck = state =>
        realizable
          ? rules.inputsAfter(state).length === 0
          : rules.inputsAfter(state).some(input => rules.answersTo(state, input).length === 0);
      expect(possible.some(isStuck), text).toBe(true);
    }
    if (loopsTo !== undefined) {
      const again = play(text, [...chosen, ...chosen.slice(loopsTo - 1)], { view: 'machine' }).walk.moments;
      expect(again.slice(moments.length), text).toEqual(moments.slice(loopsTo));
    }
    for (const own of [picture, play(text, chosen, { isFolded: seed % 3 === 0 })]) expectWellFormed(own, text);
    seen[realizable ? 'controller' : 'counter']++;
    seen.stuck += Number(ending !== undefined);
    seen.loop += Number(loopsTo !== undefined);
    seen.merged += Number(picture.notes.some(note => note.includes('merged')));
  }
  for (const [what, count] of Object.entries(seen)) expect(count, what).toBeGreaterThan(1);
});

test('orbits fold to one shape each, and unfold to their members', () => {
  const folded = render(ARBITER);
  expect(folded.figure.shapes.map(({ label, copies }) => `${label} ${copies}`)).toEqual([
    'request[0..7] 8',
    'grant[0..7] 8',
    'patient[0..7] 8',
    'letsGo[0..7] 8',
    'exclusive[…] 28',
    'undisturbed[0..7] 8',
    'served[0..7] 8',
  ]);
  const { shapes, links } = render(ARBITER, { isFolded: false }).figure;
  const { id, spans } = shapes.find(({ label }) => label[0] === 'served[3]');
  expect(ARBITER.slice(spans[0].start, spans[0].end)).toMatch(/^gar served/);
  expect(
    links
      .filter(({ to }) => to === id)
      .map(({ from }) => from)
      .sort(),
  ).toEqual(['input request[3]', 'output grant[3]']);
  const large = render(ARBITER, { isFolded: false, define: { N: '24' } });
  expectWellFormed(large);
  expect([large.isFolded, large.notes.join()]).toEqual([true, expect.stringContaining('too large')]);
});

test('without symmetry nothing is called an orbit', () => {
  const { figure, notes } = render(ARBITER, { useSymmetry: false });
  expect(figure.shapes.filter(({ orbit, copies }) => orbit !== undefined || copies)).toEqual([]);
  expect(notes).toContain('Symmetry is switched off.');
});

test('the core and a near miss stand out', () => {
  const odd = picture => picture.figure.shapes.filter(({ isOdd }) => isOdd).map(({ label }) => label[0]);
  expect(odd(render(CROSSING, { isFolded: false }))).toEqual(run('verify', CROSSING).fields.core.guarantees);
  const slip = ARBITER.replace('served{Client i}', 'served{Int(0..6) i}');
  expect(odd(render(slip))).toEqual(['served[0..6]']);
});

test('a tie looks through a past operator', () => {
  const { links } = render(
    'spec Past env boolean a; env boolean b; sys boolean x; gar echo: alw x = PREV(PREV(a)); gar other: GF PREV(b) | x;',
  ).figure;
  expect(
    links
      .filter(({ to }) => to === 'guarantee echo')
      .map(({ from }) => from)
      .sort(),
  ).toEqual(['input a', 'output x']);
});

test('a controller too large to list can be played, and keys survive an edit until one is illegal', () => {
  const keys = ['{"request[2]":true,"request[1]":true}', '{"request[2]":true,"request[1]":true}', '{}', '{}'];
  for (const N of ['20', '3']) {
    const { walk, figure, notes } = play(ARBITER, keys, { view: 'machine', define: { N } });
    expect(walk.chosen).toEqual(keys.slice(0, 2));
    expect(walk.moments[2].values.filter(({ name, value }) => /grant/.test(name) && value === 'true')).toHaveLength(1);
    expectWellFormed({ figure, walk });
    if (N === '3') continue;
    expect([notes.join(), walk.choices.length]).toEqual([expect.stringContaining('too large'), 32]);
    expect(walk.prompt).toContain('Only 32 of 524,288');
  }
  for (const key of ['{"request[9]":true}', '{"request[0]":1}', '{"grant[0]":true}', '{', 'null'])
    expect(play(ARBITER, [key, '{}']).walk.chosen).toEqual([]);
});

test('the system is told what is starved, and why it is stuck', () => {
  const { moments, loopsTo } = play(CROSSING, ['{"green[0]":true}', '{"green[0]":true}']).walk;
  expect([moments[2].label, loopsTo]).toEqual([expect.stringContaining('starves getsItsTurn[1]'), 2]);
  const stuck = 'spec Stuck env boolean a; sys boolean x; gar on: alw a -> x; gar off: alw a -> !x;';
  expect(play(stuck, []).walk.ending).toMatch(/no legal answer, because of (on and off|off and on)/);
});

test('out of budget is a note, and the orbits view is still drawn', () => {
  const starved = view => run('render', CROSSING, { view, budget: new Budget().withWork(1) });
  const [orbits, machine] = ['orbits', 'machine'].map(starved);
  expectWellFormed(orbits.picture);
  expect([orbits.status, machine.status, machine.picture.figure]).toEqual(['fine', 'unanswered', undefined]);
  for (const { picture } of [orbits, machine]) {
    expect(picture.notes.join()).toContain('No answer');
    expect(picture.notes.join()).not.toMatch(/realizable|No variables are/i);
  }
});
