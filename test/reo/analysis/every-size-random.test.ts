import { expect, test } from 'vitest';
import { run } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';

const LARGEST = 9;

/** A hub that counts the copies in two phases, with slips that often show only when a count or the size is large. */
function randomModel(random) {
  const slip = (right, ...wrong) => (random.chance(0.12) ? random.pick(wrong) : right);
  const large = () => random.int(4, LARGEST - 1);
  const bound = () => slip('n', 'n - 1', '(n + 1) / 2', 'n + 1', `${large()}`);
  const guard = name =>
    slip(
      'true',
      `${name} != ${large()}`,
      `n != ${large()}`,
      `${name} < n - 1`,
      `2 * ${name} <= n`,
      `${name} % 5 != 4`,
      '!flag',
    );
  const change = (name, by) =>
    `${name} := ${slip(`${name} ${by}`, name, `(${name} == ${large()} ? 0 : ${name} ${by})`, `min(${name} ${by}, ${large()})`, `max(${name} ${by}, 0)`)}`;
  const isBroadcast = random.chance(0.4);
  const release = isBroadcast
    ? `${random.pick(['b == n', 'b > 0', 'a == 0'])} -[{free}]-> b := 0;`
    : `${guard('b')} -[{free}]-> ${change('b', '- 1')};`;
  const bystanders = isBroadcast && random.chance(0.7);
  return `CONST n = 2; TYPE Data = enum{signal};
    MODULE Copy { in: free; out: first, second; var: int(0,2) s := 0;
      s == 0 -[{first}]-> s := 1; s == 1 -[{second}]-> s := 2; s == 2 -[{free}]-> s := 0;
      ${bystanders ? 's < 2 -[{free}]-> s := s;' : ''}
      ${slip('', 's == 1 -[epsilon]-> s := 0;', 's == 2 -[{free}]-> s := 1;', 's == 0 -[{first, second}]-> s := 2;')} }
    MODULE Hub<most> { in: first, second; out: free;
      var: int(0, most) a := 0; var: int(0, ${bound()}) b ${slip(':= 0', '')}; var: Bool flag := false;
      ap: FULL <=> a + b == most;
      ${guard('a')} -[{first}]-> ${change('a', '+ 1')} & flag := ${slip('false', `a == ${large()}`, 'a + 1 == n')};
      ${guard('b')} -[{second}]-> ${change('a', '- 1')} & ${change('b', '+ 1')};
      ${release} }
    CIRCUIT main {
      free = ${isBroadcast ? 'NODE' : 'ROUTE_NODE'};
      hub = new Hub<${bound()}>(first, second; free);
      for (i = 0; i < n; i++) c[i] = new Copy(free; first, second);
    }`;
}

function randomInvariants(random) {
  const phase = () => random.int(0, 2);
  const [all, some] = ['forall', 'exists'].map(word => name => `${word} ${name} in 0..n - 1:`);
  return [
    'G hub.a == count(c[*].s == 1)',
    `G hub.b ${random.pick(['==', '<=', '>='])} count(c[*].s == 2)`,
    'G (n < 4 | !deadlock)',
    `G (n < 4 | !hub.flag)`,
    `G (n > 3 & hub.FULL -> count(c[*].s == 0) <= ${random.int(0, 3)})`,
    `${all('i')} ${all('j')} G (n > 3 & i ${random.pick(['!=', '<'])} j & c[i].s == 2 & c[j].s == ${phase()} -> hub.a + hub.b >= ${random.int(1, 2)})`,
    `G (${all('i')} n > 3 & c[i].s == 1 & hub.a >= ${random.int(2, 5)} -> ${some('j')} j ${random.pick(['!=', '!=', '>'])} i & c[j].s == 1)`,
  ];
}

test(`with counters up to the size, each verdict agrees with the ordinary checker up to size ${LARGEST}`, () => {
  const seen = { proved: 0, refutedLate: 0, undecided: 0 };
  for (let seed = 0; seed < Number(process.env.SYMLENS_SEEDS ?? 7); seed++) {
    const random = randomSource(seed);
    const model = randomModel(random);
    const texts = randomInvariants(random);
    const options = { formulas: texts.map((text, at) => ({ logic: 'LTL', name: `p${at}`, text })) };
    const sizes = times(
      LARGEST,
      below => run('verify', model, { ...options, define: { n: below + 1 } }).fields.properties,
    );
    run('verify', model, { ...options, forEvery: 'n' }).fields.properties.forEach(({ holds, leastFailing }, at) => {
      const least = sizes.findIndex(own => !own[at].holds) + 1;
      expect(leastFailing <= LARGEST ? leastFailing : null, `${seed}: ${texts[at]}`).toBe(least || null);
      if (holds) seen.proved++;
      if (holds === null) seen.undecided++;
      if (leastFailing > 4) seen.refutedLate++;
    });
  }
  expect(seen.proved).toBeGreaterThan(5 * seen.undecided + 5);
  expect(seen.refutedLate).toBeGreaterThan(0);
}, 600_000);
